package org.testgraph.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Diff;
import org.testgraph.Diff.Change;
import org.testgraph.Snapshot;
import org.testgraph.testing.Unit;

/** Further mappings, each as a diff must read it. */
class DiffShapesTest {
  @RegisterExtension
  static Unit unit =
      new Unit(DiffShapesTest.class)
          .withSchema("COURT")
          .migrated(
              "CREATE TABLE Vehicle (id BIGINT PRIMARY KEY, DTYPE VARCHAR(31), plate VARCHAR(9) NOT"
                  + " NULL UNIQUE, decks INT)",
              "CREATE TABLE stops (vehicle BIGINT REFERENCES Vehicle (id), town VARCHAR(9), minutes"
                  + " INT)",
              "CREATE TABLE fares (vehicle BIGINT REFERENCES Vehicle (id), kind VARCHAR(9), cents"
                  + " INT)",
              "CREATE TABLE Ring (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Square (id BIGINT PRIMARY KEY)",
              "CREATE TABLE \"COURT\".\"Odd Fine\" (id BIGINT PRIMARY KEY, plate VARCHAR(9)"
                  + " REFERENCES $own.Vehicle (plate))",
              "CREATE TABLE \"COURT\".unmapped (n INT)");

  @Embeddable
  static class Stop {
    String town;
    int minutes;
  }

  @Entity(name = "Vehicle")
  static class Vehicle {
    @Id Long id;

    @Column(unique = true, nullable = false)
    String plate;

    @ElementCollection
    @CollectionTable(name = "stops", joinColumns = @JoinColumn(name = "vehicle"))
    List<Stop> stops = new ArrayList<>();

    @ElementCollection
    @CollectionTable(name = "fares", joinColumns = @JoinColumn(name = "vehicle"))
    @MapKeyColumn(name = "kind")
    @Column(name = "cents")
    Map<String, Integer> fares = new HashMap<>();
  }

  @Entity(name = "Bus")
  static class Bus extends Vehicle {
    Integer decks;
  }

  @Entity(name = "Fine")
  @Table(name = "\"Odd Fine\"", schema = "COURT")
  static class Fine {
    @Id Long id;

    @ManyToOne
    @JoinColumn(name = "plate", referencedColumnName = "plate")
    Vehicle vehicle;
  }

  @Entity(name = "Shape")
  @Inheritance(strategy = InheritanceType.TABLE_PER_CLASS)
  abstract static class Shape {
    @Id Long id;
  }

  @Entity(name = "Ring")
  static class Ring extends Shape {}

  @Entity(name = "Square")
  static class Square extends Shape {}

  private static final String VEHICLES =
      "INSERT INTO Vehicle (id, DTYPE, plate) VALUES (1, 'Vehicle', 'a'), (2, 'Bus', 'b')";

  @Test
  void aDeletedRowHasTheTypeOfItsDiscriminatorOrOfItsTable() {
    unit.sql(VEHICLES);
    unit.sql("INSERT INTO Ring (id) VALUES (1)", "INSERT INTO Square (id) VALUES (2)");
    try (Snapshot snapshot = unit.persister().snapshot()) {
      unit.sql(
          "DELETE FROM Vehicle",
          "DELETE FROM Ring",
          "DELETE FROM Square",
          "INSERT INTO Square (id) VALUES (3)");

      Diff diff = snapshot.diff();

      assertThat(diff.deleted(Vehicle.class)).containsExactly(1L, 2L);
      assertThat(diff.deleted(Bus.class)).containsExactly(2L);
      assertThat(diff.deleted(Shape.class)).containsExactly(1L, 2L);
      assertThat(diff.deleted(Ring.class)).containsExactly(1L);
      assertThat(diff.inserted(Shape.class)).singleElement().isInstanceOf(Square.class);
      assertThat(diff.inserted(Ring.class)).isEmpty();
    }
  }

  @Test
  void aReferenceHasTheChangesOfItsEmbeddablesAndItsMap() {
    unit.sql(VEHICLES);
    try (Snapshot snapshot = unit.persister().snapshot()) {
      unit.sql(
          "INSERT INTO stops (vehicle, town, minutes) VALUES (2, 'Bath', 5)",
          "INSERT INTO fares (vehicle, kind, cents) VALUES (2, 'day', 400)",
          "UPDATE Vehicle SET decks = 2 WHERE id = 2");

      assertThat(snapshot.diff().changes(unit.em().getReference(Vehicle.class, 2L)))
          .containsOnly(
              entry("decks", new Change(null, 2)),
              entry("stops", new Change(List.of(), List.of(Map.of("town", "Bath", "minutes", 5)))),
              entry("fares", new Change(List.of(), List.of(Map.entry("day", 400)))));
    }
  }

  @Test
  void aLinkByANaturalKeyIsItsTargetsIdAndAnotherSchemaIsCovered() {
    unit.sql(VEHICLES);
    unit.sql("INSERT INTO \"COURT\".\"Odd Fine\" (id, plate) VALUES (1, 'a')");
    try (Snapshot snapshot = unit.persister().snapshot()) {
      unit.sql(
          "UPDATE \"COURT\".\"Odd Fine\" SET plate = 'b'",
          "INSERT INTO \"COURT\".unmapped VALUES (1)");

      Diff diff = snapshot.diff();

      assertThat(diff.changes(diff.updated(Fine.class).get(0)))
          .containsOnly(entry("vehicle", new Change(1L, 2L)));
    }
    assertThat(unit.rows("SELECT plate FROM \"COURT\".\"Odd Fine\"")).containsExactly("a");
    assertThat(unit.count("\"COURT\".unmapped")).isZero();
  }
}
