package org.testgraph.internal.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.Lookup;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;

/** Looks up what the basic attributes of objects name, or may name, by a foreign key. */
record KeyValues(Model model, Database database) {

  /** The id of the row that an object's plain key names by whichever columns, or else null. */
  @Nullable Object named(Association plainKey, Object holder) {
    ForeignKey key = plainKey.tableFromReferrer().target();
    List<Object> values =
        key.columns().columns().stream()
            .map(column -> database.columnValue(model.typeOf(holder), holder, column))
            .filter(Objects::nonNull)
            .toList();
    if (values.size() < key.columns().columns().size()) {
      return null;
    }
    List<List<Object>> ids =
        new TableQuery(database, key.referenced(), List.of(values)).values(key.id().columns());
    return ids.isEmpty() ? null : database.key(model.type(key.entity()), ids.get(0).toArray(), 0);
  }

  List<Object> firstValues(Lookup lookup, Object holder) {
    KeyConstraint key = lookup.constraint();
    String names = String.join(", ", key.referenced().sql("r."));
    String from = " FROM " + key.referenced().table().sql() + " r WHERE 1 = 1";
    Statement sql = new Statement(database, "SELECT " + names + from);
    for (int i = 0; i < lookup.attributes().size(); i++) {
      Attribute attribute = lookup.attributes().get(i);
      Column column = key.referenced().columns().get(i);
      Object value = attribute.valueIn(holder);
      if (value != null || attribute.javaType().isEnum()) {
        Stream<?> allowed =
            value != null
                ? Stream.of(value)
                : Stream.of(attribute.javaType().getEnumConstants()).limit(Statement.CHUNK);
        Key own = new Key(column.table(), List.of(column));
        sql.add(" AND ").holds(own, "r.", database.asKeys(attribute, allowed));
      } else {
        sql.add(" AND r." + column.sql() + " IS NOT NULL");
      }
    }
    if (lookup.attributes().stream().anyMatch(each -> each.limits().unique() == Uniqueness.ALONE)) {
      sql.add(" AND NOT EXISTS (SELECT 1 FROM " + key.table().sql() + " h WHERE ")
          .pairs(key.referenced(), "r.", key.columns(), "h.")
          .add(")");
    }
    List<Object> values = new ArrayList<>();
    for (Object[] row : sql.add(" ORDER BY " + names).query(1)) {
      lookup
          .attributes()
          .forEach(each -> values.add(database.attributeValue(each, row[values.size()])));
    }
    return values;
  }
}
