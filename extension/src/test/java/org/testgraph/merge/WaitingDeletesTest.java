package org.testgraph.merge;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** The old Engine must wait for its successor, while some of what goes with it goes at once. */
class WaitingDeletesTest {
  @RegisterExtension static final Unit unit = new Unit(WaitingDeletesTest.class);

  @Entity(name = "Car")
  static class Car {
    @Id long id;

    @OneToOne(orphanRemoval = true)
    @JoinColumn(nullable = false)
    Engine engine;
  }

  @Entity(name = "Engine")
  static class Engine {
    @Id long id;

    @OneToOne(cascade = CascadeType.REMOVE, fetch = FetchType.LAZY)
    Kit kit;
  }

  @Entity(name = "Kit")
  static class Kit {
    @Id long id;
    @Version int version;

    @OneToMany(cascade = CascadeType.REMOVE)
    @JoinColumn(name = "kit_id")
    List<Bolt> bolts = new ArrayList<>();

    @ManyToMany List<Bolt> spares = new ArrayList<>();
  }

  @Entity(name = "Bolt")
  static class Bolt {
    @Id long id;
  }

  @Test
  void aRowThatWaitsKeepsTheVersionThatItsDeleteRepeats() {
    unit.sql(
        "INSERT INTO Kit (id, version) VALUES (1, 1)",
        "INSERT INTO Bolt (id, kit_id) VALUES (1, 1)",
        "INSERT INTO Kit_Bolt (kit_id, spares_id) VALUES (1, 1)",
        "INSERT INTO Engine (id, kit_id) VALUES (1, 1)",
        "INSERT INTO Car (id, engine_id) VALUES (1, 1)");
    Car car = new Car();
    car.id = 1;
    car.engine = new Engine();
    car.engine.id = 2;

    unit.persister().merge(car);

    assertThat(unit.rows("SELECT id FROM Engine")).containsExactly("2");
    assertThat(unit.count("Kit") + unit.count("Bolt")).isZero();
  }
}
