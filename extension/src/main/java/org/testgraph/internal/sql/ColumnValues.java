package org.testgraph.internal.sql;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.PersistenceException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Column;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Key;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Columns;
import org.testgraph.internal.store.Store;

/** {@link Columns} in plain SQL. */
public record ColumnValues(Store store, Database database) implements Columns {
  @Override
  public void overwrite(Row row, Attribute attribute, @Nullable Object value) {
    Column column = requireNonNull(attribute.column());
    Key id = idBeside(row.type(), column);
    int written =
        new Statement(database, "UPDATE " + id.table().sql() + " SET " + column.sql() + " = ")
            .value(value == null ? null : database.parameter(attribute, value))
            .add(" WHERE ")
            .in(id, "", List.of(row.key()))
            .update();
    if (written == 0 && value != null) {
      throw new PersistenceException(
          "Cannot store the value for %s.%s: the new entity has no row in %s. Give a value to another attribute of that table too."
              .formatted(row.type(), attribute.name(), id.table().label()));
    }
  }

  @Override
  public void overwrite(Object owner, Association link, @Nullable Object target) {
    new LinkWriter(store, database).set(link, owner, target);
  }

  private static Key idBeside(EntityType type, Column column) {
    return type.tables().ids().stream()
        .filter(each -> each.table().is(column.table()))
        .findAny()
        .orElse(type.tables().id());
  }
}
