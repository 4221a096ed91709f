package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** A to-one whose join table is mapped in orm.xml loses its join row, and the entity stays. */
class XmlJoinTableTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(XmlJoinTableTest.class)
          .migrated(
              "CREATE TABLE Garage (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Car (id BIGINT PRIMARY KEY)",
              "CREATE TABLE parked (car_id BIGINT PRIMARY KEY REFERENCES Car (id), garage_id BIGINT"
                  + " NOT NULL REFERENCES Garage (id))");

  @Entity
  static class Garage {
    @Id Long id;
  }

  static class Car {
    Long id;
    Garage garage;
  }

  @Test
  void aPurgeTakesJustTheJoinRow() {
    unit.sql(
        "INSERT INTO Garage VALUES (1)",
        "INSERT INTO Car VALUES (1)",
        "INSERT INTO parked VALUES (1, 1)");
    unit.persister().purge(unit.em().find(Garage.class, 1L));
    assertThat(unit.count("Car")).isOne();
    assertThat(unit.count("parked")).isZero();
  }
}
