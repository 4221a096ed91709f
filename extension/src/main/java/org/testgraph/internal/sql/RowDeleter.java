package org.testgraph.internal.sql;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Reader;

/** Deletes rows of one type by id. */
public record RowDeleter(Reader reader, Database database, EntityType type) {

  /** Deletes the join rows or elements that name the rows by this key. */
  public void deleteParts(ForeignKey key, Collection<Row> rows) {
    if (database.isAbsent(key.columns().table())) {
      return;
    }
    for (List<Row> chunk : Statement.chunks(rows)) {
      deleteFrom(key.columns()).refersTo(key, chunk).update();
    }
  }

  /**
   * Deletes the rows, which must still have the versions that the plan saw.
   *
   * @param causes for a row, the foreign key of its own that put it in the plan, and must still
   *     hold
   */
  public void delete(Collection<Row> rows, Map<Row, RowLink> causes) {
    Function<Row, Object> cause =
        row -> Optional.ofNullable(causes.get(row)).map(RowLink::association);
    Collection<List<Row>> alike =
        Groups.by(rows, row -> List.of(cause.apply(row), row.versionToRepeat() == Row.NO_VERSION))
            .values();
    for (Key id : type.tables().ids()) {
      for (List<Row> group : alike) {
        Statement.chunks(group).forEach(chunk -> delete(id, chunk, causes));
      }
    }
  }

  private void delete(Key id, List<Row> chunk, Map<Row, RowLink> causes) {
    Statement sql = deleteFrom(id).in(id, "", Row.keys(chunk));
    // A secondary table need not have a row for each entity.
    boolean counted = false;
    if (id.table().is(type.tables().id().table())) {
      sql.andHaveVersions(id, type.tables().version(), chunk);
      counted = chunk.get(0).wasRead();
    }
    RowLink cause = causes.get(chunk.get(0));
    LinkTable link = cause == null ? null : cause.association().tableFromReferrer();
    if (link != null && link.table().is(id.table())) {
      sql.andStillRefersTo(
          link.target(), chunk.stream().map(causes::get).map(RowLink::referenced).toList());
      counted = true;
    }
    if (sql.update() != chunk.size() && counted && !wentByCascade(chunk)) {
      throw Conflicts.changed(type);
    }
  }

  /** Really deletes rows with their join rows and elements, even if they are hidden or flagged. */
  public void erase(Collection<Row> rows) {
    type.tables().parts().values().forEach(part -> deleteParts(part, rows));
    for (Key id : type.tables().ids()) {
      for (List<Row> chunk : Statement.chunks(rows)) {
        deleteFrom(id).in(id, "", Row.keys(chunk)).update();
      }
    }
  }

  /** Those of the rows that their table has, whatever hides them. */
  public Set<Row> present(Collection<Row> rows) {
    return query(rows).values(type.tables().id().columns()).stream()
        .map(values -> new Row(type, requireNonNull(database.key(type, values.toArray(), 0))))
        .collect(Collectors.toSet());
  }

  /** Makes sure that the database's cascade has taken the rows, as the plan expected. */
  public void checkGone(Collection<Row> rows) {
    if (!query(rows).countBy(List.of()).isEmpty()) {
      throw Conflicts.changed(type);
    }
  }

  private TableQuery query(Collection<Row> rows) {
    List<List<Object>> ids = rows.stream().map(row -> database.columnValues(row.key())).toList();
    return new TableQuery(database, type.tables().id(), ids);
  }

  /** The database's own cascade may have taken rows along with an earlier delete. */
  private boolean wentByCascade(List<Row> chunk) {
    return reader.existing(chunk).isEmpty()
        && database.catalog().mayCascadeInto(type.tables().id().table());
  }

  private Statement deleteFrom(Key key) {
    return new Statement(database, "DELETE FROM " + key.table().sql() + " WHERE ");
  }
}
