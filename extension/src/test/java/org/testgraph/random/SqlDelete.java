package org.testgraph.random;

import static java.util.stream.Collectors.joining;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.RandomModel.Kind;
import org.testgraph.random.RandomModel.Link;
import org.testgraph.random.RandomModel.Option;
import org.testgraph.testing.Engine;

/**
 * The SQL that a careful developer would write to delete one row and all that goes with it: one
 * statement for each way by which a foreign key leads to that row. It goes by the model and the
 * database's own list of keys, and asks TestGraph nothing.
 */
final class SqlDelete {
  /**
   * One statement.
   *
   * @param way the links from the first row to the rows that this statement changes
   * @param isNeeded whether a later statement would hit a foreign key, if this one had rows and
   *     were left out
   * @param mayFindNothing whether the table is a further one of an older entity, which need not
   *     have a row there
   */
  record Step(
      List<String> way, String table, String sql, boolean isNeeded, boolean mayFindNothing) {}

  /**
   * A foreign key; {@code columns} has the name of each of its columns by the column that it refers
   * to.
   */
  private record Key(String table, Map<String, String> columns, boolean refusesDelete) {}

  final List<Step> steps = new ArrayList<>();
  private final RandomModel model;
  private final Connection connection;
  private final Map<EntitySpec, List<Key>> keys = new HashMap<>();
  private final Set<List<Object>> doomed = new HashSet<>();

  /**
   * Writes the statements for the rows that are there now, of which {@code condition} picks the
   * first.
   */
  SqlDelete(RandomModel model, Connection connection, EntitySpec type, String condition)
      throws SQLException {
    this.model = model;
    this.connection = connection;
    delete(
        type,
        read(type.name(), type.keyColumns(""), condition),
        List.of(),
        /* isNeeded= */ false,
        /* isOlder= */ true);
  }

  /**
   * {@code isOlder} says that the rows were there before {@code createReferrers}, which leaves
   * their own attributes alone.
   */
  private void delete(
      EntitySpec type,
      List<List<String>> found,
      List<String> way,
      boolean isNeeded,
      boolean isOlder)
      throws SQLException {
    List<List<String>> rows = found.stream().filter(row -> doomed.add(List.of(type, row))).toList();
    if (rows.isEmpty() && !found.isEmpty()) {
      return;
    }
    for (Key key : keysTo(type)) {
      List<String> columns = type.keyColumns("").stream().map(key.columns::get).toList();
      String condition = anyOf(columns, rows);
      Link link = linkOf(key);
      if (link != null && way.contains(link.name())) {
        continue;
      }
      if (link == null) {
        boolean isOwn =
            key.table.equalsIgnoreCase(type.name() + "Sub")
                || key.table.equalsIgnoreCase(type.name() + "More");
        boolean mayFindNothing = isOwn && isOlder;
        steps.add(
            new Step(
                way,
                key.table,
                "DELETE FROM %s WHERE %s".formatted(key.table, condition),
                key.refusesDelete && !mayFindNothing,
                mayFindNothing));
      } else if (takesReferrer(link)) {
        EntitySpec referrer = link.referrer();
        delete(
            referrer,
            read(key.table, referrer.keyColumns(""), condition),
            then(way, link),
            key.refusesDelete,
            /* isOlder= */ false);
      } else {
        String nulls = columns.stream().map(column -> column + " = NULL").collect(joining(", "));
        add(
            then(way, link),
            key.table,
            "UPDATE %s SET %s WHERE %s".formatted(key.table, nulls, condition),
            key.refusesDelete);
      }
    }
    String own = anyOf(type.keyColumns(""), rows);
    add(way, type.name(), "DELETE FROM %s WHERE %s".formatted(type.name(), own), isNeeded);
    for (Link link : model.linksOf(type)) {
      if (link.kind() == Kind.ONE_TO_ONE
          && link.is(Option.CASCADES)
          && !way.contains(link.name())) {
        List<List<String>> targets =
            read(
                type.name(),
                link.columns(),
                "(%s) AND %s IS NOT NULL".formatted(own, link.columns().get(0)));
        if (!targets.isEmpty() || !isOlder) {
          delete(link.target(), targets, then(way, link), /* isNeeded= */ false, isOlder);
        }
      }
    }
  }

  private static boolean takesReferrer(Link link) {
    return link.kind() == Kind.ONE_TO_MANY
        ? link.is(Option.CASCADES)
        : Stream.of(
                Option.REQUIRED,
                Option.RULE_CASCADE,
                Option.INVERSE_CASCADES,
                Option.CASCADES_BY_DDL)
            .anyMatch(link::is);
  }

  private void add(List<String> way, String table, String sql, boolean isNeeded) {
    steps.add(new Step(way, table, sql, isNeeded, /* mayFindNothing= */ false));
  }

  private static List<String> then(List<String> way, Link link) {
    return Stream.concat(way.stream(), Stream.of(link.name())).toList();
  }

  /** Null for a key in a table that is no entity's first one. */
  private Link linkOf(Key key) {
    return model.links().stream()
        .filter(link -> link.referrer().name().equalsIgnoreCase(key.table))
        .filter(link -> link.columns().contains(key.columns.get("id")))
        .findAny()
        .orElse(null);
  }

  private static String anyOf(List<String> columns, List<List<String>> rows) {
    return rows.isEmpty()
        ? "1 = 0"
        : rows.stream()
            .map(
                row ->
                    IntStream.range(0, columns.size())
                        .mapToObj(i -> columns.get(i) + " = " + row.get(i))
                        .collect(joining(" AND ")))
            .collect(joining(" OR "));
  }

  /** The values of each row, as SQL. */
  private List<List<String>> read(String table, List<String> columns, String condition)
      throws SQLException {
    List<List<String>> rows = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet result =
            statement.executeQuery(
                "SELECT %s FROM %s WHERE %s"
                    .formatted(String.join(", ", columns), table, condition))) {
      while (result.next()) {
        List<String> row = new ArrayList<>();
        for (int i = 1; i <= columns.size(); i++) {
          row.add(literal(result.getObject(i)));
        }
        rows.add(row);
      }
    }
    return rows;
  }

  static String literal(Object value) {
    return value instanceof String ? "'" + value + "'" : value.toString();
  }

  private List<Key> keysTo(EntitySpec type) throws SQLException {
    if (!keys.containsKey(type)) {
      Map<List<String>, Key> byName = new LinkedHashMap<>();
      try (ResultSet rows =
          connection
              .getMetaData()
              .getExportedKeys(
                  connection.getCatalog(),
                  connection.getSchema(),
                  Engine.current().fold(type.name()))) {
        while (rows.next()) {
          String table = rows.getString("FKTABLE_NAME");
          int rule = rows.getInt("DELETE_RULE");
          boolean refuses =
              rule == DatabaseMetaData.importedKeyNoAction
                  || rule == DatabaseMetaData.importedKeyRestrict;
          byName
              .computeIfAbsent(
                  List.of(table, rows.getString("FK_NAME")),
                  name -> new Key(table, new HashMap<>(), refuses))
              .columns
              .put(
                  rows.getString("PKCOLUMN_NAME").toLowerCase(Locale.ROOT),
                  rows.getString("FKCOLUMN_NAME").toLowerCase(Locale.ROOT));
        }
      }
      keys.put(type, byName.values().stream().distinct().toList());
    }
    return keys.get(type);
  }
}
