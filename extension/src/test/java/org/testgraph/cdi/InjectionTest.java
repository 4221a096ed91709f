package org.testgraph.cdi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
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
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;
import org.testgraph.cdi.Shop.Invoice;

class InjectionTest {
  @RegisterExtension final Container container = new Container();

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
  static class LookingUp {
    @Inject @Any Instance<EntityPersister> persisters;
    @Inject @Any Instance<Fixture> fixtures;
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

  @Test
  void withOneUnitAndNoProducerTheExtensionOpensAndClosesTheUnit() {
    EntityPersister persister = container.start("one", Plain.class).persister;
    Invoice invoice = persister.create(Invoice.class);
    assertThat(Shop.rows("shop")).isEqualTo(2);
    persister.purge(invoice.customer);
    assertThat(Shop.rows("shop")).isZero();
    EntityManagerFactory factory = persister.entityManager().getEntityManagerFactory();
    container.stop();
    assertThat(factory.isOpen()).isFalse();
  }

  @Test
  void aThreadsPersistersShareItsTransaction() {
    WithFixture client = container.start("one", WithFixture.class);
    client.persister.entityManager().getTransaction().begin();
    client.fixture.create(Invoice.class);
    client.persister.entityManager().getTransaction().rollback();
    assertThat(Shop.rows("shop")).isZero();
  }

  @Test
  void anInjectedFixtureClosesWhenItIsDestroyed() {
    container.start("one", Plain.class);
    Instance<Fixture> fixtures = container.weld().select(Fixture.class, TestGraph.Literal.INSTANCE);
    Fixture fixture = fixtures.get();
    fixture.create(Invoice.class);
    assertThat(Shop.rows("shop")).isEqualTo(2);
    fixtures.destroy(fixture);
    assertThat(Shop.rows("shop")).isZero();
  }

  @Test
  void anInjectedFixtureClosesBeforeTheUnitDoesAtShutdown() {
    container.start("one", WithFixture.class).fixture.create(Invoice.class);
    container.stop();
    assertThat(Shop.rows("shop")).isZero();
  }

  @Test
  void aDefaultProducerIsUsedAndItsEntityManagerDisposedOf() {
    Plain client = container.start("two", Plain.class, DefaultProducer.class);
    client.persister.create(Invoice.class);
    assertThat(Shop.rows("north")).isEqualTo(2);
    EntityManagerFactory factory = client.persister.entityManager().getEntityManagerFactory();
    container.weld().destroy(client);
    assertThat(factory.isOpen()).isFalse();
  }

  @Test
  void aQualifiedProducerWinsOverTheDefaultOne() {
    EntityPersister persister =
        container.start("two", Plain.class, DefaultProducer.class, QualifiedProducer.class)
            .persister;
    assertThat(persister.entityManager())
        .isSameAs(container.weld().select(EntityManager.class, TestGraph.Literal.INSTANCE).get());
    persister.create(Invoice.class);
    assertThat(Shop.rows("south")).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void twoNamedUnitsEachGetTheirOwnRowsWhateverTheDefaultProducer(boolean producer) {
    Both client =
        producer
            ? container.start("two", Both.class, DefaultProducer.class)
            : container.start("two", Both.class);
    client.south.create(Shop.Customer.class);
    client.north.create(Invoice.class);
    assertThat(List.of(Shop.rows("north"), Shop.rows("south"))).containsExactly(2, 1);
  }

  @Test
  void anInjectedPersisterSurvivesPassivation() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(container.start("one", Plain.class).persister);
    }
    ((EntityPersister)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
        .create(Invoice.class);
    assertThat(Shop.rows("shop")).isEqualTo(2);
  }

  @Test
  void theFirstCallMayComeOnAThreadThatDoesNotSeeTheUnit() throws Exception {
    EntityPersister persister = container.start("one", Plain.class).persister;
    ForkJoinPool pool = new ForkJoinPool(1);
    try {
      pool.submit(() -> persister.create(Invoice.class)).get();
    } finally {
      pool.shutdown();
    }
    assertThat(Shop.rows("shop")).isEqualTo(2);
  }

  @Test
  void withOneUnitAnyPersisterIsThatUnits() {
    LookingUp client = container.start("one", LookingUp.class);
    client.persisters.get().create(Invoice.class);
    client.persisters.select(TestGraph.Literal.of("shop")).get().create(Invoice.class);
    client.fixtures.get().create(Invoice.class);
    assertThat(Shop.rows("shop")).isEqualTo(6);
    assertThat(client.persisters.stream()).hasSize(1);
    assertThat(client.persisters.select(TestGraph.Literal.of("west")).isUnsatisfied()).isTrue();
  }

  @Test
  void withTwoUnitsALookUpMustNameOne() {
    LookingUp client = container.start("two", LookingUp.class);
    assertThat(client.persisters.isAmbiguous()).isTrue();
    client.persisters.select(TestGraph.Literal.of("south")).get().create(Invoice.class);
    assertThat(Shop.rows("south")).isEqualTo(2);
  }

  @Test
  void aLookUpThroughTheBeanManagerWorks() {
    container.start("one", Plain.class);
    BeanManager beans = container.weld().getBeanManager();
    Bean<?> bean = beans.resolve(beans.getBeans(EntityPersister.class, TestGraph.Literal.INSTANCE));
    ((EntityPersister)
            beans.getReference(bean, EntityPersister.class, beans.createCreationalContext(bean)))
        .create(Invoice.class);
    assertThat(Shop.rows("shop")).isEqualTo(2);
  }

  @RepeatedTest(4) // left to itself, EclipseLink opens either
  void ofTwoUnitsWithOneNameTheFirstOnTheClassPathIsOpened() {
    container.start("copy,one", Plain.class).persister.create(Invoice.class);
    assertThat(Shop.rows("copy")).isEqualTo(2);
  }

  @Test
  void noUnitFailsTheDeployment() {
    assertThatThrownBy(() -> container.start(".", Plain.class))
        .isInstanceOf(DeploymentException.class)
        .hasMessageContaining(
            "Cannot inject EntityPersister into org.testgraph.cdi.InjectionTest$Plain.persister:"
                + " there is no persistence unit and no EntityManager producer. Add a"
                + " META-INF/persistence.xml, or a producer qualified with @TestGraph.");
  }

  @Test
  void twoUnitsAndNoNameFailTheDeployment() {
    assertThatThrownBy(() -> container.start("two", Plain.class))
        .isInstanceOf(DeploymentException.class)
        .hasMessageContaining(
            "Plain.persister: there are several persistence units, [north, south]. Choose one with"
                + " @TestGraph(unitName = \"north\")");
  }

  @Test
  void anUnknownNameFailsTheDeployment() {
    assertThatThrownBy(() -> container.start("two", Misspelt.class))
        .isInstanceOf(DeploymentException.class)
        .hasMessageContaining(
            "Misspelt.fixture: there is no persistence unit named 'west'. Use one of [north,"
                + " south]");
  }

  @Test
  void twoDefaultProducersFailTheDeployment() {
    assertThatThrownBy(
            () ->
                container.start(
                    "two", Plain.class, DefaultProducer.class, SecondDefaultProducer.class))
        .isInstanceOf(DeploymentException.class)
        .hasMessageContainingAll(
            "Plain.persister: there are several EntityManager producers", "SecondDefaultProducer");
  }
}
