package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.DELETE;
import static org.testgraph.Plan.Action.UNLINK;
import static org.testgraph.persist.FamilyModel.FAMILIES;
import static org.testgraph.persist.FamilyModel.child;
import static org.testgraph.persist.FamilyModel.parent;
import static org.testgraph.persist.FamilyModel.parentWithId;
import static org.testgraph.testing.Attributes.set;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.testgraph.Plan;
import org.testgraph.persist.FamilyModel;
import org.testgraph.persist.FamilyModel.Child;
import org.testgraph.persist.FamilyModel.Parent;
import org.testgraph.testing.Unit;

class NullableReferrersTest {
  @RegisterExtension static final Unit unit = new Unit(FamilyModel.class);

  enum Held {
    ID_ONLY,
    DETACHED,
    MANAGED,
    CHILDREN_LOADED,
    CHILDREN_EDITED
  }

  @ParameterizedTest
  @EnumSource
  void theChildrenStayWithNullAndOneMoreVersion(Held held) {
    Child ward = child("Cy");
    ward.guardian = parent("Byron", child("Ada"), child("Bo"));
    ward.guardian.children.get(0).guardian = ward.guardian;
    unit.given(ward, parent("Other", child("Di")));
    Parent byron =
        switch (held) {
          case ID_ONLY -> parentWithId(ward.guardian.id);
          case DETACHED -> ward.guardian;
          default -> unit.managed(ward.guardian);
        };
    if (held == Held.CHILDREN_LOADED || held == Held.CHILDREN_EDITED) {
      unit.managed(ward);
      byron.children.forEach(
          child ->
              set(child, "name", held == Held.CHILDREN_EDITED ? child.name + "!" : child.name));
    }
    Plan plan = unit.persister().remove(byron);
    assertThat(unit.rows("SELECT $version, parent_id, guardian_id FROM Child WHERE name <> 'Di'"))
        .containsExactly("2 null null", "2 null null", "2 null null");
    assertThat(
            unit.rows("SELECT c.$version, p.name FROM Child c JOIN Parent p ON p.id = c.parent_id"))
        .containsExactly("1 Other");
    assertThat(plan.count(UNLINK, Child.class)).isEqualTo(3);
    assertThat(plan.count(DELETE, Parent.class)).isEqualTo(1);
    assertThat(ward.guardian.children)
        .as("the detached copy")
        .allMatch(child -> child.parent == ward.guardian);
  }

  @Test
  void aRowFirstLoadedLaterInTheTransactionIsRight() {
    Parent byron = unit.given(parent("Byron", child("Ada")));
    unit.inTransaction(
        () -> {
          unit.persister().remove(byron);
          assertThat(unit.managed(byron.children.get(0)).parent).isNull();
          assertThat(unit.managed(byron)).isNull();
        });
  }

  @Test
  void aRemovedChildLeavesItsParentsUnloadedList() {
    Parent byron = unit.given(parent("Byron", child("Ada"), child("Bo")));
    Parent managed = unit.managed(byron);
    unit.persister().remove(byron.children.get(0));
    assertThat(managed.children).extracting("name").containsExactly("Bo");
  }

  @Test
  void unflushedChangesDecideWhoRefersToTheParent() {
    Parent byron = unit.given(parent("Byron", child("Ada")), parent("Other", child("Bo")));
    Parent other =
        unit.em()
            .createQuery("SELECT p FROM Parent p WHERE p.name = 'Other'", Parent.class)
            .getSingleResult();
    unit.inTransaction(
        () -> {
          set(other.children.remove(0), "parent", unit.managed(byron));
          other.children.add(unit.managed(byron.children.get(0)));
          set(other.children.get(0), "parent", other);
          unit.em().persist(child("Cy", unit.managed(byron)));
          assertThat(unit.persister().remove(byron).count(UNLINK, Child.class)).isEqualTo(2);
        });
    assertThat(unit.rows(FAMILIES)).containsExactly("Ada Other", "Bo null", "Cy null");
  }

  @Test
  void aReferenceThatTheContextNeverSawIsNulledToo() {
    Child ada = unit.managed(unit.given(child("Ada")));
    Parent byron = unit.given(parent("Byron"));
    unit.database().execute("UPDATE Child SET parent_id = " + byron.id);
    unit.persister().remove(byron);
    assertThat(unit.rows(FAMILIES)).containsExactly(ada.name + " null");
  }

  @Test
  void anEntityWithNoRowGivesAnEmptyPlan() {
    Parent gone = unit.given(parent("Gone"));
    unit.persister().remove(gone);
    assertThat(List.of(gone, parent("New"), parentWithId(404L)))
        .allSatisfy(parent -> assertThat(unit.persister().remove(parent).steps()).isEmpty());
  }

  @Test
  void anEntityInsertedInTheSameTransactionStaysDeleted() {
    Parent byron = parent("Byron", child("Ada"));
    unit.inTransaction(() -> unit.persister().remove(unit.persister().persist(byron)));
    assertThat(unit.em().contains(byron)).isFalse();
    assertThat(unit.rows(FAMILIES)).containsExactly("Ada null");
  }

  @Test
  void unloadedChildrenAreNulledInSetsAndStayUnloaded() {
    Parent big =
        unit.given(
            parent(
                "Big",
                IntStream.range(0, 1000).mapToObj(i -> child("c" + i)).toArray(Child[]::new)));
    Parent bystander = unit.given(parent("Bystander"));
    assertThat(unit.jdbc().record(() -> unit.persister().remove(big))).hasSizeLessThan(30);
    assertThat(unit.factory().getCache().contains(Parent.class, bystander.id))
        .as("the rest of the cache")
        .isTrue();
    assertThat(unit.rows("SELECT COUNT(*) FROM Child WHERE parent_id IS NULL AND $version = 2"))
        .containsExactly("1000");
  }
}
