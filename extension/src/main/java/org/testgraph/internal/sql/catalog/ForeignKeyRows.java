package org.testgraph.internal.sql.catalog;

import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.KeyConstraint.OnDelete;

/** Puts the rows of JDBC's metadata, one for each column, together into foreign keys. */
record ForeignKeyRows(Naming naming) {
  /** One column of a foreign key. */
  private record Pair(
      String name,
      int position,
      Column column,
      Column referenced,
      OnDelete onDelete,
      boolean deferrable) {}

  List<KeyConstraint> constraints(ResultSet result) throws SQLException {
    List<Pair> pairs = new ArrayList<>();
    Map<List<Object>, Integer> unnamed = new HashMap<>();
    try (ResultSet rows = result) {
      while (rows.next()) {
        Column referenced =
            naming.column(naming.table(rows, "PK"), rows.getString("PKCOLUMN_NAME"));
        Column column = naming.column(naming.table(rows, "FK"), rows.getString("FKCOLUMN_NAME"));
        int position = rows.getInt("KEY_SEQ");
        OnDelete onDelete = onDelete(rows.getInt("DELETE_RULE"));
        String name = Objects.toString(rows.getString("FK_NAME"), "");
        int timing = rows.getInt("DEFERRABILITY");
        if (name.isEmpty()) {
          // The nth such key between two tables has the nth of the rows for each position.
          List<Object> place = List.of(column.table(), referenced.table(), position);
          name = "unnamed " + unnamed.merge(place, 1, Integer::sum);
        }
        pairs.add(new Pair(name, position, column, referenced, onDelete, isDeferrable(timing)));
      }
    }
    // MySQL's driver repeats each row for every unique index of the referenced table.
    List<Pair> sorted =
        pairs.stream()
            .distinct()
            .sorted(Comparator.comparing(Pair::name).thenComparing(Pair::position))
            .toList();
    Map<List<Object>, List<Pair>> byKey =
        Groups.by(sorted, pair -> List.of(pair.name, pair.column.table(), pair.referenced.table()));
    return byKey.values().stream().map(ForeignKeyRows::constraint).toList();
  }

  private static KeyConstraint constraint(List<Pair> pairs) {
    Pair first = pairs.get(0);
    return new KeyConstraint(
        first.name,
        new Key(first.column.table(), pairs.stream().map(Pair::column).toList()),
        new Key(first.referenced.table(), pairs.stream().map(Pair::referenced).toList()),
        first.onDelete,
        first.deferrable);
  }

  private static OnDelete onDelete(int rule) {
    return switch (rule) {
      case DatabaseMetaData.importedKeyCascade -> OnDelete.CASCADE;
      case DatabaseMetaData.importedKeySetNull -> OnDelete.SET_NULL;
      case DatabaseMetaData.importedKeySetDefault -> OnDelete.SET_DEFAULT;
      default -> OnDelete.RESTRICT;
    };
  }

  /** Of keys that cannot wait, some drivers say "initially immediate", and SQLite's "deferred". */
  private boolean isDeferrable(int timing) {
    return switch (naming.dialect()) {
      case SQLITE -> false;
      case DERBY, ORACLE, POSTGRESQL -> timing != DatabaseMetaData.importedKeyNotDeferrable;
      default -> timing == DatabaseMetaData.importedKeyInitiallyDeferred;
    };
  }
}
