package org.testgraph.cdi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;
import org.testgraph.cdi.Shop.Invoice;

class InjectionTest {
  private Runnable restore = () -> {};
  private WeldContainer container;

  @Dependent
  static class Plain {
    @Inject @TestGraph EntityPersister persister;
  }

  @Dependent
  static class WithFixture {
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
  static class Misspelt {
    @Inject
    @TestGraph(unitName = "west")
    Fixture fixture;
  }

  @Dependent
  static class DefaultProducer {
    @Produces
    EntityManager open() {
      return Persistence.createEntityManagerFactory("north").createEntityManager();
    }

    void close(@Disposes EntityManager em) {
      em.getEntityManagerFactory().close();
    }
  }

  @Dependent
  static class QualifiedProducer {
    @Produces
    @TestGraph
    @ApplicationScoped
    EntityManager open() {
      return Persistence.createEntityManagerFactory("south").createEntityManager();
    }

    void close(@Disposes @TestGraph EntityManager em) {
      em.getEntityManagerFactory().close();
    }
  }

  @Dependent
  static class SecondDefaultProducer {
    @Produces
    EntityManager open() {
      throw new AssertionError("ambiguous, so never called");
    }
  }

  /** Discovery stays on, so that the extension is found as a service, as it is for users. */
  private <T> T start(String units, Class<T> client, Class<?>... more) {
    restore = Shop.useUnits(units);
    container =
        new Weld().addBeanClass(client).addBeanClasses(more).skipShutdownHook().initialize();
    return container.select(client).get();
  }

  @AfterEach
  void stop() {
    if (container != null && container.isRunning()) {
      container.shutdown();
    }
    restore.run();
  }

  @Test
  void withOneUnitAndNoProducerTheExtensionOpensAndClosesTheUnit() {
    EntityPersister persister = start("one", Plain.class).persister;
    Invoice invoice = persister.create(Invoice.class);
    assertThat(Shop.rows("shop")).isEqualTo(2);
    persister.purge(invoice.customer);
    assertThat(Shop.rows("shop")).isZero();
    EntityManagerFactory factory = persister.entityManager().getEntityManagerFactory();
    container.shutdown();
    assertThat(factory.isOpen()).isFalse();
  }

  @Test
  void aThreadsPersistersShareItsTransaction() {
    WithFixture client = start("one", WithFixture.class);
    client.persister.entityManager().getTransaction().begin();
    client.fixture.create(Invoice.class);
    client.persister.entityManager().getTransaction().rollback();
    assertThat(Shop.rows("shop")).isZero();
  }

  @Test
  void anInjectedFixtureClosesWhenItIsDestroyed() {
    start("one", Plain.class);
    Instance<Fixture> fixtures = container.select(Fixture.class, TestGraph.Literal.INSTANCE);
    Fixture fixture = fixtures.get();
    fixture.create(Invoice.class);
    assertThat(Shop.rows("shop")).isEqualTo(2);
    fixtures.destroy(fixture);
    assertThat(Shop.rows("shop")).isZero();
  }

  @Test
  void anInjectedFixtureClosesBeforeTheUnitDoesAtShutdown() {
    start("one", WithFixture.class).fixture.create(Invoice.class);
    container.shutdown();
    assertThat(Shop.rows("shop")).isZero();
  }

  @Test
  void aDefaultProducerIsUsedAndItsEntityManagerDisposedOf() {
    Plain client = start("two", Plain.class, DefaultProducer.class);
    client.persister.create(Invoice.class);
    assertThat(Shop.rows("north")).isEqualTo(2);
    EntityManagerFactory factory = client.persister.entityManager().getEntityManagerFactory();
    container.destroy(client);
    assertThat(factory.isOpen()).isFalse();
  }

  @Test
  void aQualifiedProducerWinsOverTheDefaultOne() {
    EntityPersister persister =
        start("two", Plain.class, DefaultProducer.class, QualifiedProducer.class).persister;
    assertThat(persister.entityManager())
        .isSameAs(container.select(EntityManager.class, TestGraph.Literal.INSTANCE).get());
    persister.create(Invoice.class);
    assertThat(Shop.rows("south")).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void twoNamedUnitsEachGetTheirOwnRowsWhateverTheDefaultProducer(boolean producer) {
    Both client =
        producer ? start("two", Both.class, DefaultProducer.class) : start("two", Both.class);
    client.south.create(Shop.Customer.class);
    client.north.create(Invoice.class);
    assertThat(List.of(Shop.rows("north"), Shop.rows("south"))).containsExactly(2, 1);
  }

  @Test
  void anInjectedPersisterSurvivesPassivation() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(start("one", Plain.class).persister);
    }
    ((EntityPersister)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
        .create(Invoice.class);
    assertThat(Shop.rows("shop")).isEqualTo(2);
  }

  @Test
  void noUnitFailsTheDeployment() {
    assertThatThrownBy(() -> start(".", Plain.class))
        .isInstanceOf(DeploymentException.class)
        .hasMessageContaining(
            "Cannot inject EntityPersister into org.testgraph.cdi.InjectionTest$Plain.persister:"
                + " there is no persistence unit and no EntityManager producer. Add a"
                + " META-INF/persistence.xml, or a producer qualified with @TestGraph.");
  }

  @Test
  void twoUnitsAndNoNameFailTheDeployment() {
    assertThatThrownBy(() -> start("two", Plain.class))
        .isInstanceOf(DeploymentException.class)
        .hasMessageContaining(
            "Plain.persister: there are several persistence units, [north, south]. Choose one with"
                + " @TestGraph(unitName = \"north\")");
  }

  @Test
  void anUnknownNameFailsTheDeployment() {
    assertThatThrownBy(() -> start("two", Misspelt.class))
        .isInstanceOf(DeploymentException.class)
        .hasMessageContaining(
            "Misspelt.fixture: there is no persistence unit named 'west'. Use one of [north,"
                + " south]");
  }

  @Test
  void twoDefaultProducersFailTheDeployment() {
    assertThatThrownBy(
            () -> start("two", Plain.class, DefaultProducer.class, SecondDefaultProducer.class))
        .isInstanceOf(DeploymentException.class)
        .hasMessageContainingAll(
            "Plain.persister: there are several EntityManager producers", "SecondDefaultProducer");
  }
}
