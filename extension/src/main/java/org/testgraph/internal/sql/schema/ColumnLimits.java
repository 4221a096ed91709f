package org.testgraph.internal.sql.schema;

import java.sql.Types;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Limits;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.SqlType;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.ColumnKind;
import org.testgraph.internal.sql.catalog.StoredColumn;
import org.testgraph.internal.sql.catalog.UniqueIndex;

/** Narrows the limits of attributes to those of their real columns. */
record ColumnLimits(Catalog catalog) {
  /** A greater precision is a driver's way to say that there is none. */
  private static final int MOST_DIGITS = 1000;

  List<Attribute> of(EntityType type) {
    // Read now, to explain a failure: after one, PostgreSQL answers nothing in that transaction.
    type.tables().ids().forEach(id -> catalog.checks(id.table()));
    return narrow(type.attributes(), type.associations());
  }

  private List<Attribute> narrow(List<Attribute> attributes, List<Association> associations) {
    List<Attribute> narrowed =
        attributes.stream()
            .map(each -> each.with(limits(each), narrow(each.parts(), List.of())))
            .toList();
    return narrowed.stream()
        .map(
            each ->
                each.role() == Role.EMBEDDED && isNeeded(each, attributes, associations)
                    ? each.with(Limits.none(true), List.of())
                    : each)
        .toList();
  }

  private boolean isNeeded(
      Attribute embedded, List<Attribute> attributes, List<Association> associations) {
    String prefix = embedded.name() + ".";
    return attributes.stream()
            .filter(each -> each.name().startsWith(prefix) && each.role() == Role.BASIC)
            .anyMatch(this::needsValue)
        || associations.stream()
            .filter(each -> each.name().startsWith(prefix) && each.storage() == Storage.COLUMN)
            .anyMatch(each -> LinkColumns.of(each, catalog).needValue());
  }

  private boolean needsValue(Attribute basic) {
    return stored(basic)
        .filter(
            column -> column.refusesNull() && !(basic.limits().omitsNull() && column.hasDefault()))
        .isPresent();
  }

  private Optional<StoredColumn> stored(Attribute attribute) {
    return Optional.ofNullable(attribute.column()).flatMap(catalog::column);
  }

  private Limits limits(Attribute attribute) {
    Limits mapped = attribute.limits();
    StoredColumn column = stored(attribute).orElse(null);
    if (column == null) {
      return mapped;
    }
    SqlType real = catalog.kind(column).map(ColumnKind::type).orElse(SqlType.UNKNOWN);
    boolean sized =
        column.isText() || column.type() == Types.BINARY || column.type() == Types.VARBINARY;
    int length =
        sized && column.size() > 0 && (mapped.length() == 0 || column.size() < mapped.length())
            ? column.size()
            : mapped.length();
    boolean fewerDigits =
        column.isDecimal()
            && column.size() > 0
            && column.size() <= MOST_DIGITS
            && (mapped.precision() == 0
                || column.size() - column.scale() < mapped.precision() - mapped.scale());
    // A number that is stored as text has as many digits as the text has characters.
    long most =
        column.isText() && column.size() > 0 && column.size() < 18
            ? (long) Math.pow(10, column.size()) - 1
            : real.most(column.most());
    return new Limits(
        !(mapped.omitsNull() && column.hasDefault())
            && (mapped.required() || (column.refusesNull() && attribute.role() != Role.ELEMENTS)),
        length,
        fewerDigits ? column.size() : mapped.precision(),
        fewerDigits ? column.scale() : mapped.scale(),
        most,
        Collections.max(List.of(mapped.unique(), uniqueness(column.column()))),
        false,
        mapped.type().isJson() || mapped.type().name().equals("xml") ? mapped.type() : real);
  }

  private Uniqueness uniqueness(Column column) {
    Predicate<String> hasColumn =
        part ->
            part.equals(column.name())
                || (part.contains("(") && UniqueIndex.mentions(part, column.name()));
    Uniqueness found = Uniqueness.NONE;
    for (UniqueIndex index : catalog.uniqueIndexes(column.table())) {
      if (index.parts().stream().anyMatch(hasColumn)) {
        if (index.parts().size() == 1 && !index.partial()) {
          return Uniqueness.ALONE;
        }
        found = Uniqueness.WITH_OTHERS;
      }
    }
    return found;
  }
}
