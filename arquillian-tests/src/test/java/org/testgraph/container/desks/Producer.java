package org.testgraph.container.desks;

import jakarta.ejb.Stateless;
import jakarta.enterprise.inject.Produces;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceUnit;

@Stateless(name = "Producer")
public class Producer {
  @PersistenceUnit EntityManagerFactory factory;

  @Produces
  public EntityManager open() {
    return factory.createEntityManager();
  }
}
