package org.testgraph.internal.sql;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.Fact;
import org.testgraph.internal.store.Store;

/**
 * Has the database judge its CHECK constraints on rows as they would be without some links. It
 * selects from a copy of the table in which those columns are null, so no dialect is parsed.
 *
 * @param lost foreign keys in one table; just the constraints that name the last one count
 */
record CheckTrial(Store store, Database database, List<Association> lost) {
  private static final Fact<String, Boolean> RUNS = new Fact<>();

  Set<Row> failing(List<Row> referrers, boolean onlyOnNulls) {
    Catalog catalog = database.catalog();
    Association last = lost.get(lost.size() - 1);
    Key id = last.tableFromReferrer().owner().columns();
    Set<Row> failing = new HashSet<>();
    for (String check : catalog.checks(id.table()).values()) {
      // A provider would take these signs for parameters, and a trigger may mend the row.
      if (names(check, store.schema().nullable(last))
          && (!onlyOnNulls || ConditionText.ofCheck(check).isOnlyAboutNulls())
          && !check.matches("(?s).*[?#].*")
          && !catalog.hasTrigger(id.table(), "UPDATE")) {
        Map<EntityType, List<String>> named = new HashMap<>();
        Function<Row, List<String>> attributes =
            row -> named.computeIfAbsent(row.type(), type -> attributesIn(check, type));
        List<Row> asStored =
            referrers.stream().filter(row -> !isEdited(row, attributes.apply(row))).toList();
        judge(id, ConditionText.ofCheck(check).sql(), asStored, failing);
      }
    }
    return failing;
  }

  private void judge(Key id, String check, List<Row> rows, Set<Row> failing) {
    Catalog catalog = database.catalog();
    String copy =
        "SELECT %s FROM (SELECT %s FROM %s"
            .formatted(String.join(", ", id.sql("")), columns(id.table()), id.table().sql());
    String refused = ") t WHERE NOT (" + check + ")";
    if (!catalog.remember(
        RUNS, copy + refused, () -> catalog.canRun("SELECT * FROM (" + copy + refused + ") u"))) {
      return;
    }
    for (List<Row> chunk : Statement.chunks(rows)) {
      Statement sql = new Statement(database, copy + " WHERE ").in(id, "", Row.keys(chunk));
      for (Object[] values : sql.add(refused).query(0)) {
        EntityType type = chunk.get(0).type();
        failing.add(new Row(type, requireNonNull(database.key(type, values, 0))));
      }
    }
  }

  /** NULLIF gives a null of the column's own type. */
  private String columns(Table table) {
    List<Column> mapped =
        lost.stream().flatMap(link -> store.schema().nullable(link).stream()).toList();
    List<Column> nulled = database.catalog().stored(new Key(table, mapped));
    String asNull = "NULLIF(%1$s, %1$s) AS %1$s";
    return database.catalog().columns(table).stream()
        .map(column -> nulled.contains(column) ? asNull.formatted(column.sql()) : column.sql())
        .collect(Collectors.joining(", "));
  }

  private boolean isEdited(Row row, List<String> attributes) {
    Object entity = store.context().find(row);
    return entity != null
        && attributes.stream().anyMatch(name -> store.tracking().isEdited(entity, name));
  }

  private static List<String> attributesIn(String check, EntityType type) {
    Stream<String> basics =
        type.attributes().stream()
            .filter(each -> names(check, Stream.ofNullable(each.column()).toList()))
            .map(Attribute::name);
    Stream<String> links =
        type.associations().stream()
            .filter(each -> each.storage() == Storage.COLUMN)
            .filter(each -> names(check, each.tableFromReferrer().target().columns().columns()))
            .map(Association::name);
    return Stream.concat(basics, links).toList();
  }

  static boolean names(String check, List<Column> columns) {
    return columns.stream()
        .map(column -> Pattern.compile("(?i)\\b" + Pattern.quote(column.name()) + "\\b"))
        .anyMatch(name -> name.matcher(check).find());
  }
}
