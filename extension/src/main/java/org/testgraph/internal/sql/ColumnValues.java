package org.testgraph.internal.sql;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.PersistenceException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Limits;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.EntityTables.Inheritance;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Fact;
import org.testgraph.internal.store.Columns;
import org.testgraph.internal.store.RowRule;
import org.testgraph.internal.store.Store;

/** {@link Columns} in plain SQL. */
public record ColumnValues(Store store, Database database) implements Columns {
  private static final int MOST_CAUSES = 10;
  private static final String LIBRARIES =
      "(org\\.(hibernate|eclipse\\.persistence|testgraph\\.internal)|java|jdk|com\\.sun)\\..*";
  private static final Fact<List<Object>, Boolean> TAKES_NULL = new Fact<>();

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

  @Override
  public boolean canHold(Attribute attribute, Object value) {
    if (attribute.column() == null || attribute.role() == Role.ELEMENTS) {
      return true;
    }
    try {
      Object column = database.columnValue(attribute, value);
      boolean mayVanish =
          value instanceof Collection || value instanceof Map || value.getClass().isArray();
      if (column == null) {
        return mayVanish && !attribute.limits().required();
      }
      if (!(column instanceof String text)) {
        return true;
      }
      Limits limits = attribute.limits();
      List<String> labels = limits.type().labels();
      return (labels.isEmpty() || labels.contains(text) || !value.getClass().isEnum())
          && (limits.length() == 0 || text.length() <= limits.length() || limits.type().isJson())
          && (store.tables().valueOf(attribute, text) != null || mayVanish);
    } catch (RuntimeException failure) {
      return !comesFromApplication(failure);
    }
  }

  /** A provider's own type may fail just because it has no connection here. */
  private static boolean comesFromApplication(Throwable failure) {
    return !(failure instanceof GraphException)
        && Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(MOST_CAUSES)
            .map(each -> Stream.of(each.getStackTrace()).map(StackTraceElement::getClassName))
            .flatMap(names -> names.takeWhile(name -> !name.equals(ColumnValues.class.getName())))
            .anyMatch(name -> !name.matches(LIBRARIES));
  }

  @Override
  public boolean canHoldNull(Attribute attribute) {
    Column column = attribute.column();
    return column == null
        || database
            .catalog()
            .remember(TAKES_NULL, List.of(column, attribute.name()), () -> convertsNull(attribute));
  }

  private boolean convertsNull(Attribute attribute) {
    try {
      database.convertNull(attribute);
      return true;
    } catch (RuntimeException failure) {
      return !comesFromApplication(failure);
    }
  }

  @Override
  public @Nullable Object converted(Attribute attribute, Object columnValue) {
    try {
      return attribute.column() == null ? null : store.tables().valueOf(attribute, columnValue);
    } catch (RuntimeException refused) {
      return null;
    }
  }

  @Override
  public boolean canReadDiscriminator(EntityType type) {
    Column column = type.tables().discriminator();
    Object value = column == null ? null : database.discriminator(type);
    return column == null
        || value == null
        || type.attributes().stream()
            .filter(each -> each.role() == Role.DERIVED && each.column() != null)
            .filter(each -> requireNonNull(each.column()).name().equalsIgnoreCase(column.name()))
            .allMatch(each -> failureToRead(each, value) == null);
  }

  @Override
  public void readBack(Row row) {
    for (Attribute each : row.type().attributes()) {
      Column column = each.column();
      if (each.role() == Role.DERIVED && column != null && each.javaType().isEnum()) {
        Key id = idBeside(row.type(), column);
        String select = "SELECT %s FROM %s WHERE ".formatted(column.sql(), id.table().sql());
        Statement sql = new Statement(database, select).in(id, "", List.of(row.key()));
        for (Object[] stored : sql.query(1)) {
          RuntimeException failure =
              stored[0] instanceof String || stored[0] instanceof Number
                  ? failureToRead(each, stored[0])
                  : null;
          if (failure != null) {
            throw new PersistenceException(
                "create failed: a new %s could not be read again, so it is rolled back. The mapping does not insert %1$s.%s, and %s has no constant for the '%s' in its column. No value of yours can help: add the constant, or create a subclass that has one."
                    .formatted(row.type(), each.name(), each.javaType().getSimpleName(), stored[0]),
                failure);
          }
        }
      }
    }
  }

  @Override
  public List<RowRule> rules(EntityType type) {
    return new RowConditions(store, database).of(type);
  }

  @Override
  public Optional<Set<Object>> taken(EntityType type, Attribute attribute, List<Object> values) {
    Column column = requireNonNull(attribute.column());
    List<Table> tables =
        attribute.isId() && type.tables().inheritance() == Inheritance.TABLE_PER_CLASS
            ? new RowFinder(store, database)
                .tablesOf(type).stream().map(each -> each.tables().id().table()).toList()
            : List.of(column.table());
    Set<String> found = new HashSet<>();
    boolean mayRepeat = values.size() > 1 && attribute.limits().unique() != Uniqueness.ALONE;
    String select = (mayRepeat ? "SELECT DISTINCT " : "SELECT ") + column.sql();
    Key key = new Key(column.table(), List.of(column));
    for (Table table : tables) {
      new Statement(database, select + " FROM " + table.sql() + " WHERE ")
          .holds(key, "", database.asKeys(attribute, values.stream()))
          .query(values.size())
          .forEach(row -> found.add(Row.looseText(row[0])));
    }
    if (found.isEmpty() || values.size() == 1) {
      return Optional.of(found.isEmpty() ? Set.of() : Set.copyOf(values));
    }
    Set<Object> taken =
        values.stream()
            .filter(value -> found.contains(Row.looseText(database.columnValue(attribute, value))))
            .collect(Collectors.toSet());
    return Optional.of(taken).filter(some -> some.size() >= found.size());
  }

  @Override
  public double lane() {
    return database.catalog().lane();
  }

  @Override
  public String address() {
    return database.catalog().address();
  }

  private @Nullable RuntimeException failureToRead(Attribute attribute, Object columnValue) {
    try {
      store.tables().valueOf(attribute, columnValue);
      return null;
    } catch (GraphException needsConnection) {
      return null;
    } catch (RuntimeException failure) {
      return failure;
    }
  }

  private static Key idBeside(EntityType type, Column column) {
    return type.tables().ids().stream()
        .filter(each -> each.table().is(column.table()))
        .findAny()
        .orElse(type.tables().id());
  }
}
