package org.testgraph.cdi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.persistence.EntityTransaction;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.RemoveAction;
import org.testgraph.TestGraph;
import org.testgraph.cdi.Shop.Customer;
import org.testgraph.cdi.Shop.Invoice;

/** An application's bean sets up each injected persister and fixture. */
class SetUpTest {
  @RegisterExtension final Container container = new Container();

  static class Client {
    @Inject @TestGraph EntityPersister persister;
    @Inject @TestGraph Fixture fixture;
  }

  static class OneCustomer {
    @Produces
    @TestGraph
    UnaryOperator<EntityPersister> setUp() {
      return persister -> persister.reusing(persister.create(Customer.class));
    }
  }

  static class OneCustomerByRecipe {
    @Produces
    @TestGraph
    UnaryOperator<EntityPersister> setUp() {
      return persister -> {
        Customer customer = persister.create(Customer.class);
        return persister.withRecipe(Customer.class, n -> customer);
      };
    }
  }

  static class Counting {
    static final List<String> CALLS = new ArrayList<>();

    private static UnaryOperator<EntityPersister> recipe(String name) {
      return persister ->
          persister.withRecipe(
              Customer.class,
              n -> {
                CALLS.add(name + n);
                return new Customer();
              });
    }

    @Produces @TestGraph UnaryOperator<EntityPersister> forAll = recipe("all");
  }

  static class ByUnit {
    @Produces
    @TestGraph(unitName = "shop")
    UnaryOperator<EntityPersister> own = Counting.recipe("shop");

    @Produces
    @TestGraph(unitName = "other")
    UnaryOperator<EntityPersister> other = Counting.recipe("other");
  }

  static class Stray {
    @Produces @TestGraph
    UnaryOperator<EntityPersister> setUp =
        persister -> EntityPersister.of(persister.entityManager());
  }

  @BeforeEach
  void forgetCalls() {
    Counting.CALLS.clear();
  }

  @Test
  void whatItMakesForAFixtureGoesWithThatAndIsMadeAgainAfterwards() {
    Fixture fixture = container.start("one", Client.class, OneCustomer.class).fixture;
    for (int round = 0; round < 2; round++) {
      fixture.createAll(Invoice.class, 3, (invoice, index) -> {});
      assertThat(Shop.rows("shop")).isEqualTo(4);
      fixture.close();
      assertThat(Shop.rows("shop")).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({"true, false", "false, false", "false, true"})
  void whatItMakesInATransactionIsMadeAgainOnlyIfThatRollsBack(boolean commit, boolean byRecipe) {
    Client client =
        container.start(
            "one", Client.class, byRecipe ? OneCustomerByRecipe.class : OneCustomer.class);
    for (EntityPersister persister : List.of(client.persister, client.fixture)) {
      EntityTransaction transaction = persister.entityManager().getTransaction();
      int before = Shop.rows("shop");
      transaction.begin();
      Customer first = persister.create(Invoice.class).customer;
      if (commit) {
        transaction.commit();
      } else {
        transaction.rollback();
      }

      Customer second = persister.create(Invoice.class).customer;

      assertThat(second.id.equals(first.id)).isEqualTo(commit);
      assertThat(Shop.rows("shop") - before).isEqualTo(commit ? 3 : 2);
    }
  }

  @Test
  void itsRecipesOutlivePassivationThoughTheyAreNotSerializable() throws Exception {
    Client client = container.start("one", Client.class, Counting.class);
    client.persister.create(Invoice.class);
    client.fixture.create(Invoice.class);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(
          List.of(
              client.persister.onRemove(Invoice.class, "customer", RemoveAction.CASCADE),
              client.fixture,
              client.persister.checkpoint()));
    }

    for (Object each :
        (List<?>)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject()) {
      ((EntityPersister) each).create(Invoice.class);
    }

    assertThat(Counting.CALLS).hasSize(5);
  }

  @Test
  void theUnitsOwnBeanWinsOverTheGeneralOneAndTheCallerOverBoth() {
    EntityPersister persister =
        container.start("one", Client.class, Counting.class, ByUnit.class).persister;

    persister.create(Invoice.class);
    Counting.recipe("caller").apply(persister).create(Invoice.class);
    persister.fixture().create(Invoice.class);

    assertThat(Counting.CALLS).containsExactly("shop1", "caller1", "shop2");
  }

  @Test
  void aBeanThatReturnsAnotherPersisterOrHasARivalIsRefused() {
    assertThatThrownBy(
            () -> container.start("one", Client.class, Stray.class).persister.create(Invoice.class))
        .isInstanceOf(GraphException.class)
        .hasMessageContaining("did not return the persister that it was given");
    container.afterEach(null);
    assertThatThrownBy(
            () ->
                container
                    .start("one", Client.class, Stray.class, Counting.class)
                    .persister
                    .create(Invoice.class))
        .isInstanceOf(GraphException.class)
        .hasMessageContainingAll("several", "Stray", "Counting");
  }
}
