package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.metamodel.EntityType;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/** Creates each entity of the other tests' models, and has a fixture clean up after it. */
class EveryModelTest {
  /** These have a mapping that is refused, or require themselves where such a row could not go. */
  private static final Set<String> IMPOSSIBLE =
      Engine.isInnoDb() ? Set.of("Client", "Currency", "Boss") : Set.of("Client", "Currency");

  static Stream<Named<Class<?>>> models() {
    return Stream.of(
            "persist.FamilyModel",
            "persist.GeneratedIdsTest",
            "persist.DerivedIdsTest",
            "persist.MappedTwiceTest",
            "persist.CyclesTest",
            "persist.EmbeddedTest",
            "persist.MapsAndListsTest",
            "persist.OneWayTest",
            "persist.InheritanceTest",
            "persist.AccessTest",
            "persist.OrmXmlTest",
            "persist.IdentityTest",
            "persist.ReferencesTest",
            "persist.DeepChainTest",
            "persist.OverriddenOnceTest",
            "remove.CascadesTest",
            "remove.JoinTablesTest",
            "remove.HookTest",
            "merge.MergeTest",
            "property.CompanyModel")
        .map(name -> Named.of(name, load(name)));
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName("org.testgraph." + name);
    } catch (ClassNotFoundException e) {
      throw new LinkageError(name, e);
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void eachEntityIsCreatedAndCleanedUp(Class<?> model) {
    try (Unit unit = new Unit(model).validated()) {
      try (Fixture fixture = unit.persister().fixture()) {
        for (EntityType<?> type : unit.factory().getMetamodel().getEntities()) {
          for (int i = 0; i < 2 && isPossible(type.getName()); i++) {
            assertThat(unit.em().contains(fixture.create(type.getJavaType())))
                .as(type.getName())
                .isTrue();
          }
        }
        // Hibernate loads no eager list into a setter that copies.
        if (!(Provider.isHibernate() && model.getSimpleName().equals("AccessTest"))) {
          unit.judge();
        }
      }
      assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
    }
  }

  /**
   * Hibernate inserts no row without a link that its mapping requires, so it starts no such cycle.
   */
  private static boolean isPossible(String entity) {
    return !IMPOSSIBLE.contains(entity) && !(Provider.isHibernate() && entity.matches("Hen|Egg"));
  }
}
