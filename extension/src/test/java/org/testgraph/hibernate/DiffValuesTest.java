package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.TableGenerator;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.hibernate.annotations.SoftDelete;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Diff;
import org.testgraph.Snapshot;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** A diff reads a column as Hibernate's own type would. */
class DiffValuesTest {
  @RegisterExtension
  static Unit unit = new Unit(DiffValuesTest.class).with("hibernate.jdbc.time_zone", "Asia/Tokyo");

  @Entity(name = "Reading")
  @SoftDelete
  static class Reading {
    @Id UUID id;
    Instant taken;
    LocalDateTime noted;
    Duration length;
    byte[] raw;
    Integer[] counts;

    @Column(precision = 9, scale = 2)
    BigDecimal amount;
  }

  @Entity(name = "Counted")
  static class Counted {
    @Id
    @GeneratedValue(strategy = GenerationType.TABLE, generator = "counter")
    @TableGenerator(
        name = "counter",
        table = "counters",
        pkColumnName = "what",
        valueColumnName = "reached")
    Long id;
  }

  @Test
  void valuesAreThoseOfALoadAndASoftDeleteCounts() {
    Reading reading = new Reading();
    reading.id = UUID.randomUUID();
    reading.taken = Instant.parse("2020-01-02T03:04:05Z");
    reading.noted = LocalDateTime.of(2020, 1, 2, 3, 4);
    reading.length = Duration.ofMinutes(3);
    reading.raw = new byte[] {1, -1};
    reading.counts = new Integer[] {1, null, 3};
    reading.amount = new BigDecimal("1.50");
    unit.skipJudging();
    try (Snapshot snapshot = unit.persister().snapshot()) {
      unit.given(reading);
      Map<String, Diff.Change> changes = snapshot.diff().changes(reading);

      assertThat(
              Stream.of("taken", "noted", "length", "raw", "amount")
                  .map(name -> changes.get(name).after()))
          .containsExactly(
              reading.taken, reading.noted, reading.length, reading.raw, reading.amount);
      if (!Engine.isInnoDb()) { // there an array is JSON
        assertThat(changes.get("counts").after()).isEqualTo(reading.counts);
      }
      try (Snapshot later = unit.persister().snapshot()) {
        unit.persister().remove(reading);
        assertThat(later.diff().deleted(Reading.class)).containsExactly(reading.id);
      }
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "mysql|mariadb")
  void aTimestampIsReadInTheSessionsZoneAndRestoredExactly() {
    try (Unit zoned =
        new Unit(DiffValuesTest.class).then("ALTER TABLE Reading MODIFY noted TIMESTAMP(6) NULL")) {
      zoned.jdbc().onLending("SET time_zone = '+05:00'");
      Reading reading = new Reading();
      reading.id = UUID.randomUUID();
      reading.noted = LocalDateTime.of(2020, 1, 2, 12, 0);
      zoned.given(reading);
      List<String> stored = zoned.rows("SELECT UNIX_TIMESTAMP(noted) FROM Reading");
      try (Snapshot snapshot = zoned.persister().snapshot()) {
        zoned.sql("UPDATE Reading SET noted = noted + INTERVAL 1 DAY");

        assertThat(snapshot.diff().changes(reading).get("noted"))
            .isEqualTo(new Diff.Change(reading.noted, reading.noted.plusDays(1)));
      }
      assertThat(zoned.rows("SELECT UNIX_TIMESTAMP(noted) FROM Reading")).isEqualTo(stored);
    }
  }

  @Test
  void aGeneratorsTableIsKnownFromTheMapping() {
    try (Snapshot snapshot = unit.persister().snapshot()) {
      unit.persister().create(Counted.class);
      List<String> counted = unit.rows("SELECT reached FROM counters");
      snapshot.restore();

      assertThat(unit.count("Counted")).isZero();
      assertThat(unit.rows("SELECT reached FROM counters")).isEqualTo(counted).isNotEmpty();
    }
  }
}
