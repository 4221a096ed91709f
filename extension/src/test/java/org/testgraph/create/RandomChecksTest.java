package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.testgraph.EntityPersister;
import org.testgraph.internal.sql.ConditionText;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Unit;

/** Seeded conditions over three numbers, with the database as the judge of what they mean. */
class RandomChecksTest {
  private static final List<String> COLUMNS = List.of("a", "b", "c");

  @Entity(name = "Trio")
  static class Trio {
    @Id Long id;
    int a;
    int b;
    int c;
  }

  private static String condition(Random random, int depth) {
    String column = COLUMNS.get(random.nextInt(3));
    int number = random.nextInt(7) - 1;
    return switch (random.nextInt(depth == 0 ? 4 : 11)) {
      case 0 -> column + List.of(" > ", " < ", " = ", " <> ").get(random.nextInt(4)) + number;
      case 1 -> column + " BETWEEN " + number + " AND " + (number + 2);
      case 2 -> column + " IN (" + number + ", " + (number + 3) + ")";
      case 3 ->
          column + List.of(" > ", " <= ").get(random.nextInt(2)) + COLUMNS.get(random.nextInt(3));
      case 4 -> "NOT (" + condition(random, depth - 1) + ")";
      case 5 -> "(" + condition(random, depth - 1) + ")";
      case 6 -> condition(random, depth - 1) + " OR " + condition(random, depth - 1);
      case 7 -> "CASE WHEN " + condition(random, depth - 1) + " THEN 1 ELSE 0 END = 1";
      default -> condition(random, depth - 1) + " AND " + condition(random, depth - 1);
    };
  }

  private static Unit withGrid() {
    return new Unit(RandomChecksTest.class)
        .migrated(
            "CREATE TABLE Trio (id BIGINT PRIMARY KEY, a INT NOT NULL, b INT NOT NULL, c INT NOT"
                + " NULL)",
            "CREATE TABLE Line (n INT)",
            "INSERT INTO Line VALUES (-2), (-1), (0), (1), (2), (3), (4), (5), (6), (7), (8)",
            "CREATE VIEW Grid AS SELECT x.n AS a, y.n AS b, z.n AS c FROM Line x, Line y, Line z");
  }

  @Test
  void thePartsOfAConditionHoldJustWhereItDoes() {
    int cut = 0;
    try (Unit unit = withGrid()) {
      for (int seed = 0; seed < 60; seed++) {
        String whole = condition(new Random(seed * 7919L), 3);
        List<ConditionText> parts = new ConditionText(whole).conjuncts();
        cut += parts.size() > 1 ? 1 : 0;

        assertThat(
                unit.count(
                    "Grid WHERE "
                        + parts.stream()
                            .map(part -> "(" + part.sql() + ")")
                            .collect(Collectors.joining(" AND "))))
            .as("%s as %s", whole, parts)
            .isEqualTo(unit.count("Grid WHERE " + whole));
      }
    }
    assertThat(cut).isGreaterThan(10);
  }

  @Test
  void createMeetsEachConditionThatSomeRowMeets() {
    int met = 0;
    try (Unit unit = withGrid()) {
      for (int seed = 0; seed < 40; seed++) {
        String check = condition(new Random(seed * 104_729L), 3);
        if (unit.count("Grid WHERE " + check) > 0) {
          unit.sql(
              "DELETE FROM Trio", "ALTER TABLE Trio ADD CONSTRAINT chance CHECK (" + check + ")");
          try (EntityManagerFactory factory =
                  Factories.open(
                      RandomChecksTest.class,
                      unit.jdbc().dataSource(),
                      Map.of("jakarta.persistence.schema-generation.database.action", "none"));
              EntityManager em = factory.createEntityManager()) {
            assertThatCode(() -> EntityPersister.of(em).create(Trio.class))
                .as(check)
                .doesNotThrowAnyException();
          }
          met += unit.count("Trio");
          unit.sql("ALTER TABLE Trio DROP CONSTRAINT chance");
        }
      }
    }
    assertThat(met).isGreaterThan(20);
  }
}
