package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;
import org.testgraph.testing.Unit;

/** Hibernate as a server has it: strict about JPA, and behind the proxy of a scoped bean. */
class HostsTest {
  @RegisterExtension
  static final Unit unit = new Unit(HostsTest.class).with("hibernate.jpa.compliance", "true");

  @Entity
  static class Note {
    @Id Long id;
  }

  static class Client {
    @Inject @TestGraph Fixture fixture;
  }

  static class ScopedEntityManager {
    @Produces
    @ApplicationScoped
    EntityManager open() {
      return unit.em();
    }
  }

  static class ScopedFactory {
    @Produces
    @ApplicationScoped
    @TestGraph
    EntityManagerFactory open() {
      return unit.factory();
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {ScopedEntityManager.class, ScopedFactory.class})
  void aFixtureSavesReadsAndCleansUp(Class<?> producer) {
    unit.skipJudging(); // its own queries are not strict JPQL
    try (WeldContainer weld =
        new Weld().addBeanClasses(Client.class, producer).skipShutdownHook().initialize()) {
      Fixture fixture = weld.select(Client.class).get().fixture;

      Note note = fixture.create(Note.class);
      assertThat(fixture.reload(note)).isSameAs(note);
      assertThat(unit.count("Note")).isOne();

      fixture.close();
      assertThat(unit.count("Note")).isZero();
    }
  }
}
