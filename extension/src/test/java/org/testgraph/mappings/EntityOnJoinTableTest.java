package org.testgraph.mappings;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Plan;
import org.testgraph.testing.Unit;

/** The rows of a many-to-many's join table are also those of an entity. */
class EntityOnJoinTableTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(EntityOnJoinTableTest.class)
          .migrated(
              "CREATE TABLE Singer (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Choir (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Seat ($id, choir BIGINT REFERENCES Choir (id), singer BIGINT REFERENCES"
                  + " Singer (id))");

  @Entity(name = "Singer")
  static class Singer {
    @Id Long id;
  }

  @Entity(name = "Choir")
  static class Choir {
    @Id Long id;

    @ManyToMany
    @JoinTable(
        name = "Seat",
        joinColumns = @JoinColumn(name = "choir"),
        inverseJoinColumns = @JoinColumn(name = "singer"))
    Set<Singer> singers = new HashSet<>();
  }

  @Entity(name = "Seat")
  static class Seat {
    @Id Long id;
    Long choir;
    Long singer;
  }

  @ParameterizedTest
  @ValueSource(classes = {Singer.class, Choir.class})
  void theyAreInThePlanAndLeaveTheContextAndTheCache(Class<?> end) {
    unit.sql(
        "INSERT INTO Singer VALUES (1), (2)",
        "INSERT INTO Choir VALUES (1), (2)",
        "INSERT INTO Seat VALUES (1, 1, 1), (2, 2, 2)");
    unit.warmCache();
    Seat seat = unit.em().find(Seat.class, 1L);

    Plan plan = unit.persister().remove(unit.em().find(end, 1L));

    assertThat(plan.count(Plan.Action.DELETE, Seat.class)).isOne();
    assertThat(unit.em().contains(seat)).isFalse();
    assertThat(unit.rows("SELECT id FROM Seat")).containsExactly("2");
  }
}
