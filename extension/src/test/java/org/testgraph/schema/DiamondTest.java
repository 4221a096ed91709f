package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.OneToOne;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** A row that names the purged one twice: by a key that cascades, and by one that does not. */
@DisabledIfSystemProperty(
    named = "test.database",
    matches = "derby",
    disabledReason = "Derby allows no such schema")
class DiamondTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(DiamondTest.class)
          .migrated(
              "CREATE TABLE Kind (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Scan (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Ticket (id BIGINT PRIMARY KEY, scan_id BIGINT REFERENCES Scan (id),"
                  + " authorId BIGINT NOT NULL REFERENCES Kind (id), kindId BIGINT REFERENCES Kind"
                  + " (id) ON DELETE CASCADE)");

  @Entity(name = "Kind")
  static class Kind {
    @Id Long id;
  }

  @Entity(name = "Scan")
  static class Scan {
    @Id Long id;
  }

  @Entity(name = "Ticket")
  static class Ticket {
    @Id Long id;
    Long authorId;
    Long kindId;

    @OneToOne(cascade = CascadeType.ALL)
    Scan scan;
  }

  @Test
  void itGoesAsTheDatabaseWouldTakeIt() {
    unit.sql(
        "INSERT INTO Kind VALUES (1)",
        "INSERT INTO Scan VALUES (1), (2)",
        "INSERT INTO Ticket VALUES (1, 1, 1, 1), (2, 2, 1, NULL)");
    unit.persister().purgeAll(Kind.class);
    assertThat(unit.count("Ticket")).isEqualTo(0);
    assertThat(unit.rows("SELECT id FROM Scan")).containsExactly("1");
  }
}
