package org.testgraph.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import jakarta.persistence.Cacheable;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.PrePersist;
import jakarta.persistence.PreRemove;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.TableGenerator;
import jakarta.persistence.Version;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.testgraph.GraphException;
import org.testgraph.Snapshot;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** What a snapshot covers, what it leaves behind in the provider, and what it refuses. */
class SnapshotTest {
  private static int callbacks;

  @Entity(name = "Account")
  @Cacheable
  static class Account {
    @Id
    @GeneratedValue(strategy = GenerationType.TABLE, generator = "counter")
    @TableGenerator(
        name = "counter",
        table = "counters",
        pkColumnName = "what",
        valueColumnName = "reached")
    Long id;

    @Version Integer version;
    String name;

    @PrePersist
    @PreUpdate
    @PreRemove
    void count() {
      callbacks++;
    }
  }

  private static Unit seeded(String... schema) {
    return new Unit(SnapshotTest.class)
        .then("INSERT INTO Account (id, version, name) VALUES (-1, 1, 'seeded')")
        .then(schema);
  }

  private static List<String> names(Unit unit) {
    return unit.rows("SELECT name FROM Account ORDER BY id");
  }

  @Test
  void theContextAndTheCachesFollowAndNoCallbackRuns() {
    try (Unit unit = seeded();
        Snapshot snapshot = unit.persister().snapshot()) {
      for (int round = 0; round < 2; round++) {
        Account edited = unit.em().find(Account.class, -1L);
        unit.inTransaction(() -> Attributes.set(edited, "name", "edited"));
        Account made = unit.persister().create(Account.class);
        unit.warmCache();
        unit.em().persist(new Account());
        callbacks = 0;

        snapshot.restore();

        assertThat(callbacks).isZero();
        assertThat(names(unit)).containsExactly("seeded");
        assertThat(unit.em().contains(edited)).isFalse();
        assertThat(unit.factory().getCache().contains(Account.class, -1L)).isFalse();
        assertThat(unit.em().find(Account.class, made.id)).isNull();
        assertThat(unit.em().find(Account.class, -1L).name).isEqualTo("seeded");
      }
    }
  }

  @Test
  void itWritesOnlyTheRowsThatDiffer() {
    try (Unit unit = seeded("INSERT INTO Account (id, version, name) VALUES (-2, 1, 'other')");
        Snapshot snapshot = unit.persister().snapshot()) {
      unit.sql("UPDATE Account SET name = 'edited' WHERE id = -2");

      assertThat(unit.jdbc().record(snapshot::restore))
          .filteredOn(sql -> sql.matches("(INSERT|UPDATE|DELETE).*"))
          .singleElement()
          .asString()
          .contains("UPDATE", "WHERE");
      assertThat(unit.jdbc().record(snapshot::restore))
          .noneMatch(sql -> sql.matches("(INSERT|UPDATE|DELETE).*"));
    }
  }

  @Test
  void itLeavesBookkeepingAndExcludedTablesAlone() {
    List<String> alone =
        List.of("flyway_schema_history", "DATABASECHANGELOG", "qrtz_locks", "big_one");
    try (Unit unit =
        seeded("CREATE TABLE outbox (n INT)")
            .with("testgraph.snapshot.exclude", "QRTZ_*, big_one")) {
      alone.forEach(table -> unit.sql("CREATE TABLE " + table + " (n INT)"));
      Snapshot snapshot = unit.persister().snapshot();
      Stream.concat(alone.stream(), Stream.of("outbox"))
          .forEach(table -> unit.sql("INSERT INTO " + table + " VALUES (1)"));
      unit.persister().create(Account.class);
      List<String> counted = unit.rows("SELECT reached FROM counters");

      assertThat(snapshot.diff().toString().toLowerCase(Locale.ROOT))
          .contains("insert outbox: n 1")
          .hasLineCount(2);
      snapshot.close();

      assertThat(unit.count("outbox")).isZero();
      assertThat(alone).allMatch(table -> unit.count(table) == 1);
      assertThat(unit.rows("SELECT reached FROM counters")).isEqualTo(counted);
    }
  }

  @Test
  void aRowInAnExcludedTableIsNeitherCascadedToNorLeftDangling() {
    try (Unit unit =
        seeded("CREATE TABLE history (account BIGINT REFERENCES Account (id) ON DELETE CASCADE)")
            .with("testgraph.snapshot.exclude", "history")) {
      Snapshot snapshot = unit.persister().snapshot();
      unit.sql(
          "INSERT INTO Account (id, version, name) VALUES (7, 1, 'new')",
          "INSERT INTO history VALUES (7)");

      assertThatThrownBy(snapshot::close)
          .isInstanceOf(PersistenceException.class)
          .hasMessageFindingMatch("(?i)history refers to it");
      assertThat(unit.count("history")).isOne();

      unit.sql("DELETE FROM history");
      snapshot.close();
      assertThat(names(unit)).containsExactly("seeded");
    }
  }

  @Test
  void tooManyRowsAreRefusedBeforeAnyIsRead() {
    try (Unit unit =
        seeded("CREATE TABLE wide (n INT)", "INSERT INTO wide VALUES (1), (2), (3)")
            .with("testgraph.max-entities", "3")) {
      List<String> statements =
          unit.jdbc()
              .record(
                  () ->
                      assertThat(unit.refused(unit.persister()::snapshot))
                          .hasMessageFindingMatch(
                              "(?i)4 rows, 3 of them in wide.*testgraph.snapshot.exclude"));

      assertThat(statements)
          .filteredOn(sql -> sql.toLowerCase(Locale.ROOT).contains("wide"))
          .singleElement()
          .asString()
          .contains("COUNT(*)");
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres")
  void aHundredThousandRowsOfFourColumnsFitIn64Megabytes() {
    try (Unit unit =
        seeded(
            "CREATE TABLE big AS SELECT n AS id, md5(n::text) AS name, now() AS at,"
                + " gen_random_uuid() AS token FROM generate_series(1, 100000) n")) {
      long before = heapInUse();
      try (Snapshot snapshot = unit.persister().snapshot()) {
        assertThat(heapInUse() - before).isBetween(1L << 20, 64L << 20);
        unit.sql("DELETE FROM big WHERE id = 7");
        snapshot.restore();
        assertThat(unit.count("big")).isEqualTo(100_000);
      }
    }
  }

  private static long heapInUse() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  @Test
  void aRestoreJoinsTheCallersTransactionAndSeesLaterCommits() {
    try (Unit unit = seeded();
        Snapshot snapshot = unit.persister().snapshot()) {
      unit.em().getTransaction().begin();
      unit.em().createNativeQuery("SELECT COUNT(*) FROM Account").getSingleResult();
      unit.sql("UPDATE Account SET name = 'edited'");

      snapshot.restore();
      unit.em().getTransaction().setRollbackOnly();
      assertThatThrownBy(snapshot::restore)
          .isInstanceOf(GraphException.class)
          .hasMessageContaining("Roll back");
      assertThat(unit.em().createNativeQuery("SELECT name FROM Account").getSingleResult())
          .isEqualTo("seeded");
      unit.em().getTransaction().rollback();

      assertThat(names(unit)).containsExactly("edited");
    }
  }

  @Test
  void itOutlivesItsEntityManagerButNotItsOwnClose() {
    try (Unit unit = seeded()) {
      Snapshot snapshot = unit.persister().snapshot();
      unit.persister().create(Account.class);
      unit.em().close();

      snapshot.close();
      assertThat(names(unit)).containsExactly("seeded");

      unit.sql("DELETE FROM Account");
      snapshot.close();
      assertThat(names(unit)).isEmpty();
      assertThatThrownBy(snapshot::restore)
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("closed");
    }
  }

  @Test
  void aTransactionThatWasLeftOpenIsNamed() throws SQLException {
    try (Unit unit = seeded();
        Snapshot snapshot = unit.persister().snapshot();
        Connection left = unit.database().connect();
        java.sql.Statement sql = left.createStatement()) {
      unit.sql("UPDATE Account SET name = 'edited'");
      left.setAutoCommit(false);
      sql.execute("UPDATE Account SET name = 'locked'");

      assertThatThrownBy(snapshot::restore)
          .isInstanceOf(PersistenceException.class)
          .hasMessageContaining("left a transaction open");

      left.rollback();
      snapshot.restore();
      assertThat(names(unit)).containsExactly("seeded");
    }
  }

  @Test
  void aConnectionThatLeadsElsewhereIsRefused() {
    assumeFalse(
        Engine.is(Engine.DERBY) || Engine.isInnoDb(),
        "the harness has no second schema to switch to");
    try (Unit unit =
        seeded("CREATE TABLE \"tenant\".Account (id BIGINT, version INT, name VARCHAR(9))")
            .withSchema("tenant")) {
      Snapshot snapshot = unit.persister().snapshot();
      unit.em().close();
      unit.jdbc()
          .onLending(Engine.is(Engine.H2) ? "SET SCHEMA \"tenant\"" : "SET search_path = tenant");

      assertThatThrownBy(snapshot::restore)
          .isInstanceOf(GraphException.class)
          .hasMessageContaining("another database or schema");
      assertThat(unit.count("\"tenant\".Account")).isZero();
    }
  }
}
