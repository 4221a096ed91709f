package org.testgraph.internal.hibernate.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.hibernate.boot.model.naming.Identifier;
import org.hibernate.boot.model.relational.SqlStringGenerationContext;
import org.hibernate.mapping.Selectable;
import org.hibernate.mapping.ToOne;
import org.hibernate.mapping.Value;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.Table;

/** Turns Hibernate's tables and columns into the model's. */
record Names(SqlStringGenerationContext context) {
  Table table(org.hibernate.mapping.Table table) {
    if (table.isSubselect()) {
      return new Table("", table.getName(), false, "(" + table.getSubselect() + ")");
    }
    Identifier schema = context.schemaWithDefault(table.getSchemaIdentifier());
    Identifier in =
        schema != null && context.getDialect().canCreateSchema()
            ? schema
            : context.catalogWithDefault(table.getCatalogIdentifier());
    return new Table(
        in == null ? "" : in.getText(),
        table.getName(),
        table.isQuoted(),
        table.getQualifiedName(context));
  }

  Key key(org.hibernate.mapping.Table table, List<org.hibernate.mapping.Column> columns) {
    Table named = table(table);
    return new Key(
        named,
        columns.stream()
            .map(
                each -> new Column(named, each.getName(), each.getQuotedName(context.getDialect())))
            .toList());
  }

  /**
   * The columns of a value; none if the value has a formula. A join formula that is just a column's
   * name counts as that column.
   */
  static List<org.hibernate.mapping.Column> columns(Value value) {
    List<org.hibernate.mapping.Column> columns = new ArrayList<>();
    for (Selectable each : value.getSelectables()) {
      if (each instanceof org.hibernate.mapping.Column column) {
        columns.add(column);
        continue;
      }
      org.hibernate.mapping.Column named =
          value instanceof ToOne
              ? value.getTable().getColumn(new org.hibernate.mapping.Column(each.getText().strip()))
              : null;
      if (named == null) {
        return List.of();
      }
      columns.add(named);
    }
    return columns;
  }

  /** A name that is equal for two spellings of one column. */
  static String label(Column column) {
    return (column.table().label() + "." + column.name()).toLowerCase(Locale.ROOT);
  }

  static boolean isNullable(Value value, int index) {
    org.hibernate.mapping.Column own = columns(value).get(index);
    org.hibernate.mapping.Column shared = value.getTable().getColumn(own);
    return own.isNullable() && (shared == null || shared.isNullable());
  }
}
