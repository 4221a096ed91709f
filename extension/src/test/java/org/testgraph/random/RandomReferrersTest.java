package org.testgraph.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.testgraph.Plan;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.SqlDelete.Step;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/**
 * Holds {@code createReferrers} against a hand-written delete, which runs once without each of its
 * statements.
 */
class RandomReferrersTest {

  static LongStream seeds() {
    return RandomModelsTest.seeds();
  }

  @ParameterizedTest(name = "model {0}")
  @MethodSource("seeds")
  void aDeleteFailsWithoutAnyOneOfItsStatements(long seed, @TempDir Path folder) throws Exception {
    RandomModel model = RandomModel.of(seed);
    try (ModelUnit world = new ModelUnit(model, folder)) {
      for (EntitySpec type : model.types()) {
        world.unit.reset();
        Flavour.current().reset(world.unit);
        try {
          check(world, type);
        } catch (AssertionError | RuntimeException e) {
          assumeFalse(
              String.valueOf(e.getMessage()).contains("while filter is enabled"),
              "Hibernate cannot add to a filtered bag of a many-to-many.");
          throw new AssertionError(type.name() + " of " + model, e);
        }
      }
    }
  }

  private static void check(ModelUnit world, EntitySpec type) throws SQLException {
    Unit unit = world.unit;
    Object entity = unit.persister().create(world.javaType(type));

    Plan plan = unit.persister().createReferrers(entity);

    String itself = "id = " + SqlDelete.literal(Attributes.get(entity, "id"));
    try (Connection connection = unit.database().connect();
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(false);
      try {
        List<Step> steps = new SqlDelete(world.model, connection, type, itself).steps;
        for (int i = 0; i < steps.size(); i++) {
          Step step = steps.get(i);
          boolean isReported = isReported(plan, step);
          if (step.isNeeded() && !isReported) {
            assertThat(stateAfter(statement, steps.subList(i + 1, steps.size())))
                .as("the state of a delete without %s, after %s", step, plan)
                .startsWith("23");
          }
          int changed = statement.executeUpdate(step.sql());
          assertThat(changed > 0 || isReported || step.mayFindNothing())
              .as("%s finds a row, after %s", step, plan)
              .isTrue();
        }
        try (ResultSet left =
            statement.executeQuery("SELECT 1 FROM " + type.name() + " WHERE " + itself)) {
          assertThat(left.next()).as("the row is left after the whole delete").isFalse();
        }
      } finally {
        connection.rollback();
      }
    }
  }

  /**
   * A blocker names a table that no entity maps, or a subclass that the step's last link has no
   * room for.
   */
  private static boolean isReported(Plan plan, Step step) {
    String table = step.table() + ".";
    return plan.blockers().stream()
        .anyMatch(
            each ->
                each.entityType() == Object.class
                    ? each.via().regionMatches(true, 0, table, 0, table.length())
                    : each.entityType().getSimpleName().equalsIgnoreCase(step.table())
                        && !step.way().isEmpty()
                        && each.via().endsWith("." + step.way().get(step.way().size() - 1)));
  }

  /** Runs the statements, takes them back, and returns the SQL state of the first failure. */
  private static String stateAfter(Statement statement, List<Step> steps) throws SQLException {
    Savepoint before = statement.getConnection().setSavepoint();
    try {
      for (Step step : steps) {
        statement.executeUpdate(step.sql());
      }
      return "no failure";
    } catch (SQLException refusal) {
      return refusal.getSQLState();
    } finally {
      statement.getConnection().rollback(before);
    }
  }
}
