package org.testgraph.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.SecondaryTable;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Diff;
import org.testgraph.Diff.Change;
import org.testgraph.GraphException;
import org.testgraph.Snapshot;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/** A diff tells changes by entities and attributes, whoever has made them. */
class DiffTest {
  @RegisterExtension static Unit unit = new Unit(DiffTest.class);

  enum Level {
    GUEST,
    ADMIN
  }

  @Embeddable
  static class Address {
    String town;
  }

  @Entity(name = "Team")
  static class Team {
    @Id Long id;

    @Column(unique = true, nullable = false)
    String code;

    @OneToMany
    @JoinColumn(name = "squad_id")
    List<Person> squad = new ArrayList<>();
  }

  @Entity(name = "Person")
  @SecondaryTable(name = "Person_extra")
  static class Person {
    @Id Long id;
    String name;

    @Enumerated(EnumType.STRING)
    Level grade;

    LocalDate born;
    LocalDateTime seen;

    boolean active;

    @Column(table = "Person_extra")
    String motto;

    @Embedded Address address;
    @ManyToOne Team team;

    @ManyToMany
    @JoinTable(
        name = "follows",
        joinColumns = @JoinColumn(name = "person_id"),
        inverseJoinColumns = @JoinColumn(name = "team_id"))
    Set<Team> follows = new HashSet<>();

    @ElementCollection
    @CollectionTable(name = "nicks", joinColumns = @JoinColumn(name = "person_id"))
    @Column(name = "nick")
    @OrderColumn(name = "pos")
    List<String> nicks = new ArrayList<>();
  }

  @Entity(name = "Animal")
  @Inheritance(strategy = InheritanceType.JOINED)
  abstract static class Animal {
    @Id Long id;
    String name;
  }

  @Entity(name = "Cat")
  static class Cat extends Animal {
    int lives;
  }

  @Entity(name = "Dog")
  static class Dog extends Animal {}

  @Embeddable
  static class SeatId implements Serializable {
    private static final long serialVersionUID = 1L;
    String zone;
    int place;

    @Override
    public boolean equals(Object other) {
      return other instanceof SeatId id && zone.equals(id.zone) && place == id.place;
    }

    @Override
    public int hashCode() {
      return place;
    }
  }

  @Entity(name = "Seat")
  static class Seat {
    @EmbeddedId SeatId id;
  }

  public static class BadgeId implements Serializable {
    private static final long serialVersionUID = 1L;
    Long team;
    String kind;

    @Override
    public boolean equals(Object other) {
      return other instanceof BadgeId id && team.equals(id.team) && kind.equals(id.kind);
    }

    @Override
    public int hashCode() {
      return kind.hashCode();
    }
  }

  @Entity(name = "Badge")
  @IdClass(BadgeId.class)
  static class Badge {
    @Id @ManyToOne Team team;
    @Id String kind;
  }

  @Entity(name = "Memo")
  @org.hibernate.annotations.SQLRestriction("gone = 0")
  @org.eclipse.persistence.annotations.AdditionalCriteria("this.gone = 0")
  static class Memo {
    @Id Long id;
    int gone;
    String text;
  }

  private static Team team(long id) {
    Team team = new Team();
    team.id = id;
    team.code = "t" + id;
    return unit.given(team);
  }

  private static Person person(long id, Consumer<Person> values) {
    Person person = new Person();
    person.id = id;
    person.name = "Ada";
    values.accept(person);
    return unit.given(person);
  }

  @Test
  void itListsEntitiesInTheOrderOfTheirIdsAndAsTheyAreNow() {
    Stream.of(9L, 10L, 11L, 100L).forEach(DiffTest::team);
    Team stale = unit.em().find(Team.class, 10L);
    try (Snapshot snapshot = unit.persister().snapshot()) {
      assertThat(snapshot.diff().isEmpty()).isTrue();
      unit.sql(
          "INSERT INTO Team (id, code) VALUES (20, 'x'), (3, 'y')",
          "UPDATE Team SET code = 'new' WHERE id = 10",
          "DELETE FROM Team WHERE id IN (100, 9)");

      Diff diff = snapshot.diff();

      assertThat(diff.inserted(Team.class)).extracting(team -> team.id).containsExactly(3L, 20L);
      assertThat(diff.updated(Team.class)).containsExactly(stale);
      assertThat(stale.code).isEqualTo("new");
      assertThat(diff.deleted(Team.class)).containsExactly(9L, 100L);
      assertThat(diff.inserted(Person.class)).isEmpty();
      assertThat(diff.inserted(Object.class)).hasSize(2);
      assertThatIllegalArgumentException().isThrownBy(() -> diff.inserted(String.class));
    }
  }

  @Test
  void itFlushesAndGivesValuesAsTheAttributesHaveThem() {
    Team first = team(1);
    team(2);
    LocalDateTime noon = LocalDateTime.of(2020, 5, 6, 12, 0);
    person(
        5,
        each -> {
          each.grade = Level.GUEST;
          each.seen = noon;
          each.team = first;
        });
    try (Snapshot snapshot = unit.persister().snapshot()) {
      unit.em().getTransaction().begin();
      Person person = unit.em().find(Person.class, 5L);
      Attributes.set(person, "grade", Level.ADMIN);
      Attributes.set(person, "born", noon.toLocalDate());
      Attributes.set(person, "seen", noon.plusHours(1));
      Attributes.set(person, "active", true);
      Attributes.set(person, "motto", "onward");
      Attributes.set(person, "team", unit.em().find(Team.class, 2L));
      Address address = new Address();
      address.town = "Bath";
      Attributes.set(person, "address", address);

      Diff diff = snapshot.diff();

      assertThat(diff.changes(person))
          .containsOnly(
              entry("grade", new Change(Level.GUEST, Level.ADMIN)),
              entry("born", new Change(null, noon.toLocalDate())),
              entry("seen", new Change(noon, noon.plusHours(1))),
              entry("active", new Change(false, true)),
              entry("motto", new Change(null, "onward")),
              entry("address.town", new Change(null, "Bath")),
              entry("team", new Change(1L, 2L)));
      assertThat(diff.updated(Person.class)).containsExactly(person);
      assertThat(diff.changes(first)).isEmpty();
      assertThat(diff.toString())
          .contains("UPDATE Person [5]: ", "grade GUEST -> ADMIN", "team 1 -> 2");
      unit.em().getTransaction().commit();
    }
  }

  @Test
  void aCollectionIsAListUnderItsOwningAttribute() {
    Team first = team(1);
    team(2);
    Person person =
        person(
            5,
            each -> {
              each.follows.add(first);
              each.nicks.addAll(List.of("z", "a"));
            });
    try (Snapshot snapshot = unit.persister().snapshot()) {
      unit.sql(
          "INSERT INTO follows (person_id, team_id) VALUES (5, 2)",
          "UPDATE nicks SET nick = 'b' WHERE pos = 1",
          "UPDATE Person SET squad_id = 1");

      Diff diff = snapshot.diff();

      assertThat(diff.changes(person))
          .containsOnly(
              entry("follows", new Change(List.of(1L), List.of(1L, 2L))),
              entry("nicks", new Change(List.of("z", "a"), List.of("z", "b"))));
      assertThat(diff.changes(first))
          .containsOnly(entry("squad", new Change(List.of(), List.of(5L))));
      assertThat(diff.updated(Team.class)).extracting(team -> team.id).containsExactly(1L);
      assertThat(diff.toString()).contains("INSERT Person [5].follows: 2");
    }
  }

  @Test
  void aDiffWhoseEntitiesAreGoneSaysSo() {
    Diff diff;
    try (Snapshot snapshot = unit.persister().snapshot()) {
      team(1);
      diff = snapshot.diff();
    }

    assertThatThrownBy(() -> diff.inserted(Team.class))
        .isInstanceOf(GraphException.class)
        .hasMessageContaining("Team with id 1");
    assertThat(diff.inserted(Person.class)).isEmpty();
  }

  @Test
  void aLongValueIsShownWhereItDiffers() {
    String start = "x".repeat(100);
    person(5, each -> each.name = start + "old");
    try (Snapshot snapshot = unit.persister().snapshot()) {
      unit.sql("UPDATE Person SET name = '" + start + "new'");

      assertThat(snapshot.diff())
          .hasToString("UPDATE Person [5]: name '...xxxxxxxxxxold' -> '...xxxxxxxxxxnew'");
    }
  }

  @Test
  void aSubclassHasJustItsOwnRows() {
    Cat cat = new Cat();
    cat.id = 1L;
    Dog dog = new Dog();
    dog.id = 2L;
    unit.<Animal>given(cat, dog);
    try (Snapshot snapshot = unit.persister().snapshot()) {
      unit.sql(
          "UPDATE Animal SET name = 'Tom'",
          "UPDATE Cat SET lives = 8",
          "DELETE FROM Dog",
          "DELETE FROM Animal WHERE id = 2");

      Diff diff = snapshot.diff();

      assertThat(diff.updated(Animal.class)).singleElement().isInstanceOf(Cat.class);
      assertThat(diff.updated(Dog.class)).isEmpty();
      assertThat(diff.changes(cat)).containsOnlyKeys("name", "lives");
      assertThat(diff.deleted(Animal.class)).isEqualTo(diff.deleted(Dog.class)).containsExactly(2L);
      assertThat(diff.deleted(Cat.class)).isEmpty();
    }
  }

  @Test
  void theIdOfADeletedRowFindsItAfterTheRestore() {
    team(1);
    unit.sql(
        "INSERT INTO Seat (zone, place) VALUES ('a', 7)",
        "INSERT INTO Badge (team_id, kind) VALUES (1, 'gold')");
    try (Snapshot snapshot = unit.persister().snapshot()) {
      unit.sql("DELETE FROM Seat", "DELETE FROM Badge");
      Diff diff = snapshot.diff();
      snapshot.restore();

      assertThat(unit.em().find(Seat.class, diff.deleted(Seat.class).get(0)).id.zone)
          .isEqualTo("a");
      assertThat(diff.deleted(Badge.class))
          .singleElement()
          .isInstanceOfSatisfying(
              BadgeId.class, id -> assertThat(id.team + id.kind).isEqualTo("1gold"));
    }
  }

  @Test
  void aRowThatWasFlaggedSinceCountsAsDeleted() {
    unit.sql("INSERT INTO Memo (id, gone) VALUES (1, 0), (2, 1), (3, 1)");
    try (Snapshot snapshot = unit.persister().snapshot()) {
      unit.sql("UPDATE Memo SET gone = 1 - gone WHERE id < 3", "UPDATE Memo SET text = 'edited'");

      Diff diff = snapshot.diff();

      assertThat(diff.deleted(Memo.class)).containsExactly(1L);
      assertThat(diff.updated(Memo.class)).extracting(memo -> memo.id).containsExactly(2L);
      assertThat(diff.toString()).contains("DELETE Memo [1]");
    }
  }
}
