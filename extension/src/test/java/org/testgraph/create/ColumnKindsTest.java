package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.validation.constraints.Future;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Unit;

/**
 * Columns whose types or partitions take just some of the values that their attributes can have.
 */
class ColumnKindsTest {
  enum Mood {
    SAD,
    GLAD
  }

  @Entity(name = "Item")
  static class Item {
    @Id Long id;
    String label;
    int amount;

    @Enumerated(EnumType.STRING)
    Mood mood;

    LocalDate seen;
  }

  @Entity(name = "Coupon")
  static class Coupon {
    @Id Long id;
    @Future Timestamp expires;
  }

  private static Unit unit(String columns, String rest, String... before) {
    Map<String, String> all =
        new TreeMap<>(
            Map.of("label", "VARCHAR(40)", "amount", "INT", "mood", "VARCHAR(9)", "seen", "DATE"));
    Stream.of(columns.split("; "))
        .filter(each -> !each.isEmpty())
        .forEach(each -> all.put(each.split(" ", 2)[0], each.split(" ", 2)[1]));
    String table =
        all.entrySet().stream()
            .map(each -> each.getKey() + " " + each.getValue())
            .collect(
                Collectors.joining(", ", "CREATE TABLE Item (id BIGINT NOT NULL, ", ") " + rest));
    return new Unit(ColumnKindsTest.class)
        .migrated(before)
        .then(table, "CREATE TABLE Coupon (id BIGINT PRIMARY KEY, expires TIMESTAMP NOT NULL)");
  }

  /** With this setting of the driver, PostgreSQL takes text for a column of any type. */
  private static void createUntyped(Unit unit, int count) {
    Map<String, Object> settings =
        Factories.withWeaving(
            Map.of(
                "jakarta.persistence.jdbc.url",
                unit.database().url() + "&stringtype=unspecified",
                "jakarta.persistence.validation.mode",
                "NONE"));
    try (EntityManagerFactory factory = Factories.open(ColumnKindsTest.class, settings);
        EntityManager em = factory.createEntityManager()) {
      EntityPersister.of(em).createAll(Item.class, count);
    }
    assertThat(unit.count("Item WHERE label IS NOT NULL")).isEqualTo(count);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "json",
        "jsonb UNIQUE",
        "xml",
        "inet UNIQUE",
        "cidr",
        "macaddr",
        "uuid UNIQUE",
        "daterange",
        "tsrange",
        "tstzrange",
        "int4range",
        "numrange",
        "datemultirange",
        "interval",
        "point",
        "date",
        "bigint"
      })
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres")
  void textSuitsTheTypeOfItsColumn(String type) {
    try (Unit unit = unit("label " + type + " NOT NULL", "")) {
      createUntyped(unit, 3);
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres")
  void enumTypesAndNestedDomainsAreMet() {
    try (Unit unit =
        unit(
            "label shade NOT NULL; mood cheer NOT NULL; amount dozens",
            "",
            "CREATE TYPE shade AS ENUM ('it''s dark', 'light')",
            "CREATE TYPE cheer AS ENUM ('GLAD')",
            "CREATE DOMAIN positive AS int CHECK (VALUE > 0)",
            "CREATE DOMAIN dozens AS positive CHECK (VALUE % 12 = 0)")) {
      createUntyped(unit, 2);
      assertThat(unit.rows("SELECT label, mood, amount FROM Item"))
          .containsOnly("it's dark GLAD 12");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "varchar(3) NOT NULL UNIQUE CHECK (label ~ '^[A-Z]{3}$')",
        "text NOT NULL CHECK (label ~* '^#[[:digit:]a-f]{6}$')",
        "text NOT NULL CHECK (label = ANY ('{up,down}'))",
        "jsonb NOT NULL CHECK (label ? 'n')",
        "text NOT NULL CHECK (CAST(label AS int) > 5)"
      })
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres")
  void checksInTheDialectOfPostgresAreMet(String column) {
    try (Unit unit = unit("label " + column, "")) {
      createUntyped(unit, 3);
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres")
  void aRowFindsAPartitionAtEachLevel() {
    try (Unit unit =
        unit("", "PARTITION BY LIST (label)")
            .then(
                "CREATE TABLE empty PARTITION OF Item FOR VALUES IN ('us') PARTITION BY RANGE"
                    + " (seen)",
                "CREATE TABLE eu PARTITION OF Item FOR VALUES IN ('eu') PARTITION BY RANGE (seen)",
                "CREATE TABLE may PARTITION OF eu FOR VALUES FROM ('2024-05-01') TO ('2024-06-01')"
                    + " PARTITION BY HASH (id)",
                "CREATE TABLE whole PARTITION OF may FOR VALUES WITH (MODULUS 1, REMAINDER 0)")) {
      unit.persister().createAll(Item.class, 2);
      assertThat(unit.count("whole")).isEqualTo(2);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'', PARTITION BY RANGE (amount), no partition",
    "label json, '', another type",
    "amount INT GENERATED ALWAYS AS IDENTITY, '', generates a column"
  })
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres")
  void whereNoValueCanHelpNoneIsAskedFor(String column, String rest, String reason) {
    try (Unit unit = unit(column, rest)) {
      assertThatThrownBy(() -> unit.persister().create(Item.class, item -> item.label = "{}"))
          .hasMessageContainingAll("No value of yours can help", reason)
          .hasMessageNotContainingAny("Set Item", "withRecipe");
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "h2|mysql|mariadb")
  void anEnumColumnGetsOneOfItsLabels() {
    try (Unit unit = unit("label ENUM('dark', 'light') NOT NULL; mood ENUM('GLAD') NOT NULL", "")) {
      unit.persister().create(Item.class);
      assertThat(unit.rows("SELECT label, mood FROM Item")).containsExactly("dark GLAD");
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "h2")
  void aDomainOfH2IsMet() {
    try (Unit unit = unit("amount plenty", "", "CREATE DOMAIN plenty AS INT CHECK (VALUE > 40)")) {
      assertThat(unit.persister().create(Item.class).amount).isEqualTo(41);
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "test.database", matches = "mysql|mariadb")
  void theRangesAndPartitionsOfMySqlAreMet() {
    try (Unit unit =
        unit(
                "amount TINYINT UNSIGNED NOT NULL; label VARCHAR(9) NOT NULL",
                "PARTITION BY LIST COLUMNS (label) (PARTITION eu VALUES IN ('de', 'fr'))")
            .then("CREATE UNIQUE INDEX each_once ON Item (amount, label)")) {
      unit.persister().createAll(Item.class, 200);
      unit.persister().create(Coupon.class);

      assertThat(unit.rows("SELECT MAX(amount) FROM Item")).containsExactly("200");
      assertThat(unit.count("Coupon WHERE expires > NOW()")).isEqualTo(1);
    }
  }
}
