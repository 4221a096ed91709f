package org.testgraph.snapshot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.testgraph.Diff;
import org.testgraph.EntityPersister;
import org.testgraph.Snapshot;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Unit;

/** Seeded random schemas and edits. {@code -Drandom.schemas} sets how many. */
class RandomSchemasTest {
  private static final Pattern LINE = Pattern.compile("(INSERT|UPDATE|DELETE) (.*?): .*");

  /** A unit needs an entity. */
  @Entity(name = "Anchor")
  static class Anchor {
    @Id Long id;
  }

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("random.schemas", 6));
  }

  private static Unit unit() {
    return new Unit(RandomSchemasTest.class).then(ColumnTypes.definitions().toArray(String[]::new));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachTableIsAsItWas(long seed) {
    try (Unit unit = unit()) {
      editAndRestore(new RandomSchema(seed, unit.database()), unit.em());
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @EnabledIfSystemProperty(named = "test.database", matches = "postgres")
  void alsoForAUserWhoMayNotTurnChecksOff(long seed) {
    try (Unit unit = unit()) {
      RandomSchema schema = new RandomSchema(seed, unit.database());
      Map<String, Object> user =
          unit.database().createUser(unit.database().tables().toArray(String[]::new));
      try (EntityManagerFactory factory = Factories.open(RandomSchemasTest.class, user);
          EntityManager em = factory.createEntityManager()) {
        editAndRestore(schema, em);
      }
    }
  }

  private static void editAndRestore(RandomSchema schema, EntityManager em) {
    Map<String, List<List<String>>> before = schema.dump();
    Snapshot snapshot = EntityPersister.of(em).snapshot();
    int setUp = schema.script.size();
    for (int statements : List.of(4, 25, 120)) {
      schema.script.subList(setUp, schema.script.size()).clear();
      schema.edit(statements);
      String script = String.join(";\n", schema.script);
      List<String> expected = reference(schema, before, schema.dump());

      Diff diff = snapshot.diff();
      assertThatCode(snapshot::restore).as(script).doesNotThrowAnyException();

      assertThat(schema.dump()).as(script).isEqualTo(before);
      assertShows(diff, expected, script);
      assertThat(snapshot.diff().isEmpty()).isTrue();
    }
  }

  private static void assertShows(Diff diff, List<String> expected, String script) {
    List<String> shown =
        diff.toString()
            .lines()
            .map(LINE::matcher)
            .filter(Matcher::matches)
            .map(
                line ->
                    line.group(1)
                        + " "
                        + line.group(2).replace("mixed case", "Mixed Case")) // MySQL folds it
            .toList();
    assertThat(diff.isEmpty()).as(script).isEqualTo(expected.isEmpty());
    if (expected.size() <= 50) {
      assertThat(shown).as(script).containsExactlyInAnyOrderElementsOf(expected);
    } else {
      assertThat(diff.toString()).as(script).endsWith("and " + (expected.size() - 50) + " more");
      assertThat(shown).hasSize(50).isSubsetOf(expected);
    }
  }

  /** A verb and a table for each row that differs. */
  private static List<String> reference(
      RandomSchema schema,
      Map<String, List<List<String>>> before,
      Map<String, List<List<String>>> after) {
    List<String> lines = new ArrayList<>();
    for (RandomSchema.Table table : schema.tables) {
      List<List<String>> gone = new ArrayList<>(before.get(table.name()));
      List<List<String>> added = new ArrayList<>(after.get(table.name()));
      added.removeIf(gone::remove);
      for (List<String> row : added) {
        boolean updated =
            table.keyWidth() > 0 && gone.removeIf(old -> old.get(0).equals(row.get(0)));
        lines.add((updated ? "UPDATE " : "INSERT ") + table.name());
      }
      gone.forEach(row -> lines.add("DELETE " + table.name()));
    }
    return lines;
  }

  @Test
  void aFaultAtAnyStatementChangesNothingAndASecondTryWorks() {
    try (Unit unit = unit()) {
      RandomSchema schema = new RandomSchema(Long.getLong("random.schemas", 6), unit.database());
      Map<String, List<List<String>>> before = schema.dump();
      Snapshot snapshot = unit.persister().snapshot();
      schema.edit(30);
      Map<String, List<List<String>>> edited = schema.dump();
      Throwable[] thrown = {null};
      int successes = 0;

      // The rows stay edited, so each try gets one statement further.
      while (unit.jdbc()
          .failAfter(successes++, () -> thrown[0] = catchThrowable(snapshot::restore))) {
        assertThat(thrown[0]).hasStackTraceContaining("injected fault");
        assertThat(schema.dump()).isEqualTo(edited);
      }

      assertThat(successes).isGreaterThan(10);
      assertThat(thrown[0]).isNull();
      assertThat(schema.dump()).isEqualTo(before).isNotEqualTo(edited);
    }
  }
}
