package org.testgraph.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceException;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.testgraph.EntityPersister;
import org.testgraph.GraphException;
import org.testgraph.Snapshot;
import org.testgraph.testing.Database;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Unit;

/**
 * Constraints and triggers that stand in the way of a restore. PostgreSQL's user here may turn no
 * check off.
 */
class ObstaclesTest {
  @Entity(name = "Anchor")
  static class Anchor {
    @Id Long id;
  }

  private static void with(String schema, BiConsumer<Unit, Snapshot> test) {
    try (Unit unit = new Unit(ObstaclesTest.class).then(schema.split(";\n", -1))) {
      Database database = unit.database();
      if (!Engine.is(Engine.POSTGRES)) {
        test.accept(unit, unit.persister().snapshot());
        return;
      }
      try (EntityManagerFactory factory =
              Factories.open(
                  ObstaclesTest.class,
                  database.createUser(database.tables().toArray(String[]::new)));
          EntityManager em = factory.createEntityManager()) {
        test.accept(unit, EntityPersister.of(em).snapshot());
      }
    }
  }

  private static void assertRestores(String schema, String... edits) {
    with(
        schema,
        (unit, snapshot) -> {
          Map<String, List<String>> before = unit.database().dump();
          unit.sql(edits);
          assertThat(unit.database().dump()).isNotEqualTo(before);
          snapshot.restore();
          assertThat(unit.database().dump()).isEqualTo(before);
        });
  }

  @Test
  void partnersOfAOneToOneThatHaveSwapped() {
    assertRestores(
        """
        CREATE TABLE desk (id INT NOT NULL PRIMARY KEY);
        CREATE TABLE clerk (id INT NOT NULL PRIMARY KEY, desk INT NOT NULL UNIQUE REFERENCES desk (id));
        CREATE TABLE task (id INT NOT NULL PRIMARY KEY, clerk INT NOT NULL REFERENCES clerk (id));
        INSERT INTO desk VALUES (1), (2);
        INSERT INTO clerk VALUES (1, 1), (2, 2);
        INSERT INTO task VALUES (1, 1), (2, 2)\
        """,
        "INSERT INTO desk VALUES (3)",
        "UPDATE clerk SET desk = 3 WHERE id = 1",
        "UPDATE clerk SET desk = 1 WHERE id = 2",
        "UPDATE clerk SET desk = 2 WHERE id = 1",
        "DELETE FROM desk WHERE id = 3");
  }

  @Test
  void aNaturalKeyThatAnotherRowHasTakenOver() {
    assertRestores(
        """
        CREATE TABLE land (id INT NOT NULL PRIMARY KEY, code CHAR(2) NOT NULL UNIQUE);
        CREATE TABLE town (id INT NOT NULL PRIMARY KEY, land CHAR(2) NOT NULL REFERENCES land (code));
        INSERT INTO land VALUES (1, 'se');
        INSERT INTO town VALUES (1, 'se')\
        """,
        "DELETE FROM town",
        "DELETE FROM land",
        "INSERT INTO land VALUES (2, 'se')",
        "INSERT INTO town VALUES (1, 'se')");
  }

  @Test
  void aLongChainThatWasDeleted() {
    String rows =
        IntStream.range(1, 300)
            .mapToObj(id -> "INSERT INTO node VALUES (%d, %d)".formatted(id, id - 1))
            .collect(Collectors.joining(";\n"));
    assertRestores(
        "CREATE TABLE node (id INT NOT NULL PRIMARY KEY, up INT REFERENCES node (id));\n"
            + "INSERT INTO node VALUES (0, NULL);\n"
            + rows,
        "UPDATE node SET up = NULL",
        "DELETE FROM node");
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres")
  void aCycleOfNotNullKeysAndASwapUnderAnIndexOfExpressions() {
    assertRestores(
        """
        CREATE TABLE hen (id INT PRIMARY KEY, egg INT NOT NULL);
        CREATE TABLE egg (id INT PRIMARY KEY, hen INT NOT NULL REFERENCES hen ON DELETE CASCADE);
        CREATE TABLE login (id INT PRIMARY KEY, mail TEXT NOT NULL);
        CREATE UNIQUE INDEX ON login (lower(mail));
        INSERT INTO login VALUES (1, 'a'), (2, 'b');
        INSERT INTO hen VALUES (1, 1);
        INSERT INTO egg VALUES (1, 1);
        ALTER TABLE hen ADD FOREIGN KEY (egg) REFERENCES egg ON DELETE CASCADE\
        """,
        "DELETE FROM hen",
        "WITH h AS (INSERT INTO hen VALUES (2, 2)) INSERT INTO egg VALUES (2, 2)",
        "DELETE FROM login",
        "INSERT INTO login VALUES (1, 'B'), (2, 'A')");
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres")
  void partitionsInheritanceAndAQuoteInAName() {
    try (Unit unit =
        new Unit(ObstaclesTest.class)
            .then(
                "CREATE TABLE event (id INT PRIMARY KEY) PARTITION BY RANGE (id)",
                "CREATE TABLE low PARTITION OF event FOR VALUES FROM (0) TO (10)",
                "CREATE TABLE high PARTITION OF event DEFAULT",
                "CREATE TABLE \"a\"\"b\" (t INT REFERENCES event)",
                "CREATE TABLE heir () INHERITS (\"a\"\"b\")",
                "INSERT INTO event VALUES (1), (11)",
                "INSERT INTO \"a\"\"b\" VALUES (1)",
                "INSERT INTO heir VALUES (1)")) {
      Snapshot snapshot = unit.persister().snapshot();
      unit.sql("UPDATE event SET id = 2 WHERE id = 11", "UPDATE \"a\"\"b\" SET t = 2");
      snapshot.restore();

      assertThat(
              unit.rows(
                  "SELECT tableoid::regclass, id FROM event UNION ALL SELECT tableoid::regclass, t"
                      + " FROM \"a\"\"b\""))
          .containsExactlyInAnyOrder("low 1", "high 11", "\"a\"\"b\" 1", "heir 1");
    }
  }

  private static String stamping(String... events) {
    String function =
        "CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.stamp = 99; RETURN"
            + " NEW; END';\n";
    return "CREATE TABLE doc (id INT NOT NULL PRIMARY KEY, body INT, stamp INT);\n"
        + "INSERT INTO doc VALUES (1, 1, 1);\n"
        + (Engine.isInnoDb() ? "" : function)
        + Stream.of(events)
            .map(
                event ->
                    "CREATE TRIGGER on_%1$s BEFORE %1$s ON doc FOR EACH ROW ".formatted(event)
                        + (Engine.isInnoDb() ? "SET NEW.stamp = 99" : "EXECUTE FUNCTION stamp()"))
            .collect(Collectors.joining(";\n"));
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres|mysql|mariadb")
  void aTriggerThatStampsEachUpdate() {
    assertRestores(stamping("UPDATE"), "UPDATE doc SET body = 2");
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres|mysql|mariadb")
  void aValueThatCannotBePutBackIsNamedAndTheRestIsRestored() {
    with(
        stamping("UPDATE", "INSERT"),
        (unit, snapshot) -> {
          unit.sql("UPDATE doc SET body = 2", "INSERT INTO Anchor VALUES (1)");

          assertThatThrownBy(snapshot::restore)
              .isInstanceOf(PersistenceException.class)
              .hasMessageContaining("doc.stamp keeps another value");
          assertThat(unit.rows("SELECT * FROM doc")).containsExactly("1 1 99");
          assertThat(unit.count("Anchor")).isZero();
        });
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres")
  void aSuperuserGetsPastTriggersAndGetsTheConnectionsSettingsBack() {
    try (Unit unit =
        new Unit(ObstaclesTest.class)
            .then(stamping("UPDATE", "INSERT").split(";\n", -1))
            .then("CREATE TABLE moment AS SELECT now() AS at")) {
      Snapshot snapshot = unit.persister().snapshot();
      unit.sql("UPDATE doc SET body = 2");
      unit.inTransaction(
          () -> {
            unit.em().createNativeQuery("SET LOCAL TimeZone = 'Asia/Tokyo'").executeUpdate();
            assertThat(snapshot.diff().toString()).hasLineCount(1);
            snapshot.restore();
            assertThat(
                    unit.em()
                        .createNativeQuery(
                            "SELECT current_setting('TimeZone') ||"
                                + " current_setting('session_replication_role')")
                        .getSingleResult())
                .isEqualTo("Asia/Tokyoorigin");
          });

      assertThat(unit.rows("SELECT * FROM doc")).containsExactly("1 1 1");
    }
  }

  @Test
  @DisabledIfSystemProperty(
      named = "test.database",
      matches = "mysql|mariadb",
      disabledReason = "they have no such identity")
  void anIdentityThatIsAlwaysGenerated() {
    with(
        "CREATE TABLE ticket (id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, n INT);\n"
            + "INSERT INTO ticket (n) VALUES (1), (2)",
        (unit, snapshot) -> {
          unit.sql("DELETE FROM ticket WHERE n = 1", "UPDATE ticket SET n = 5");
          if (Engine.is(Engine.DERBY)) {
            assertThatThrownBy(snapshot::restore)
                .hasMessageContaining("TICKET.ID is GENERATED ALWAYS");
            assertThat(unit.rows("SELECT * FROM ticket")).containsExactly("2 2");
          } else {
            snapshot.restore();
            assertThat(unit.rows("SELECT * FROM ticket ORDER BY id")).containsExactly("1 1", "2 2");
          }
        });
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "mysql|mariadb")
  void anIdOfZeroAndAZeroDate() {
    assertRestores(
        """
        SET sql_mode = 'ANSI_QUOTES,NO_AUTO_VALUE_ON_ZERO';
        CREATE TABLE legacy (id INT AUTO_INCREMENT PRIMARY KEY, day DATE, made TIMESTAMP DEFAULT CURRENT_TIMESTAMP);
        INSERT INTO legacy VALUES (0, '0000-00-00', '2001-01-01')\
        """,
        "DELETE FROM legacy");
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres")
  void rowLevelSecurityIsRefused() {
    with(
        "CREATE TABLE secret (n INT);\nINSERT INTO secret VALUES (1)",
        (unit, snapshot) -> {
          unit.sql("ALTER TABLE secret ENABLE ROW LEVEL SECURITY");

          assertThatThrownBy(snapshot::restore)
              .isInstanceOf(GraphException.class)
              .hasMessageContaining("row-level security may hide rows of [secret]");
          assertThat(unit.count("secret")).isOne();
        });
  }
}
