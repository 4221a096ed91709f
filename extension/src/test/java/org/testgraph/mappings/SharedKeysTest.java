package org.testgraph.mappings;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.ConstraintMode;
import jakarta.persistence.Entity;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.PrimaryKeyJoinColumn;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** The ways in which a one-to-one may share its primary key. */
class SharedKeysTest {
  @RegisterExtension static final Unit unit = new Unit(SharedKeysTest.class);

  @Entity(name = "Car")
  static class Car {
    @Id @GeneratedValue Long id;

    @OneToOne(mappedBy = "car", cascade = CascadeType.ALL, orphanRemoval = true)
    Engine engine;
  }

  @Entity(name = "Engine")
  static class Engine {
    @Id Long id;
    @MapsId @OneToOne Car car;
    String kind;

    @OneToMany(orphanRemoval = true)
    @JoinColumn(name = "engine_id")
    @OrderColumn
    List<Valve> valves = new ArrayList<>();
  }

  @Entity(name = "Valve")
  static class Valve {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "House")
  static class House {
    @Id @GeneratedValue Long id;

    @OneToOne
    @PrimaryKeyJoinColumn(foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
    Garden garden;
  }

  @Entity(name = "Garden")
  static class Garden {
    @Id Long id;
  }

  private static Car car(String kind) {
    Car car = new Car();
    car.engine = new Engine();
    car.engine.kind = kind;
    return car;
  }

  @Test
  void theDependentRowGoesAloneOrWithItsParent() {
    Car first = unit.given(car("a"));
    Car second = unit.given(car("b"));
    unit.persister().remove(first.engine);
    assertThat(unit.managed(first).engine).isNull();
    unit.persister().remove(unit.managed(second));
    assertThat(unit.count("Car")).isEqualTo(1);
    assertThat(unit.count("Engine")).isEqualTo(0);
  }

  @Test
  void mergeReplacesTheDependentRowAlthoughItsIdIsTheSame() {
    Car copy = unit.detached(unit.given(car("petrol")));
    copy.engine = new Engine();
    copy.engine.kind = "electric";
    assertThat(unit.persister().merge(copy).engine.kind).isEqualTo("electric");
    assertThat(unit.rows("SELECT car_id, kind FROM Engine")).containsExactly(copy.id + " electric");
  }

  @Test
  void aNullPartnerOnAPrimaryKeyJoinColumnMakesNoRow() {
    unit.database().dropForeignKeys("House");
    unit.persister().persist(new House());
    assertThat(unit.count("House")).isEqualTo(1);
    assertThat(unit.count("Garden")).isEqualTo(0);
  }

  @Test
  void aListThatHangsOnADerivedIdKeepsItsOtherMembers() {
    Car car = car("petrol");
    car.engine.valves.addAll(List.of(new Valve(), new Valve()));
    unit.given(car);

    unit.persister().remove(car.engine.valves.get(0));

    assertThat(unit.managed(car.engine).valves).hasSize(1);
    assertThat(unit.rows("SELECT valves_order FROM Valve")).containsExactly("0");
  }
}
