package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.persist.FamilyModel.FAMILIES;
import static org.testgraph.persist.FamilyModel.child;
import static org.testgraph.persist.FamilyModel.parent;
import static org.testgraph.testing.Attributes.set;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.persist.FamilyModel.Child;
import org.testgraph.persist.FamilyModel.Club;
import org.testgraph.persist.FamilyModel.Parent;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

class BothSidesTest {
  @RegisterExtension static final Unit unit = new Unit(FamilyModel.class);

  @Test
  void theTestsRunWovenJustWhenAskedTo() {
    assertThat(Provider.current().isWoven(Child.class)).isEqualTo(Factories.isWoven());
  }

  @Test
  void onlyTheListWasSet() {
    Child ada = child("Ada");
    Parent byron = unit.persister().persist(parent("Byron", ada));
    assertThat(unit.rows(FAMILIES)).containsExactly("Ada Byron");
    assertThat(ada.parent).isSameAs(byron);
  }

  @Test
  void onlyTheOwningSideWasSet() {
    Child ada = unit.persister().persist(child("Ada", parent("Byron")));
    assertThat(unit.rows(FAMILIES)).containsExactly("Ada Byron");
    assertThat(ada.parent.children).containsExactly(ada);
  }

  @Test
  void theCollectionIsNullOrUnmodifiable() {
    Parent none = parent("None");
    none.children = null;
    Parent fixed = parent("Fixed");
    fixed.children = List.of(child("Bo"));
    unit.persister().persistAll(List.of(child("Ada", none), child("Cy", fixed)));
    assertThat(unit.rows(FAMILIES)).containsExactly("Ada None", "Bo Fixed", "Cy Fixed");
    assertThat(fixed.children).hasSize(2);
  }

  @Test
  void eitherSideOfAManyToManyIsEnough() {
    Club chess = new Club();
    Child ada = child("Ada");
    Child bo = child("Bo");
    ada.clubs.add(chess);
    chess.members.add(bo);
    unit.persister().persist(ada);
    assertThat(unit.count("Child_Club")).isEqualTo(2);
    assertThat(chess.members).containsExactlyInAnyOrder(ada, bo);
    assertThat(bo.clubs).containsExactly(chess);
  }

  @Test
  void aNewClubListsAnExistingChild() {
    Child ada = unit.given(child("Ada"));
    Club chess = new Club();
    chess.members.add(ada);
    unit.persister().persist(chess);
    assertThat(unit.count("Child_Club")).isEqualTo(1);
    assertThat(unit.managed(ada).clubs).containsExactly(chess);
  }

  @Test
  void aNewParentAdoptsAnExistingChildThatHasNone() {
    Child ada = unit.given(child("Ada"));
    unit.persister().persist(parent("Byron", ada));
    assertThat(unit.rows(FAMILIES)).containsExactly("Ada Byron");
    assertThat(ada.parent).as("the detached copy").isNull();
  }

  @Test
  void aNewParentMayNotListAnotherParentsChild() {
    Child ada = child("Ada", parent("Byron"));
    Parent thief = parent("Thief", ada);
    assertThat(unit.refused(() -> unit.persister().persist(thief)))
        .hasMessage(
            "Cannot save the Parent at the root: Parent.children lists the Child at"
                + " Parent.children, but Child.parent names another owner. Set both sides alike, or"
                + " take it out of the list.");
    assertThat(ada.parent.children).isEmpty();
    assertThat(thief.id).isNull();
  }

  @Test
  void aManagedParentsStaleListGivesWayToTheOwningSide() {
    Parent old = unit.managed(unit.given(parent("Old", child("Ada"))));
    Child ada = old.children.get(0);
    set(ada, "parent", parent("New"));
    unit.persister().persist(old);
    assertThat(unit.rows(FAMILIES)).containsExactly("Ada New");
    assertThat(old.children).isEmpty();
  }

  @Test
  void aMovedChildLeavesTheCachedListOfAParentOutsideTheGraph() {
    Child ada = unit.managed(unit.given(child("Ada", parent("Old"))));
    Parent old = ada.parent;
    set(ada, "parent", parent("New"));
    unit.persister().persist(ada);
    assertThat(unit.rows(FAMILIES)).containsExactly("Ada New");
    assertThat(old.children).isEmpty();
  }

  @Test
  void tenThousandUnloadedChildrenStayUnloaded() {
    Parent big =
        unit.given(
            parent(
                "Big",
                IntStream.range(0, 10_000).mapToObj(i -> child("c" + i)).toArray(Child[]::new)));
    Parent managed = unit.managed(big);
    assertThat(unit.jdbc().record(() -> unit.persister().persist(child("Ada", managed))))
        .singleElement()
        .asString()
        .startsWith("INSERT");
    assertThat(unit.factory().getPersistenceUnitUtil().isLoaded(managed, "children")).isFalse();
    assertThat(managed.children).hasSize(10_001);
  }

  @Test
  void aChildAddedToAnUnloadedListIsSaved() {
    Parent byron = unit.managed(unit.given(parent("Byron", child("Ada"))));
    byron.children.add(child("Bo"));
    unit.persister().persist(byron);
    assertThat(unit.rows(FAMILIES)).containsExactly("Ada Byron", "Bo Byron");
  }

  @Test
  void anObjectThatWasPersistedByHandGetsItsNewParent() {
    Child ada = child("Ada", parent("Byron"));
    unit.inTransaction(
        () -> {
          unit.em().persist(ada);
          unit.persister().persist(ada);
        });
    assertThat(unit.rows(FAMILIES)).containsExactly("Ada Byron");
  }
}
