package org.testgraph.cdi;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.control.RequestContextController;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Qualifier;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.lang.annotation.Retention;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.TestGraph;
import org.testgraph.cdi.Shop.Customer;
import org.testgraph.cdi.Shop.Invoice;

/** The application opens a unit itself, on another database than the descriptor names. */
class OwnFactoryTest {
  @RegisterExtension final Container container = new Container();

  @Qualifier
  @Retention(RUNTIME)
  @interface Trial {}

  private static EntityManagerFactory open(String unit, String database) {
    return Persistence.createEntityManagerFactory(
        unit,
        Map.of("jakarta.persistence.jdbc.url", "jdbc:derby:memory:" + database + ";create=true"));
  }

  @Dependent
  static class Client {
    @Inject @TestGraph EntityPersister persister;
    @Inject @TestGraph Fixture fixture;
  }

  @Dependent
  static class Both {
    @Inject
    @TestGraph(unitName = "north")
    EntityPersister north;

    @Inject
    @TestGraph(unitName = "south")
    EntityPersister south;
  }

  @Dependent
  static class ScopedFactory {
    @Produces
    @ApplicationScoped
    EntityManagerFactory factory() {
      return open("shop", "trial");
    }

    void close(@Disposes EntityManagerFactory factory) {
      factory.close();
    }
  }

  @ApplicationScoped
  static class FactoryField {
    @Produces EntityManagerFactory factory = open("shop", "trial");

    @PreDestroy
    void close() {
      factory.close();
    }
  }

  @Dependent
  static class QualifiedFactory {
    @Produces
    @Trial
    EntityManagerFactory factory() {
      return open("shop", "trial");
    }

    void close(@Disposes @Trial EntityManagerFactory factory) {
      factory.close();
    }
  }

  @Dependent
  static class QualifiedEntityManager {
    @Produces
    @Trial
    EntityManager em() {
      return open("shop", "trial").createEntityManager();
    }

    void close(@Disposes @Trial EntityManager em) {
      em.getEntityManagerFactory().close();
    }
  }

  @Dependent
  static class SecondQualifiedFactory {
    @Produces
    @Trial
    EntityManagerFactory factory() {
      return open("shop", "second");
    }

    void close(@Disposes @Trial EntityManagerFactory factory) {
      factory.close();
    }
  }

  @Dependent
  static class NorthFactory {
    @Produces
    EntityManagerFactory factory() {
      return open("north", "trial");
    }

    void close(@Disposes EntityManagerFactory factory) {
      factory.close();
    }
  }

  /** Has the fixture as a dependent, so its factory is closed before that is destroyed. */
  @ApplicationScoped
  static class ClosesEarly {
    @Inject @TestGraph Fixture fixture;
    private final EntityManagerFactory factory = open("shop", "trial");

    @Produces
    @RequestScoped
    EntityManager em() {
      return factory.createEntityManager();
    }

    void save() {
      fixture.create(Invoice.class);
    }

    @PreDestroy
    void close() {
      factory.close();
    }
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        ScopedFactory.class,
        FactoryField.class,
        QualifiedFactory.class,
        QualifiedEntityManager.class
      })
  void itsFactoryIsSharedByThePersistersAndLeftToItsDisposer(Class<?> producer) {
    Client client = container.start("one", Client.class, producer);
    Invoice invoice = client.persister.create(Invoice.class);
    assertThat(Shop.rows("trial")).isEqualTo(2);
    assertThat(client.fixture.entityManager().contains(invoice)).isTrue();
    EntityManagerFactory factory = client.persister.entityManager().getEntityManagerFactory();
    container.stop();
    assertThat(factory.isOpen()).isFalse();
  }

  @Test
  void aFactoryServesItsOwnUnitOnly() {
    Both client = container.start("two", Both.class, NorthFactory.class);
    client.north.create(Invoice.class);
    client.south.create(Customer.class);
    assertThat(List.of(Shop.rows("trial"), Shop.rows("south"))).containsExactly(2, 1);
  }

  @Test
  void theDefaultFactorySettlesWhichOfTwoUnitsIsMeant() {
    container.start("two", Client.class, NorthFactory.class).persister.create(Customer.class);
    assertThat(Shop.rows("trial")).isEqualTo(1);
  }

  @Test
  void twoFactoriesOfTheUnitAreRefused() {
    Client client =
        container.start("one", Client.class, QualifiedFactory.class, SecondQualifiedFactory.class);
    assertThatThrownBy(() -> client.persister.create(Invoice.class))
        .isInstanceOf(GraphException.class)
        .hasMessageContainingAll("in several ways", "SecondQualifiedFactory", "@TestGraph");
  }

  @Test
  void aFixtureCleansUpAtShutdownAfterItsRequestAndBeforeTheFactoryCloses() {
    ClosesEarly client = container.start("one", ClosesEarly.class);
    RequestContextController request =
        container.weld().select(RequestContextController.class).get();
    request.activate();
    client.save();
    request.deactivate();
    assertThat(Shop.rows("trial")).isEqualTo(2);
    container.stop();
    assertThat(Shop.rows("trial")).isZero();
  }
}
