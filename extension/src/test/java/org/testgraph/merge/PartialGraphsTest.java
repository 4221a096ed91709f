package org.testgraph.merge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.CascadeType;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/** A merge starts at a Sheep, and reaches its Flock upward. */
class PartialGraphsTest {
  @RegisterExtension static final Unit unit = new Unit(PartialGraphsTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id long id;
    String name;
  }

  @Entity(name = "Flock")
  static class Flock extends Base {
    @OneToMany(mappedBy = "flock", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Sheep> sheep = new ArrayList<>();

    @OneToMany
    @JoinColumn(name = "flock_id")
    List<Dog> dogs = new ArrayList<>();

    @ManyToMany Set<Meadow> meadows = new HashSet<>();
    @ElementCollection List<String> marks = new ArrayList<>();
    String breed = "mixed";

    @OneToOne(mappedBy = "flock", cascade = CascadeType.ALL)
    Shepherd shepherd;
  }

  @Entity(name = "Sheep")
  static class Sheep extends Base {
    @ManyToOne(cascade = CascadeType.MERGE)
    Flock flock;

    @ManyToOne(cascade = CascadeType.MERGE)
    Flock bornIn;

    @ManyToOne Flock grazedWith;
  }

  @Entity(name = "Dog")
  static class Dog extends Base {}

  @Entity(name = "Meadow")
  static class Meadow extends Base {
    @ManyToMany(mappedBy = "meadows", cascade = CascadeType.MERGE)
    List<Flock> flocks = new ArrayList<>();
  }

  @Entity(name = "Shepherd")
  static class Shepherd extends Base {
    @OneToOne(cascade = CascadeType.MERGE)
    Flock flock;
  }

  private static <T extends Base> T of(T entity, long id, String name) {
    entity.id = id;
    entity.name = name;
    return entity;
  }

  private static Sheep sheepOf(Flock flock) {
    Sheep sheep = of(new Sheep(), 1, "Dolly");
    sheep.flock = flock;
    return sheep;
  }

  private static List<Integer> members() {
    return Stream.of(
            "Sheep WHERE flock_id = 1",
            "Dog WHERE flock_id = 1",
            "Flock_Meadow",
            "Flock_marks",
            "Shepherd WHERE flock_id = 1")
        .map(unit::count)
        .toList();
  }

  @BeforeEach
  void seed() {
    unit.sql(
        "INSERT INTO Flock (id, name, breed) VALUES (1, 'old', 'mixed')",
        "INSERT INTO Sheep (id, flock_id) VALUES (1, 1), (2, 1)",
        "INSERT INTO Dog (id, flock_id) VALUES (1, 1)",
        "INSERT INTO Meadow (id) VALUES (1)",
        "INSERT INTO Flock_Meadow (flocks_id, meadows_id) VALUES (1, 1)",
        "INSERT INTO Flock_marks (flock_id, marks) VALUES (1, 'red')",
        "INSERT INTO Shepherd (id, flock_id) VALUES (1, 1)");
  }

  @Test
  void whatAConstructorLeftEmptyDropsNothing() {
    unit.persister().merge(sheepOf(of(new Flock(), 1, "new")));

    assertThat(members()).containsExactly(2, 1, 1, 1, 1);
    assertThat(unit.rows("SELECT name FROM Flock")).containsExactly("new");
  }

  @Test
  void plainCollectionsCanAdd() {
    Flock flock = of(new Flock(), 1, "old");
    flock.sheep.add(of(new Sheep(), 3, "lamb"));
    flock.dogs.add(of(new Dog(), 2, "pup"));
    flock.meadows.addAll(List.of(of(new Meadow(), 1, null), of(new Meadow(), 2, null)));
    flock.marks.addAll(List.of("blue", "red"));

    unit.persister().merge(sheepOf(flock));

    assertThat(members()).containsExactly(3, 2, 2, 2, 1);
  }

  @Test
  void aCollectionThatTheProviderLoadedCanDrop() {
    Flock flock = unit.detached(of(new Flock(), 1, null), "sheep", "marks");
    flock.sheep.removeIf(sheep -> sheep.id == 2);
    flock.marks.clear();

    unit.persister().merge(flock.sheep.get(0));

    assertThat(members()).containsExactly(1, 1, 1, 0, 1);
  }

  @Test
  void theRootItselfIsShownWhole() {
    unit.persister().merge(of(new Flock(), 1, "old"));

    assertThat(members()).containsOnly(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMemberThatLeavesAJoinTableLosesItsInverseSide(boolean loaded) {
    unit.warmCache();
    if (loaded) {
      assertThat(unit.managed(of(new Meadow(), 1, null)).flocks).hasSize(1);
    }

    unit.persister().merge(of(new Flock(), 1, "old"));

    assertThat(unit.managed(of(new Meadow(), 1, null)).flocks).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"name", "dogs", "marks", "shepherd"})
  void aSecondCopyOfARowThatDiffersIsRefused(String attribute) {
    Flock flock = of(new Flock(), 1, "old");
    Flock second = of(new Flock(), 1, "old");
    flock.sheep.add(sheepOf(flock));
    flock.sheep.get(0).bornIn = second;
    switch (attribute) {
      case "name" -> second.name = "new";
      case "dogs" -> second.dogs.add(of(new Dog(), 2, "pup"));
      case "marks" -> second.marks.add("blue");
      default -> second.shepherd = of(new Shepherd(), 2, "new");
    }

    assertThat(unit.refused(() -> unit.persister().merge(flock)))
        .hasMessageContaining("two copies of the Flock with id 1: the one at Sheep.bornIn")
        .hasMessageContaining("in " + attribute);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itDoesNotMatterWhichOfTheTwoWasEdited(boolean first) {
    Sheep sheep = sheepOf(of(new Flock(), 1, first ? "new" : "old"));
    sheep.bornIn = of(new Flock(), 1, first ? "old" : "new");

    assertThat(unit.refused(() -> unit.persister().merge(sheep)))
        .hasMessageContaining("two copies of the Flock");
  }

  @Test
  void twoCopiesThatAgreeAreOneRow() {
    Sheep sheep = sheepOf(of(new Flock(), 1, "new"));
    sheep.bornIn = of(new Flock(), 1, "new");

    unit.persister().merge(sheep);

    assertThat(unit.rows("SELECT f.name FROM Sheep s JOIN Flock f ON f.id = s.bornIn_id"))
        .containsExactly("new");
  }

  @Test
  void aMemberMayNameTheHolderThatListsItByIdAlone() {
    Flock flock = of(new Flock(), 1, "new");
    flock.sheep.add(sheepOf(of(new Flock(), 1, null)));

    unit.persister().merge(flock);

    assertThat(unit.rows("SELECT s.name, f.name FROM Sheep s JOIN Flock f ON f.id = s.flock_id"))
        .containsExactly("Dolly new");
  }

  @Test
  void twoNewObjectsWithOneIdAreRefusedWithBothPaths() {
    Flock flock = of(new Flock(), 1, "old");
    flock.sheep.add(of(new Sheep(), 1, "Dolly"));
    flock.dogs.add(of(new Dog(), 1, null));
    flock.sheep.get(0).bornIn = of(new Flock(), 2, "a");
    flock.shepherd = of(new Shepherd(), 1, null);
    flock.sheep.get(0).bornIn.sheep.add(of(new Sheep(), 7, "twin"));
    flock.sheep.add(of(new Sheep(), 7, "twin"));

    assertThat(unit.refused(() -> unit.persister().merge(flock)))
        .hasMessageContaining(
            "the Sheep at Flock.sheep.bornIn.sheep: another new object, the Sheep at Flock.sheep,");
  }

  @Test
  void aOneToOneLeadsUpToWhatOwnsIt() {
    Shepherd shepherd = of(new Shepherd(), 1, "new");
    shepherd.flock = of(new Flock(), 1, "old");

    unit.persister().merge(shepherd);

    assertThat(members()).containsExactly(2, 1, 1, 1, 1);
  }

  @Test
  void soDoesAManyToMany() {
    Meadow meadow = of(new Meadow(), 1, "new");
    meadow.flocks.add(of(new Flock(), 1, "old"));

    unit.persister().merge(meadow);

    assertThat(members()).containsExactly(2, 1, 1, 1, 1);
  }

  @Test
  void aCollectionThatWasOnlySavedIsNotOneThatWasLoaded() {
    Flock flock = of(new Flock(), 2, "new");
    Sheep lamb = of(new Sheep(), 3, "lamb");
    flock.sheep.add(lamb);
    unit.given(flock);
    unit.sql("INSERT INTO Sheep (id, flock_id) VALUES (4, 2)");
    unit.evictAll();

    unit.persister().merge(lamb);

    assertThat(unit.count("Sheep WHERE flock_id = 2")).isEqualTo(2);
  }

  @Test
  void anElementCanBeAddedASecondTime() {
    Flock flock = of(new Flock(), 1, "old");
    flock.marks.addAll(List.of("red", "blue", "red"));

    unit.persister().merge(sheepOf(flock));

    assertThat(unit.rows("SELECT marks FROM Flock_marks"))
        .containsExactlyInAnyOrder("red", "red", "blue");
  }

  @Test
  void whatAConstructorGaveToAHolderThatIsNamedByIdIsNoDifference() {
    Flock flock = of(new Flock(), 1, "old");
    flock.breed = "merino";
    flock.sheep.add(sheepOf(of(new Flock(), 1, null)));

    unit.persister().merge(flock);

    assertThat(unit.rows("SELECT breed FROM Flock")).containsExactly("merino");
  }

  @Test
  void aManagedObjectThatComesSecondCountsJustWhereItWasEdited() {
    Flock flock = of(new Flock(), 1, "detached");
    Flock managed = unit.managed(flock);
    flock.sheep.add(sheepOf(managed));
    unit.persister().merge(flock);
    assertThat(unit.rows("SELECT name FROM Flock")).containsExactly("detached");

    Attributes.set(managed, "name", "managed");
    unit.inTransaction(
        () ->
            assertThatThrownBy(() -> unit.persister().merge(flock))
                .hasMessageContaining("two copies of the Flock"));
  }

  @Test
  void aLinkThatIsClearedStaysSoEvenIfTheGraphLeadsToItsOtherSide() {
    Flock flock = unit.managed(of(new Flock(), 1, null));
    assertThat(flock.sheep).hasSize(2);
    Sheep sheep = sheepOf(null);
    sheep.grazedWith = flock;

    unit.persister().merge(sheep);

    assertThat(unit.rows("SELECT flock_id FROM Sheep ORDER BY id")).containsExactly("null", "1");
  }
}
