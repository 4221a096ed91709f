package org.testgraph.container;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;
import org.testgraph.container.library.Book;

@Stateless
public class Librarian {
  @Inject @TestGraph EntityPersister persister;
  @PersistenceContext EntityManager em;

  @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
  public void removeWithNoTransaction(Object entity) {
    persister.remove(entity);
  }

  public boolean sharesTheContext(Book book) {
    return em.contains(persister.reload(book));
  }
}
