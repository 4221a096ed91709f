package org.testgraph.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.testgraph.Plan;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.RandomModel.Feature;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** Holds {@code createReferrers} against the foreign keys that the database itself lists. */
class RandomReferrersTest {
  /** A foreign key, by its column that names the id. */
  private record Key(String table, String column, boolean refusesDelete) {}

  static LongStream seeds() {
    return RandomModelsTest.seeds();
  }

  @ParameterizedTest(name = "model {0}")
  @MethodSource("seeds")
  void eachKeyToTheEntityIsFilledOrReported(long seed, @TempDir Path folder) throws Exception {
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
    Object id = Attributes.get(entity, "id");
    String named = " = " + (id instanceof String ? "'" + id + "'" : id);

    Plan plan = unit.persister().createReferrers(entity);

    List<Key> filled = new ArrayList<>();
    for (Key key : keysTo(unit, type.name())) {
      boolean isReported =
          plan.blockers().stream()
              .anyMatch(
                  each ->
                      each.via()
                          .regionMatches(true, 0, key.table + ".", 0, key.table.length() + 1));
      if (!isReported && !isOwnTable(world.model, type, key)) {
        assertThat(unit.count(key.table + " WHERE " + key.column + named))
            .as("%s after %s", key, plan)
            .isPositive();
        filled.add(key);
      }
    }
    for (Key forgotten : filled.stream().filter(Key::refusesDelete).toList()) {
      // The rows that a statement for another key would find are not what holds the delete up.
      String others =
          filled.stream()
              .filter(
                  key -> key.table.equals(forgotten.table) && !key.column.equals(forgotten.column))
              .map(key -> " AND (%s IS NULL OR NOT %<s%s)".formatted(key.column, named))
              .collect(Collectors.joining());
      String itself = forgotten.table.equalsIgnoreCase(type.name()) ? " AND NOT id" + named : "";
      assertThat(
              unit.count(forgotten.table + " WHERE " + forgotten.column + named + others + itself))
          .as("the rows that a delete without %s leaves, after %s", forgotten, plan)
          .isPositive();
    }
  }

  /** The further tables of the entity itself refer to its first one. */
  private static boolean isOwnTable(RandomModel model, EntitySpec type, Key key) {
    return type.has(Feature.JOINED, Feature.SECONDARY_TABLE)
        && key.column.equalsIgnoreCase("id")
        && model.types().stream().noneMatch(other -> other.name().equalsIgnoreCase(key.table));
  }

  private static List<Key> keysTo(Unit unit, String table) throws SQLException {
    List<Key> keys = new ArrayList<>();
    try (Connection connection = unit.database().connect();
        ResultSet rows =
            connection
                .getMetaData()
                .getExportedKeys(
                    connection.getCatalog(),
                    connection.getSchema(),
                    Engine.current().fold(table))) {
      while (rows.next()) {
        if (rows.getString("PKCOLUMN_NAME").equalsIgnoreCase("id")) {
          int rule = rows.getInt("DELETE_RULE");
          keys.add(
              new Key(
                  rows.getString("FKTABLE_NAME"),
                  rows.getString("FKCOLUMN_NAME"),
                  rule == DatabaseMetaData.importedKeyNoAction
                      || rule == DatabaseMetaData.importedKeyRestrict));
        }
      }
    }
    return keys;
  }
}
