package org.testgraph.internal.eclipselink;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.LinkTable.End;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.StoredLink;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Reader;

/** Deletes rows of one type by id, with plain SQL. */
record RowDeletes(UnitMapping mapping, UnitOfWorkImpl uow, Reader reader, EntityType type) {
  /** Deletes the join rows or elements that the rows own in one table. */
  void deleteParts(LinkTable table, Collection<Row> rows) {
    Sql.inChunks(
        List.copyOf(rows), chunk -> deleteFrom(table.table(), table.owner(), chunk).update());
  }

  /**
   * Deletes the rows that still have the versions, and the foreign keys, that put them in the plan.
   */
  void delete(Collection<Row> rows, Map<Row, StoredLink> causes) {
    Map<Optional<Association>, List<Row>> byCause = new LinkedHashMap<>();
    for (Row row : rows) {
      byCause
          .computeIfAbsent(
              Optional.ofNullable(causes.get(row)).map(StoredLink::association),
              cause -> new ArrayList<>())
          .add(row);
    }
    for (DatabaseTable table : tablesInOrder()) {
      byCause.forEach(
          (cause, ofCause) -> {
            LinkTable link =
                cause
                    .map(mapping::tableFromReferrer)
                    .filter(each -> EntityMapping.same(each.table(), table))
                    .orElse(null);
            Row.byVersion(ofCause)
                .forEach(
                    ofVersion ->
                        Sql.inChunks(ofVersion, chunk -> delete(table, chunk, link, causes)));
          });
    }
  }

  private void delete(
      DatabaseTable table, List<Row> chunk, @Nullable LinkTable link, Map<Row, StoredLink> causes) {
    EntityMapping entity = mapping.entity(type);
    Sql sql = deleteFrom(table, End.self(entity, table), chunk);
    boolean first = EntityMapping.same(table, entity.firstTable());
    if (first) {
      sql.andHasVersion(entity, chunk.get(0).version());
    }
    if (link != null) {
      sql.andStillRefersTo(
          table,
          link.target(),
          chunk.stream().map(row -> requireNonNull(causes.get(row)).referenced()).toList());
    }
    int deleted = sql.update();
    // A secondary table need not have a row for each entity.
    boolean counted = link != null || (first && chunk.get(0).wasRead());
    if (counted && deleted != chunk.size() && !wentByCascade(chunk)) {
      throw Conflicts.changed(type);
    }
  }

  /** Deletes the rows, whatever has become of them. */
  void erase(Collection<Row> rows) {
    mapping.parts(type).forEach(part -> deleteParts(requireNonNull(part.table()), rows));
    for (DatabaseTable table : tablesInOrder()) {
      Sql.inChunks(
          List.copyOf(rows),
          chunk -> deleteFrom(table, End.self(mapping.entity(type), table), chunk).update());
    }
  }

  /**
   * A foreign key that only the database knows may have taken rows along with an earlier delete.
   */
  private boolean wentByCascade(List<Row> chunk) {
    return reader.existing(chunk).isEmpty()
        && DatabaseCascades.reach(uow, mapping.entity(type).firstTable());
  }

  private List<DatabaseTable> tablesInOrder() {
    ClassDescriptor descriptor = mapping.entity(type).descriptor();
    List<DatabaseTable> tables =
        new ArrayList<>(
            descriptor.hasMultipleTables()
                ? descriptor.getMultipleTableInsertOrder()
                : ListGetters.tables(descriptor));
    Collections.reverse(tables);
    return tables;
  }

  private Sql deleteFrom(DatabaseTable table, End end, List<Row> rows) {
    return new Sql(uow).add("DELETE FROM ").table(table).add(" WHERE ").refersTo(table, end, rows);
  }
}
