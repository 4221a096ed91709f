package org.testgraph.internal.eclipselink.mapping;

import java.util.List;
import java.util.Locale;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.JoinColumns;

/** The columns with which a table names the rows at one end of a link. */
record EndColumns(List<String> names, LinkFields.End end) implements JoinColumns {
  static EndColumns of(DatabaseTable table, LinkFields.End end) {
    return new EndColumns(
        end.columns().stream()
            .map(column -> (table.getName() + "." + column.getName()).toUpperCase(Locale.ROOT))
            .toList(),
        end);
  }

  @Override
  public @Nullable Object value(int column, Object referenced) {
    return end.entity().valueOrOrigin(referenced, end.referenced().get(column), 0);
  }
}
