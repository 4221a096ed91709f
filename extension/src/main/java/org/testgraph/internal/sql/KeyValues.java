package org.testgraph.internal.sql;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.Column;
import org.testgraph.internal.model.Constraint;
import org.testgraph.internal.model.ForeignKey;
import org.testgraph.internal.model.Groups;
import org.testgraph.internal.model.Key;
import org.testgraph.internal.model.Lookup;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;

/** Looks up what the basic attributes of new objects name, or may name, by a foreign key. */
record KeyValues(Model model, Database database) {

  List<Object> namingNoRow(Association plainKey, List<Object> holders) {
    ForeignKey key = plainKey.tableFromReferrer().target();
    Map<List<Object>, List<Object>> byValues = new LinkedHashMap<>();
    for (Object holder : holders) {
      List<Object> values =
          key.columns().columns().stream()
              .map(column -> database.columnValue(model.typeOf(holder), holder, column))
              .filter(Objects::nonNull)
              .toList();
      if (values.size()
          == key.columns().columns().size()) { // the database checks no key with a null
        Groups.add(byValues, values, holder);
      }
    }
    List<Object> missing = new ArrayList<>();
    for (List<List<Object>> chunk : Statement.chunks(byValues.keySet())) {
      Set<List<String>> found =
          stored(key, chunk).stream().map(KeyValues::text).collect(Collectors.toSet());
      for (List<Object> values : chunk) {
        // What was found may be this key in another spelling.
        if (!found.contains(text(values))
            && (found.isEmpty() || stored(key, List.of(values)).isEmpty())) {
          missing.addAll(byValues.getOrDefault(values, List.of()));
        }
      }
    }
    return missing;
  }

  private List<List<Object>> stored(ForeignKey key, List<List<Object>> values) {
    return new TableQuery(database, key.referenced(), values).values(key.referenced().columns());
  }

  private static List<String> text(List<Object> values) {
    return values.stream().map(Row::exactText).toList();
  }

  List<Object> firstValues(Lookup lookup, Object holder) {
    Constraint key = lookup.constraint();
    String names = String.join(", ", key.referenced().sql("r."));
    Statement sql =
        new Statement(
            database,
            "SELECT " + names + " FROM " + key.referenced().table().sql() + " r WHERE 1 = 1");
    for (int i = 0; i < lookup.attributes().size(); i++) {
      Attribute attribute = lookup.attributes().get(i);
      Column column = key.referenced().columns().get(i);
      Object value = attribute.valueIn(holder);
      if (value != null) {
        sql.add(" AND ")
            .holds(
                new Key(column.table(), List.of(column)),
                "r.",
                List.of(List.of(database.columnValue(attribute, value))));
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
