package org.testgraph.internal.sql;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.store.Store;

/** Compares the versions of managed objects with those of their rows. */
record VersionComparison(Store store, Database database) {
  /** The rows are of one type, and have the versions that a query read, if those are numbers. */
  Set<Row> differing(Collection<Row> rows) {
    Set<Row> differing = new HashSet<>();
    for (Row row : rows) {
      Attribute version = row.type().version();
      Object entity = version == null ? null : store.context().find(row);
      Object known = version == null || entity == null ? null : version.accessor().get(entity);
      if (version != null && known != null && !isStored(row, version, known)) {
        differing.add(row);
      }
    }
    return differing;
  }

  private boolean isStored(Row row, Attribute version, Object known) {
    if (known instanceof Number number && row.version() instanceof Number stored) {
      return number.longValue() == stored.longValue();
    }
    Column column = version.column();
    Key id = row.type().tables().id();
    if (column == null || !column.table().is(id.table())) {
      return true;
    }
    TableQuery query = new TableQuery(database, id, List.of(database.columnValues(row.key())));
    return query.values(List.of(column)).stream()
        .allMatch(each -> Objects.deepEquals(known, database.attributeValue(version, each.get(0))));
  }
}
