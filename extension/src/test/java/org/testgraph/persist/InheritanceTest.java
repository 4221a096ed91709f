package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.DELETE;
import static org.testgraph.Plan.Action.UNLINK;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PrimaryKeyJoinColumn;
import jakarta.persistence.SecondaryTable;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Plan;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

class InheritanceTest {
  @RegisterExtension static final Unit unit = new Unit(InheritanceTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Zoo")
  static class Zoo extends Base {
    @OneToMany(mappedBy = "zoo")
    List<Animal> animals = new ArrayList<>();

    @OneToMany(mappedBy = "zoo")
    List<Staff> staff = new ArrayList<>();

    @OneToMany(mappedBy = "zoo")
    List<Vehicle> vehicles = new ArrayList<>();
  }

  @Entity(name = "Animal")
  @Inheritance
  abstract static class Animal extends Base {
    @ManyToOne Zoo zoo;
  }

  @Entity(name = "Lion")
  static class Lion extends Animal {
    @ManyToOne Staff keeper;
  }

  @Entity(name = "Seal")
  static class Seal extends Animal {
    @ManyToOne Lion friend;
  }

  @Entity(name = "Staff")
  @Inheritance(strategy = InheritanceType.JOINED)
  abstract static class Staff extends Base {
    @Version int version;
    @ManyToOne Zoo zoo;
  }

  @Entity(name = "Vet")
  @PrimaryKeyJoinColumn(name = "vet_id")
  static class Vet extends Staff {
    @ManyToMany List<Animal> patients = new ArrayList<>();
  }

  @Entity(name = "Nurse")
  static class Nurse extends Staff {
    @ManyToOne(optional = false)
    @JoinColumn(name = "boss", nullable = false)
    Vet boss;

    @ManyToOne Animal pet;
  }

  @Entity(name = "Surgeon")
  @PrimaryKeyJoinColumn(name = "surgeon_id")
  static class Surgeon extends Vet {
    @ManyToOne Nurse assistant;
  }

  @Entity(name = "Vehicle")
  @Inheritance(strategy = InheritanceType.TABLE_PER_CLASS)
  abstract static class Vehicle extends Base {
    @ManyToOne Zoo zoo;
  }

  @Entity(name = "Van")
  static class Van extends Vehicle {}

  @Entity(name = "Cart")
  static class Cart extends Vehicle {}

  @Entity(name = "Kiosk")
  @SecondaryTable(name = "Permit", pkJoinColumns = @PrimaryKeyJoinColumn(name = "kiosk_id"))
  static class Kiosk extends Base {
    @ManyToOne
    @JoinColumn(table = "Permit", name = "zoo_id")
    Zoo zoo;

    @ManyToOne Vehicle supplier;
  }

  private final Zoo zoo = new Zoo();
  private final Lion lion = new Lion();
  private final Seal seal = new Seal();
  private final Surgeon surgeon = new Surgeon();
  private final Nurse nurse = new Nurse();
  private final Van van = new Van();
  private final Kiosk kiosk = new Kiosk();

  @BeforeEach
  void buildTheGraph() {
    zoo.animals.addAll(List.of(seal, lion));
    zoo.staff.addAll(List.of(nurse, surgeon));
    zoo.vehicles.addAll(List.of(van, new Cart()));
    lion.keeper = nurse;
    seal.friend = lion;
    nurse.boss = surgeon;
    nurse.pet = seal;
    surgeon.assistant = nurse;
    surgeon.patients.add(lion);
    kiosk.zoo = zoo;
    kiosk.supplier = van;
  }

  private void given(boolean managed) {
    unit.given(kiosk);
    if (managed) {
      Stream.of(kiosk, seal, nurse).forEach(unit::managed);
    }
  }

  @Test
  void eachStrategyIsSaved() {
    unit.persister().persist(kiosk);
    assertThat(
            unit.rows(
                "SELECT zoo_id FROM Animal UNION ALL SELECT zoo_id FROM Staff UNION ALL SELECT"
                    + " zoo_id FROM Van UNION ALL SELECT zoo_id FROM Cart UNION ALL SELECT zoo_id"
                    + " FROM Permit"))
        .hasSize(7)
        .containsOnly("" + zoo.id);
    assertThat(unit.rows("SELECT n.boss, s.assistant_id FROM Nurse n, Surgeon s"))
        .containsExactly(surgeon.id + " " + nurse.id);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void referrersOfEachStrategyAreNulled(boolean managed) {
    given(managed);
    Plan plan = unit.persister().remove(zoo);
    assertThat(plan.count(UNLINK, Object.class)).isEqualTo(7);
    assertThat(plan.count(UNLINK, Vet.class)).isEqualTo(1);
    assertThat(unit.rows("SELECT $version, zoo_id FROM Staff")).containsExactly("2 null", "2 null");
    // Hibernate deletes the row of a secondary table that its update leaves with nothing but nulls.
    assertThat(unit.rows("SELECT zoo_id FROM Permit"))
        .isEqualTo(managed && Provider.isHibernate() ? List.of() : List.of("null"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aReferenceFromASiblingSubclassIsFound(boolean managed) {
    given(managed);
    assertThat(unit.refused(() -> unit.persister().remove(surgeon)))
        .hasMessageContaining("Nurse.boss is required");
    assertThat(unit.persister().purge(surgeon).count(DELETE, Staff.class)).isEqualTo(2);
    assertThat(unit.count("Staff")).isEqualTo(0);
    unit.persister().removeAll(List.of(lion, van));
    assertThat(unit.rows("SELECT friend_id FROM Animal")).containsExactly("null");
    assertThat(unit.rows("SELECT supplier_id FROM Kiosk")).containsExactly("null");
  }

  @Test
  void anIdOnlyObjectOfTheSuperclassStandsForTheRealRow() {
    given(false);
    Vet stub = new Vet();
    stub.id = surgeon.id;
    Nurse second = new Nurse();
    second.boss = stub;
    assertThat(unit.persister().persist(second).boss).isInstanceOf(Surgeon.class);
    assertThat(unit.persister().purge(stub).count(DELETE, Surgeon.class)).isEqualTo(1);
  }

  @Test
  void anIdOfAnotherSubclassIsRefused() {
    given(false);
    Seal second = new Seal();
    second.friend = new Lion();
    second.friend.id = seal.id;
    assertThat(unit.refused(() -> unit.persister().persist(second)))
        .hasMessageContaining("is a Seal");
  }

  @Test
  void purgeAllTakesSubtypesAndLeavesSiblings() {
    given(false);
    assertThat(unit.persister().purgeAll(Lion.class).count(DELETE, Animal.class)).isEqualTo(1);
    assertThat(unit.persister().purgeAll(Vehicle.class).count(DELETE, Object.class)).isEqualTo(2);
    unit.persister().purgeAll(Object.class);
    assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
  }
}
