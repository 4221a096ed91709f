package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/** A checkpoint never leaves a newer row in silence, even where the mapped id cannot name it. */
class InexactIdsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(InexactIdsTest.class)
          .migrated(
              "CREATE TABLE Route (origin VARCHAR(9) NOT NULL, goal VARCHAR(9) NOT NULL, PRIMARY"
                  + " KEY (origin, goal))",
              "CREATE TABLE Entry (id BIGINT, tenant INTEGER)",
              "CREATE TABLE Grade (id DOUBLE PRECISION NOT NULL PRIMARY KEY)",
              "CREATE TABLE Outcome (id VARCHAR(9) PRIMARY KEY)",
              "CREATE TABLE Vehicle (id BIGINT PRIMARY KEY, DTYPE VARCHAR(9))");

  @Embeddable
  static class Ends implements Serializable {
    private static final long serialVersionUID = 1L;
    String origin;
    String goal;

    @Override
    public boolean equals(Object other) {
      return other instanceof Ends ends && origin.equals(ends.origin) && goal.equals(ends.goal);
    }

    @Override
    public int hashCode() {
      return Objects.hash(origin, goal);
    }
  }

  @Entity(name = "Route")
  static class Route {
    @EmbeddedId Ends ends;
  }

  @Entity(name = "Entry")
  static class Entry {
    @Id Long id;
  }

  @Entity(name = "Grade")
  static class Grade {
    @Id Float id;
  }

  enum Verdict {
    GOOD,
    BAD
  }

  @Entity(name = "Outcome")
  static class Outcome {
    @Id
    @Enumerated(EnumType.STRING)
    Verdict id;
  }

  @Entity(name = "Late")
  static class Late {
    @Id Long id;
  }

  @Entity(name = "Vehicle")
  static class Vehicle {
    @Id Long id;
  }

  @Entity(name = "Van")
  static class Van extends Vehicle {}

  @BeforeEach
  void judgeByRowsAlone() {
    unit.skipJudging();
  }

  @Test
  void keysThatReadAlikeAreTwo() {
    unit.sql("INSERT INTO Route VALUES ('a, b', 'c')");
    Fixture fixture = unit.persister().checkpoint();
    unit.sql("INSERT INTO Route VALUES ('a', 'b, c')");

    fixture.close();

    assertThat(unit.rows("SELECT goal FROM Route")).containsExactly("c");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "Entry; 1, 2; tenant = 2",
        "Entry; NULL, 2; tenant = 2",
        "Grade; 0.12345678912; id < 1"
      })
  void itDeletesWhatItCanAndTellsOfTheRest(String table, String values, String newer) {
    unit.sql(
        "INSERT INTO Entry VALUES (1, 1), (NULL, 1)", "INSERT INTO Outcome VALUES ('RETIRED')");
    Map<String, List<String>> before = unit.database().dump();
    Fixture fixture = unit.persister().checkpoint();
    unit.sql(
        "INSERT INTO Route VALUES ('a', 'b')",
        "INSERT INTO Outcome VALUES ('GOOD')",
        "INSERT INTO %s VALUES (%s)".formatted(table, values));

    assertThatThrownBy(fixture::close)
        .isInstanceOf(GraphException.class)
        .hasMessageContainingAll(table, "still have newer rows");

    assertThat(unit.count("Route")).isZero();
    unit.sql("DELETE FROM %s WHERE %s".formatted(table, newer));
    fixture.close();
    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void aNewerRowWhoseIdIsNotInItsEnumIsDeletedOrToldOf() {
    unit.sql("INSERT INTO Outcome VALUES ('RETIRED')");
    Fixture fixture = unit.persister().checkpoint();
    unit.sql("DELETE FROM Outcome", "INSERT INTO Outcome VALUES ('ODD')");

    if (Provider.isHibernate()) {
      assertThatThrownBy(fixture::close).hasMessageContainingAll("Outcome", "unreadable");
    } else {
      fixture.close(); // EclipseLink's keys hold the column's own value
      assertThat(unit.count("Outcome")).isZero();
    }
  }

  @Test
  void aNewerRowOfAClassThatTheUnitLacksIsRefused() {
    Fixture fixture = unit.persister().checkpoint();
    unit.sql("INSERT INTO Vehicle VALUES (1, 'Bus')");

    assertThat(unit.refused(fixture::close)).hasMessageContaining("discriminator 'Bus'");
  }

  @Test
  void itTellsOfRowsInATableThatItCouldNotNote() {
    try (Unit other = new Unit(InexactIdsTest.class).then("DROP TABLE Late")) {
      Fixture fixture = other.persister().checkpoint();
      other.sql("CREATE TABLE Late (id BIGINT PRIMARY KEY)", "INSERT INTO Late VALUES (1)");

      assertThatThrownBy(fixture::close)
          .isInstanceOf(GraphException.class)
          .hasMessageContaining("Late");
    }
  }
}
