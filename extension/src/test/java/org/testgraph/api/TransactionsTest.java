package org.testgraph.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.persist.FamilyModel.child;
import static org.testgraph.persist.FamilyModel.parent;
import static org.testgraph.persist.FamilyModel.toy;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.PersistenceException;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.EntityPersister;
import org.testgraph.GraphException;
import org.testgraph.persist.FamilyModel;
import org.testgraph.persist.FamilyModel.Parent;
import org.testgraph.testing.Unit;

class TransactionsTest {
  @RegisterExtension static final Unit unit = new Unit(FamilyModel.class);

  @Test
  void aCallJoinsTheCallersTransactionAndHasFlushed() {
    unit.em().getTransaction().begin();
    unit.persister().persist(parent("Byron"));
    assertThat(
            unit.em()
                .createNativeQuery("SELECT name FROM Parent")
                .setFlushMode(FlushModeType.COMMIT)
                .getSingleResult())
        .isEqualTo("Byron");
    unit.em().getTransaction().rollback();
    assertThat(unit.count("Parent")).isEqualTo(0);
  }

  @Test
  void aRefusalWithNoTransactionKeepsTheContextAndItsPendingChanges() {
    Parent byron = unit.persister().persist(parent("Byron"));
    set(byron, "name", "edited");
    assertThatThrownBy(() -> unit.persister().persist(toy(null)))
        .isInstanceOf(GraphException.class);
    assertThat(unit.em().contains(byron)).isTrue();
    assertThat(unit.rows("SELECT name FROM Parent")).containsExactly("Byron");
    unit.inTransaction(() -> {});
    assertThat(unit.rows("SELECT name FROM Parent")).containsExactly("edited");
  }

  @Test
  void aFailureInTheDatabaseShowsAtTheCallAndMarksTheCallersTransaction() {
    unit.em().getTransaction().begin();
    Parent parent = parent("Byron", child("x".repeat(300)));
    assertThatThrownBy(() -> unit.persister().persist(parent))
        .isInstanceOf(PersistenceException.class)
        .isNotInstanceOf(GraphException.class);
    assertThat(unit.em().getTransaction().getRollbackOnly()).isTrue();
    unit.em().getTransaction().rollback();
    assertThat(parent).extracting("id", "version").containsOnlyNulls();
    assertThat(parent.children.get(0).parent).isNull();
  }

  @Test
  void aNullOrANonEntityIsAnIllegalArgumentThatSparesTheTransaction() {
    EntityPersister persister = unit.persister();
    List<Consumer<Object>> calls =
        List.of(
            persister::persist,
            persister::merge,
            persister::reload,
            persister::remove,
            persister::purge,
            persister.preview()::persist,
            persister.preview()::remove,
            persister.preview()::purge,
            argument -> persister.persistAll(Collections.singleton(argument)),
            argument -> persister.removeAll(Collections.singleton(argument)),
            argument -> persister.create(argument == null ? null : argument.getClass()),
            argument -> persister.purgeAll(argument == null ? null : argument.getClass()));
    unit.inTransaction(
        () -> {
          for (Consumer<Object> call : calls) {
            assertThatThrownBy(() -> call.accept(null))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("null");
            assertThatThrownBy(() -> call.accept("text"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(
                    "java.lang.String is not an entity of the persistence unit 'FamilyModel");
          }
          persister.persist(parent("Byron"));
        });
    assertThat(unit.count("Parent")).isEqualTo(1);
  }

  @Test
  void anotherProviderIsRefused() {
    Object factory =
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {EntityManagerFactory.class},
            (self, method, arguments) -> null);
    EntityManager foreign =
        (EntityManager)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {EntityManager.class},
                (self, method, arguments) -> factory);
    assertThatThrownBy(() -> EntityPersister.of(foreign))
        .isInstanceOf(GraphException.class)
        .hasMessageContaining("works with EclipseLink and Hibernate only");
  }
}
