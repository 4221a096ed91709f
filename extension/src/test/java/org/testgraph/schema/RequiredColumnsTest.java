package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.Plan.Action.DELETE;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.PreRemoveHook;
import org.testgraph.RemoveAction;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.NotOnHibernate;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/**
 * Join columns that are NOT NULL in the database alone, and required links whose columns are not.
 */
class RequiredColumnsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(RequiredColumnsTest.class)
          .withSchema("ANNEX")
          .migrated(
              "CREATE TABLE Kind ($id, name VARCHAR(9))",
              "CREATE TABLE Pet ($id, name VARCHAR(9), kind_id BIGINT NOT NULL REFERENCES Kind"
                  + " (id))",
              // Its name fits the other's as a pattern, and its column may be null.
              "CREATE TABLE Old_Pet ($id, name VARCHAR(9), kind_id BIGINT NOT NULL REFERENCES Kind"
                  + " (id))",
              "CREATE TABLE OldXPet ($id, name VARCHAR(9), kind_id BIGINT REFERENCES Kind (id))",
              "CREATE TABLE \"ANNEX\".\"Odd Pet\" ($id, name VARCHAR(9), \"Kind Id\" BIGINT NOT"
                  + " NULL)",
              "CREATE TABLE Animal ($id, name VARCHAR(9), DTYPE VARCHAR(31))",
              "CREATE TABLE Dog (id BIGINT PRIMARY KEY REFERENCES Animal (id), kind_id BIGINT NOT"
                  + " NULL REFERENCES Kind (id))",
              "CREATE TABLE Cage ($id, name VARCHAR(9), kind_id BIGINT NOT NULL REFERENCES Kind"
                  + " (id))",
              "CREATE TABLE Shelf (aisle INT NOT NULL, place INT NOT NULL, PRIMARY KEY (aisle,"
                  + " place))",
              "CREATE TABLE Box ($id, name VARCHAR(9), aisle INT NOT NULL, place INT NOT NULL,"
                  + " FOREIGN KEY (aisle, place) REFERENCES Shelf (aisle, place))",
              "CREATE TABLE Tin ($id, name VARCHAR(9), aisle INT NOT NULL, place INT, FOREIGN KEY"
                  + " (aisle, place) REFERENCES Shelf (aisle, place))",
              "CREATE TABLE Basket ($id, name VARCHAR(9))",
              "CREATE TABLE Item ($id, name VARCHAR(9), basket_id BIGINT NOT NULL REFERENCES Basket"
                  + " (id), place INT NOT NULL)",
              "CREATE TABLE Stop (basket_id BIGINT NOT NULL REFERENCES Basket (id), kind_id BIGINT"
                  + " NOT NULL REFERENCES Kind (id))",
              "CREATE TABLE Stray ($id, name VARCHAR(9), kind_id BIGINT DEFAULT 7 NOT NULL"
                  + " REFERENCES Kind (id))",
              "CREATE TABLE Dept ($id, name VARCHAR(9), boss_id BIGINT)",
              "CREATE TABLE Emp ($id, name VARCHAR(9), dept_id BIGINT NOT NULL REFERENCES Dept"
                  + " (id))",
              "ALTER TABLE Dept ADD FOREIGN KEY (boss_id) REFERENCES Emp (id)",
              "CREATE TABLE Hen ($id, name VARCHAR(9), version INT, egg_id BIGINT)",
              "CREATE TABLE Egg ($id, name VARCHAR(9), hen_id BIGINT NOT NULL REFERENCES Hen (id))",
              "ALTER TABLE Hen ADD FOREIGN KEY (egg_id) REFERENCES Egg (id)");

  @MappedSuperclass
  abstract static class Base {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    String name;
  }

  @Entity(name = "Kind")
  @EntityListeners(PreRemoveHook.class)
  static class Kind extends Base {
    @OneToMany(mappedBy = "kind")
    List<Pet> pets = new ArrayList<>();
  }

  @Entity(name = "Pet")
  static class Pet extends Base {
    @ManyToOne Kind kind;
  }

  @Entity(name = "Old_Pet")
  static class OldPet extends Base {
    @ManyToOne Kind kind;
  }

  @Entity(name = "OldXPet")
  static class LoosePet extends Base {
    @ManyToOne Kind kind;
  }

  @Entity(name = "OddPet")
  @Table(schema = "ANNEX", name = "\"Odd Pet\"")
  static class OddPet extends Base {
    @ManyToOne
    @JoinColumn(name = "\"Kind Id\"")
    Kind kind;
  }

  @Entity(name = "Animal")
  @Inheritance(strategy = InheritanceType.JOINED)
  static class Animal extends Base {}

  @Entity(name = "Dog")
  static class Dog extends Animal {
    @ManyToOne Kind kind;
  }

  @Embeddable
  static class Label {
    @ManyToOne
    @JoinColumn(name = "kind_id")
    Kind kind;
  }

  @Entity(name = "Cage")
  static class Cage extends Base {
    @Embedded Label label;
  }

  @Entity(name = "Shelf")
  @IdClass(ShelfId.class)
  static class Shelf {
    @Id Integer aisle;
    @Id Integer place;
  }

  @Entity(name = "Box")
  static class Box extends Base {
    @ManyToOne
    @JoinColumn(name = "aisle", referencedColumnName = "aisle")
    @JoinColumn(name = "place", referencedColumnName = "place")
    Shelf shelf;
  }

  @Entity(name = "Tin")
  static class Tin extends Base {
    Integer aisle;
    Integer place;

    @ManyToOne
    @JoinColumn(
        name = "AISLE",
        referencedColumnName = "aisle",
        insertable = false,
        updatable = false)
    @JoinColumn(
        name = "PLACE",
        referencedColumnName = "place",
        insertable = false,
        updatable = false)
    Shelf shelf;
  }

  @Entity(name = "Basket")
  static class Basket extends Base {
    @OneToMany
    @JoinColumn(name = "basket_id")
    @OrderColumn(name = "place")
    List<Item> items = new ArrayList<>();

    @ElementCollection
    @CollectionTable(name = "Stop", joinColumns = @JoinColumn(name = "basket_id"))
    List<Label> stops = new ArrayList<>();
  }

  @Entity(name = "Item")
  static class Item extends Base {}

  @Entity(name = "Stray")
  static class Stray extends Base {
    @ManyToOne
    @JoinColumn(name = "kind_id", insertable = false)
    Kind kind;
  }

  @Entity(name = "Dept")
  static class Dept extends Base {
    @ManyToOne Emp boss;
  }

  @Entity(name = "Emp")
  static class Emp extends Base {
    @ManyToOne Dept dept;
  }

  @Entity(name = "Hen")
  static class Hen extends Base {
    @Version int version;

    @ManyToOne(optional = false)
    @JoinColumn(nullable = false)
    Egg egg;
  }

  @Entity(name = "Egg")
  static class Egg extends Base {
    @ManyToOne(optional = false)
    Hen hen;
  }

  static Stream<Class<?>> referrers() {
    return Stream.of(Pet.class, OldPet.class, OddPet.class, Dog.class, Cage.class, Box.class);
  }

  private Object targetOf(Object referrer) {
    return referrer instanceof Box box
        ? box.shelf
        : referrer instanceof Cage cage ? cage.label.kind : Attributes.get(referrer, "kind");
  }

  @ParameterizedTest
  @MethodSource("referrers")
  void createMakesTheTargetAndRemoveIsBlockedAndPurgeTakesBoth(Class<?> type) {
    Object target = targetOf(unit.persister().create(type));
    unit.em().clear();
    assertThat(unit.blocked(target, false))
        .singleElement()
        .satisfies(blocker -> assertThat(blocker.reason()).contains("is required. Use purge"));
    assertThat(unit.persister().purge(target).count(DELETE, type)).isEqualTo(1);
    assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
  }

  @ParameterizedTest
  @MethodSource("referrers")
  void persistRefusesANullBeforeAnyWrite(Class<?> type) throws Exception {
    Object entity = type.getDeclaredConstructor().newInstance();
    assertThat(unit.refused(() -> unit.persister().persist(entity)))
        .hasMessageContaining("is required, and is null");
  }

  @Test
  void aTableWithALikeNameKeepsItsOwnFacts() {
    LoosePet pet = new LoosePet();
    pet.kind = new Kind();
    unit.persister().remove(unit.given(pet).kind);
    assertThat(unit.rows("SELECT kind_id FROM OldXPet")).containsExactly("null");
  }

  @Test
  void theHookIsBlocked() {
    Pet pet = unit.persister().create(Pet.class);
    unit.em().getTransaction().begin();
    assertThatThrownBy(() -> unit.em().remove(pet.kind)).isInstanceOf(RemoveBlockedException.class);
    unit.em().getTransaction().rollback();
  }

  @Test
  void theRuleSetNullIsRefused() {
    Pet pet = unit.persister().create(Pet.class);
    assertThat(
            unit.refused(
                () ->
                    unit.persister()
                        .onRemove(Pet.class, "kind", RemoveAction.SET_NULL)
                        .remove(pet.kind)))
        .hasMessageContaining("SET_NULL cannot apply");
  }

  @Test
  void mergeDoesNotDropAMemberThatItWouldHaveToUnlink() {
    Kind kind = unit.detached(unit.persister().create(Pet.class).kind, "pets");
    kind.pets.clear();
    assertThat(unit.refused(() -> unit.persister().merge(kind)))
        .hasMessageContaining("Pet.kind is required, and they were dropped");
  }

  @Test
  void aKeyInBasicAttributesLosesJustTheColumnThatMayBeNull() {
    Shelf shelf = unit.persister().create(Shelf.class);
    Tin loaded = new Tin();
    Tin unloaded = new Tin();
    loaded.shelf = shelf;
    unloaded.shelf = shelf;
    unit.given(loaded, unloaded);
    unit.managed(loaded);
    unit.persister().remove(shelf);
    assertThat(unit.rows("SELECT aisle, place FROM Tin"))
        .containsExactly(shelf.aisle + " null", shelf.aisle + " null");
  }

  @Test
  @NotOnHibernate("a member is inserted without its key unless the mapping requires that")
  void theMembersOfAOneWayListAreInsertedWithTheirHolderAndGoWithIt() {
    Basket basket = new Basket();
    basket.items.addAll(List.of(new Item(), new Item()));
    unit.given(basket);
    assertThat(unit.rows("SELECT basket_id, place FROM Item ORDER BY id"))
        .containsExactly(basket.id + " 0", basket.id + " 1");
    unit.persister().remove(basket.items.get(0));
    assertThat(unit.rows("SELECT place FROM Item")).containsExactly("0");
    assertThat(unit.blocked(basket, false)).hasSize(1);
    unit.persister().purge(basket);
    assertThat(unit.count("Item")).isEqualTo(0);
  }

  @Test
  void aMemberOfAOneWayListNeedsAHolder() {
    assertThat(unit.refused(() -> unit.persister().persist(new Item())))
        .hasMessageContaining("the join column of Basket.items is required");
    if (Provider.isHibernate()) {
      assertThat(unit.refused(() -> unit.persister().create(Item.class)))
          .hasMessageContaining("Give its @JoinColumn nullable = false");
      return;
    }
    unit.persister().create(Item.class);
    assertThat(unit.count("Item i JOIN Basket b ON b.id = i.basket_id")).isEqualTo(1);
  }

  @Test
  void aReferenceInAnElementIsRequired() {
    Basket basket = new Basket();
    basket.stops.add(new Label());
    assertThat(unit.refused(() -> unit.persister().persist(basket)))
        .hasMessageContaining("Basket.stops.kind is required");
    unit.persister().create(Basket.class, made -> made.stops.add(new Label()));
    assertThat(unit.count("Stop s JOIN Kind k ON k.id = s.kind_id")).isEqualTo(1);
  }

  @Test
  void aColumnThatTheInsertLeavesOutGetsItsDefault() {
    unit.sql("INSERT INTO Kind (id) VALUES (7)");
    unit.persister().reload(unit.persister().persist(new Stray()));
    assertThat(unit.rows("SELECT kind_id FROM Stray")).containsExactly("7");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCycleIsCutWhereTheColumnMayBeNull(boolean fromTheNullableEnd) {
    Dept dept = new Dept();
    dept.boss = new Emp();
    dept.boss.dept = dept;
    Hen hen = new Hen();
    hen.egg = new Egg();
    hen.egg.hen = hen;
    if (Provider.isHibernate()) { // which inserts no row without a link that its mapping requires
      assertThat(unit.refused(() -> unit.persister().persist(hen)))
          .hasMessageContaining("in a cycle of required links");
      unit.persister().persist(fromTheNullableEnd ? dept : dept.boss);
      assertThat(unit.count("Dept d JOIN Emp e ON e.id = d.boss_id AND e.dept_id = d.id"))
          .isEqualTo(1);
      return;
    }
    List<Object> roots = fromTheNullableEnd ? List.of(dept, hen) : List.of(dept.boss, hen.egg);
    unit.persister().persistAll(roots);
    assertThat(unit.count("Dept d JOIN Emp e ON e.id = d.boss_id AND e.dept_id = d.id"))
        .isEqualTo(1);
    assertThat(
            unit.rows(
                "SELECT h.$version FROM Hen h JOIN Egg e ON e.id = h.egg_id AND e.hen_id = h.id"))
        .containsExactly("1");
    unit.judge();
    if (fromTheNullableEnd) {
      unit.em().clear();
    }
    unit.persister().purgeAll(Object.class);
    assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
  }
}
