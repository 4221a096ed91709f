package org.testgraph.internal.sql;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.EntityTables;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Store;

/**
 * Writes foreign keys, join rows and versions. A write that throws {@link Conflicts#changed} has
 * repeated the version and the link that the plan saw, and has not found each of its rows so.
 */
public record LinkWriter(Store store, Database database) {

  /** Sets a foreign key in the row of a managed object. */
  public void set(Association association, Object referrer, @Nullable Object referenced) {
    set(association.tableFromReferrer().table(), association, referrer, referenced).update();
  }

  /** Sets a foreign key in the current row of a history table, whose end is still null. */
  public void setInHistory(Column end, ObjectLink link) {
    set(end.table(), link.association(), link.referrer(), link.referenced())
        .add(" AND " + end.sql() + " IS NULL")
        .update();
  }

  private Statement set(
      Table table, Association association, Object referrer, @Nullable Object referenced) {
    LinkTable link = association.tableFromReferrer();
    ForeignKey key = link.target();
    EntityType type = store.model().type(key.entity());
    Statement sql =
        assign(
            table,
            key.columns(),
            store.schema().nullable(association),
            i ->
                referenced == null
                    ? null
                    : database.columnValue(type, referenced, key.referenced().columns().get(i)));
    Object id = requireNonNull(store.context().keyOf(referrer));
    return sql.add(" WHERE ").in(link.owner().columns(), "", List.of(id));
  }

  /**
   * Starts an UPDATE of the {@code written} columns, each to the value for its place in the key.
   */
  private Statement assign(
      Table table, Key key, List<Column> written, IntFunction<@Nullable Object> values) {
    Statement sql = new Statement(database, "UPDATE " + table.sql());
    String separator = " SET ";
    for (Column column : key.columns().stream().filter(written::contains).toList()) {
      sql.add(separator + column.sql() + " = ").value(values.apply(key.columns().indexOf(column)));
      separator = ", ";
    }
    return sql;
  }

  /** Puts the values that a foreign key had back into the row with these values in its id. */
  public void restore(Association association, List<Object> id, List<Object> values) {
    LinkTable table = association.tableFromReferrer();
    Statement sql = assign(table.table(), table.target().columns(), table.nullable(), values::get);
    if (sql.add(" WHERE ").holds(table.owner().columns(), "", List.of(id)).update() == 0) {
      // The provider has deleted a secondary table's row, in which it saw nothing but nulls.
      String names =
          Stream.of(table.owner(), table.target())
              .flatMap(end -> end.columns().sql("").stream())
              .collect(Collectors.joining(", "));
      Statement insert =
          new Statement(
              database, "INSERT INTO " + table.table().sql() + " (" + names + ") VALUES (");
      List<Object> row = Stream.concat(id.stream(), values.stream()).toList();
      for (int i = 0; i < row.size(); i++) {
        insert.add(i == 0 ? "" : ", ").value(row.get(i));
      }
      insert.add(")").update();
    }
  }

  /** Nulls the foreign keys, or deletes the join rows or entries; returns how many there were. */
  public int takeOut(Association association, Collection<LinkEnds> links) {
    LinkTable table = association.tableFromReferrer();
    int count = 0;
    for (List<LinkEnds> chunk : Statement.chunks(links)) {
      Statement sql =
          !association.isForeignKey() && table.nullable().isEmpty()
              ? new Statement(database, "DELETE FROM " + table.table().sql())
              : setNull(association);
      count += whereLinked(sql, association, chunk).update();
    }
    return count;
  }

  /**
   * Nulls the foreign keys, with the versions in the same statement where the table has them.
   *
   * @param versioned the rows among them whose versions go up
   */
  void unlink(Association association, Collection<LinkEnds> links, Set<Row> versioned) {
    LinkTable table = association.tableFromReferrer();
    Column column = store.model().type(table.owner().entity()).tables().version();
    boolean together = column != null && column.table().is(table.table());
    Function<LinkEnds, Boolean> raises =
        link -> together && versioned.contains(association.referrer(link));
    for (List<LinkEnds> alike : Groups.by(links, raises).values()) {
      Column version = raises.apply(alike.get(0)) ? column : null;
      for (List<LinkEnds> chunk : Statement.chunks(alike)) {
        List<Row> rows = chunk.stream().map(association::referrer).toList();
        Statement sql = setNull(association).add(version == null ? "" : ", " + raised(version));
        whereLinked(sql, association, chunk)
            .andHaveVersions(table.owner().columns(), version, rows);
        check(sql.update(), chunk.size(), rows.get(0));
      }
    }
    if (!together) {
      raiseVersions(versioned);
    }
  }

  /** Raises the versions of rows that are not managed. */
  void raiseVersions(Collection<Row> rows) {
    for (List<Row> ofType : Row.byType(rows).values()) {
      EntityTables tables = ofType.get(0).type().tables();
      Column column = tables.version();
      if (column == null) {
        continue;
      }
      for (List<Row> chunk : Statement.chunks(ofType)) {
        Statement sql = new Statement(database, "UPDATE " + column.table().sql());
        sql.add(" SET " + raised(column) + " WHERE ").in(tables.id(), "", Row.keys(chunk));
        check(sql.andHaveVersions(tables.id(), column, chunk).update(), chunk.size(), chunk.get(0));
      }
    }
  }

  /** Nulls the map keys that name the targets, in the rows of values that have left their maps. */
  public void clearMapKeys(Association association, Collection<Row> targets) {
    LinkTable table = association.tableFromReferrer();
    for (List<Row> chunk : Statement.chunks(targets)) {
      setNull(association).add(" WHERE ").refersTo(table.target(), chunk).update();
    }
  }

  /** Adds to the positions that members of a list have in their own rows. */
  public void shift(Column position, EntityType members, List<Object> keys, int distance) {
    Key id =
        members.tables().ids().stream()
            .filter(key -> key.table().is(position.table()))
            .findAny()
            .orElseThrow();
    for (List<Object> chunk : Statement.chunks(keys)) {
      Statement sql = new Statement(database, "UPDATE " + id.table().sql());
      sql.add(" SET " + position.sql() + " = " + position.sql() + " + ").value(distance);
      sql.add(" WHERE ").in(id, "", chunk).update();
    }
  }

  static String raised(Column version) {
    return version.sql() + " = " + version.sql() + " + 1";
  }

  private static void check(int changed, int planned, Row example) {
    if (changed != planned) {
      throw Conflicts.changed(example.type());
    }
  }

  private Statement setNull(Association association) {
    return new Statement(
        database,
        "UPDATE " + association.tableFromReferrer().table().sql() + " SET " + nulls(association));
  }

  /** The assignments that take a link out of its row. */
  String nulls(Association association) {
    Stream<Column> position =
        Stream.ofNullable(association.tableFromReferrer().position())
            .filter(each -> !database.catalog().refusesNull(each));
    return Stream.concat(store.schema().nullable(association).stream(), position)
        .map(column -> column.sql() + " = NULL")
        .collect(Collectors.joining(", "));
  }

  private static Statement whereLinked(
      Statement sql, Association association, List<LinkEnds> links) {
    LinkTable table = association.tableFromReferrer();
    return sql.add(" WHERE ")
        .refersTo(table.owner(), links.stream().map(association::referrer).toList())
        .andStillRefersTo(table.target(), links.stream().map(association::referenced).toList());
  }
}
