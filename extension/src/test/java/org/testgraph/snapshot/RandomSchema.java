package org.testgraph.snapshot;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.testgraph.testing.Database;
import org.testgraph.testing.Engine;

/** Random tables, rows and edits, all in plain SQL. Each table has a number in its first column. */
final class RandomSchema {
  private static final List<String> NAMES =
      List.of("plain", "Mixed Case", "select", "it's", "a;b--", "per%cent_", "why?");

  /** A column, with the values that an edit may give it. */
  private record Column(String sql, String definition, List<String> values) {}

  /** {@code keyWidth} is 0 for a table with no key. */
  record Table(String name, int keyWidth, List<Column> columns) {
    String sql() {
      return '"' + name + '"';
    }
  }

  final List<Table> tables = new ArrayList<>();
  final List<String> script = new ArrayList<>();
  private final Random random;
  private final Database database;
  private final List<String> constraints = new ArrayList<>();

  /** The seed also decides which types come first, so that a few seeds in a row cover them all. */
  RandomSchema(long seed, Database database) {
    this.random = new Random(seed * 7919);
    this.database = database;
    List<ColumnTypes.Type> all = ColumnTypes.all();
    Iterator<ColumnTypes.Type> types =
        LongStream.iterate(seed * 12, i -> i + 1)
            .mapToObj(i -> all.get((int) (i % all.size())))
            .iterator();
    List<String> names = new ArrayList<>(NAMES);
    Collections.shuffle(names, random);
    for (String name : names.subList(0, 4 + random.nextInt(2))) {
      tables.add(table(name, types));
    }
    tables.forEach(this::addKeys);
    for (Table table : tables) {
      run(
          "CREATE TABLE %s (%s)"
              .formatted(
                  table.sql(),
                  table.columns.stream()
                          .map(each -> each.sql + " " + each.definition)
                          .collect(Collectors.joining(", "))
                      + ", twice INT GENERATED ALWAYS AS (k0 * 2)"
                      + (Engine.is(Engine.POSTGRES) ? " STORED" : "")
                      + (table.keyWidth == 0 ? "" : ", PRIMARY KEY (" + key(table) + ")")));
      for (int row = 1; row <= 4; row++) {
        seed(table, row);
      }
    }
    constraints.forEach(this::run);
    addTriggers();
  }

  private Table table(String name, Iterator<ColumnTypes.Type> types) {
    Table table =
        new Table(name, tables.isEmpty() ? 1 : pick(List.of(0, 1, 1, 2)), new ArrayList<>());
    table.columns.add(new Column("k0", "INT NOT NULL", numbers(8)));
    if (table.keyWidth == 2) {
      table.columns.add(new Column("k1", "VARCHAR(3) NOT NULL", List.of("'k'")));
    }
    if (table.keyWidth > 0) {
      boolean text = random.nextBoolean();
      boolean nullable = random.nextInt(3) == 0 && !Engine.is(Engine.DERBY);
      table.columns.add(
          new Column(
              "u",
              (text ? "VARCHAR(4)" : "INT") + (nullable ? "" : " NOT NULL") + " UNIQUE",
              numbers(9).stream().map(each -> text ? "'u" + each + "'" : each).toList()));
    }
    for (int i = 0; i < 3; i++) {
      ColumnTypes.Type type = types.next();
      table.columns.add(
          new Column(
              "\"from " + i + '"',
              type.sql(),
              Stream.concat(type.values().stream(), Stream.of("NULL")).toList()));
    }
    return table;
  }

  /**
   * A NOT NULL key that closes a cycle never cascades. Otherwise one delete could empty all tables
   * of that cycle, and no INSERT could bring the first row back.
   */
  private void addKeys(Table table) {
    for (int i = random.nextInt(3); i > 0; i--) {
      Table parent = pick(tables.stream().filter(each -> each.keyWidth > 0).toList());
      boolean required =
          random.nextBoolean() && !(parent.name.equals(table.name) && Engine.isInnoDb());
      boolean upwards = tables.indexOf(parent) < tables.indexOf(table);
      String rule =
          pick(
              !required
                  ? List.of("NO ACTION", "SET NULL", "CASCADE")
                  : upwards ? List.of("NO ACTION", "CASCADE") : List.of("NO ACTION"));
      String columns = "f" + i + (parent.keyWidth == 2 ? ", g" + i : "");
      String nulls = required ? " NOT NULL" : "";
      table.columns.add(
          new Column(
              "f" + i,
              "INT" + nulls,
              Stream.concat(numbers(8).stream(), Stream.of("NULL").filter(each -> !required))
                  .toList()));
      if (parent.keyWidth == 2) {
        table.columns.add(new Column("g" + i, "VARCHAR(3)" + nulls, List.of("'k'")));
      }
      constraints.add(
          "ALTER TABLE %s ADD FOREIGN KEY (%s) REFERENCES %s (%s) ON DELETE %s"
              .formatted(table.sql(), columns, parent.sql(), key(parent), rule));
    }
  }

  private void seed(Table table, int row) {
    insert(
        table,
        column ->
            column.sql.matches("k0|u")
                ? column.values.get(table.keyWidth == 0 ? random.nextInt(2) : row - 1)
                : column.sql.matches("f\\d") ? pick(numbers(4)) : pick(column.values));
  }

  /** Each write of the first table is logged, and each insert into it is counted. */
  private void addTriggers() {
    if (random.nextInt(3) == 0) {
      return;
    }
    run("CREATE TABLE \"log\" (k0 INT NOT NULL)");
    run("CREATE TABLE \"tally\" (k0 INT NOT NULL PRIMARY KEY, n INT)");
    run("INSERT INTO \"tally\" VALUES (1, 0)");
    String watched = tables.get(0).sql();
    Triggers.after("INSERT", watched, "UPDATE \"tally\" SET n = n + 1").forEach(this::run);
    Triggers.after("UPDATE", watched, "INSERT INTO \"log\" VALUES (2)").forEach(this::run);
    Triggers.after("DELETE", watched, "INSERT INTO \"log\" VALUES (3)").forEach(this::run);
    tables.add(new Table("log", 0, List.of(new Column("k0", "", numbers(3)))));
    tables.add(new Table("tally", 1, List.of(new Column("k0", "", numbers(3)))));
  }

  /** The database refuses many of these statements, and takes the others. */
  void edit(int statements) {
    for (int i = 0; i < statements; i++) {
      Table table = pick(tables);
      String where = " WHERE k0 = " + pick(numbers(8));
      Column column = pick(table.columns);
      switch (random.nextInt(7)) {
        case 0, 1 -> insert(table, each -> pick(each.values));
        case 2 -> attempt("DELETE FROM " + table.sql() + where);
        case 3 -> swap(table);
        default ->
            attempt(
                "UPDATE "
                    + table.sql()
                    + " SET "
                    + column.sql
                    + " = "
                    + pick(column.values)
                    + where);
      }
    }
  }

  private void swap(Table table) {
    for (Column unique : table.columns.stream().filter(column -> column.sql.equals("u")).toList()) {
      String spare = unique.values.get(0).startsWith("'") ? "'tmp'" : "99";
      List<String> steps = List.of(pick(unique.values), pick(unique.values), spare);
      for (int[] step : new int[][] {{0, 2}, {1, 0}, {2, 1}}) {
        attempt(
            "UPDATE %s SET u = %s WHERE u = %s"
                .formatted(table.sql(), steps.get(step[1]), steps.get(step[0])));
      }
    }
  }

  private void insert(Table table, Function<Column, String> value) {
    attempt(
        "INSERT INTO %s (%s) VALUES (%s)"
            .formatted(
                table.sql(),
                table.columns.stream().map(Column::sql).collect(Collectors.joining(", ")),
                table.columns.stream().map(value).collect(Collectors.joining(", "))));
  }

  private void attempt(String sql) {
    if (database.changes(sql)) {
      script.add(sql);
    }
  }

  /** Derby forbids some mixes of delete rules, and such a key is left out. */
  private void run(String sql) {
    try {
      database.execute(sql);
      script.add(sql);
    } catch (IllegalStateException refused) {
      if (!"42915".equals(((SQLException) refused.getCause()).getSQLState())) {
        throw refused;
      }
    }
  }

  /** The rows of each table, each as the database's own text for its values. */
  Map<String, List<List<String>>> dump() {
    Map<String, List<List<String>>> dump = new TreeMap<>();
    try (Connection connection = database.connect();
        java.sql.Statement statement = connection.createStatement()) {
      if (Engine.isInnoDb()) {
        statement.execute("SET sql_mode = 'ANSI_QUOTES'");
      }
      for (Table table : tables) {
        List<List<String>> rows = new ArrayList<>();
        String columns =
            table.columns.stream().map(RandomSchema::asText).collect(Collectors.joining(", "));
        try (ResultSet result =
            statement.executeQuery(
                "SELECT "
                    + columns
                    + (table.name.equals("tally") ? ", n" : "")
                    + " FROM "
                    + table.sql())) {
          while (result.next()) {
            List<String> row = new ArrayList<>();
            for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
              String text = result.getString(i);
              row.add(text == null ? "null" : "'" + text + "'");
            }
            rows.add(row);
          }
        }
        rows.sort(Comparator.comparing(Object::toString));
        dump.put(table.name, rows);
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    return dump;
  }

  private static String asText(Column column) {
    String type = column.definition;
    if (Engine.isInnoDb()) {
      return (type.equals("FLOAT")
              ? "%s * 1e0"
              : type.matches("BIT.*|.*BINARY.*|BLOB|GEOMETRY|POINT") ? "HEX(%s)" : "CONCAT(%s)")
          .formatted(column.sql);
    }
    if (Engine.is(Engine.H2) && type.matches(".*BINARY.*|BLOB|JAVA_OBJECT")) {
      return "RAWTOHEX(CAST(" + column.sql + " AS VARBINARY))";
    }
    return Engine.is(Engine.DERBY) && type.equals("XML")
        ? "XMLSERIALIZE(" + column.sql + " AS CLOB)"
        : column.sql;
  }

  private static String key(Table table) {
    return table.keyWidth == 1 ? "k0" : "k0, k1";
  }

  private static List<String> numbers(int most) {
    return IntStream.rangeClosed(1, most).mapToObj(Integer::toString).toList();
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}
