package org.testgraph.internal.eclipselink;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.eclipselink.LinkTable.End;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Reader;

/** Reads keys and links with plain SQL, so that planning loads no entity. */
final class SqlReader implements Reader {
  private final Mapping mapping;
  private final UnitOfWorkImpl uow;
  private final Context context;
  private final EntityLoader loader;
  private final RowTypes types;

  SqlReader(Mapping mapping, UnitOfWorkImpl uow, Context context) {
    this.mapping = mapping;
    this.uow = uow;
    this.context = context;
    this.loader = new EntityLoader(mapping, uow);
    this.types = new RowTypes(mapping, uow, loader);
  }

  private static List<Object> keys(Collection<Row> rows) {
    return rows.stream().map(Row::key).toList();
  }

  @Override
  public List<Row> existing(Collection<Row> rows) {
    Set<Row> found = new LinkedHashSet<>();
    Row.byType(rows).forEach((type, ofType) -> found.addAll(types.existing(type, keys(ofType))));
    return new ArrayList<>(found);
  }

  @Override
  public List<Row> all(EntityType type) {
    return types.all(type);
  }

  @Override
  public List<Link> linksTo(Association association, Collection<Row> targets) {
    List<Link> links = new ArrayList<>();
    read(
        mapping.findTable(association),
        true,
        targets,
        (target, owner) -> {
          if (owner.type().declaresOrInherits(association)) {
            links.add(new Link(owner, target));
          }
        });
    return links;
  }

  @Override
  public List<Link> linksFrom(Association association, Collection<Row> owners) {
    List<Link> links = new ArrayList<>();
    if (association.mappedBy() != null) {
      // With a table for each class, each has an owning side of its own.
      mapping.model().concreteTypes(association.target()).stream()
          .map(association::owningSide)
          .filter(Objects::nonNull)
          .distinct()
          .flatMap(owning -> linksTo(owning, owners).stream())
          .filter(link -> association.target().isAssignableFrom(link.owner().type().javaType()))
          .forEach(link -> links.add(link.reversed()));
      return links;
    }
    read(
        mapping.findTable(association),
        false,
        owners,
        (owner, target) -> {
          if (association.target().isAssignableFrom(target.type().javaType())) {
            links.add(new Link(owner, target));
          }
        });
    return links;
  }

  /** Reads the rows at the far end of each link that has one of {@code given} at its near end. */
  private void read(
      @Nullable LinkTable table,
      boolean fromTarget,
      Collection<Row> given,
      BiConsumer<Row, Row> links) {
    if (table == null || given.isEmpty()) {
      return;
    }
    End near = fromTarget ? table.target() : table.owner();
    End far = fromTarget ? table.owner() : table.target();
    EntityType farType = mapping.model().type(far.entity().descriptor().getJavaClass());
    int nearWidth = near.entity().keyFields().size();
    List<Link> found = new ArrayList<>();
    Set<Object> reached = new HashSet<>();
    Sql.inChunks(
        List.copyOf(given),
        chunk -> {
          Map<Object, Row> byKey = new HashMap<>();
          chunk.forEach(row -> byKey.put(row.key(), row));
          List<Object[]> rows =
              select(table.table(), near, far, keys(chunk)).rows(mapping.model().limit() + 1);
          mapping.model().checkLimit(rows.size());
          for (Object[] values : rows) {
            Object nearKey = requireNonNull(near.entity().key(index -> values[index]));
            Object farKey = far.entity().key(index -> values[nearWidth + index]);
            if (farKey != null) {
              found.add(new Link(match(byKey, nearKey), new Row(farType, farKey)));
              reached.add(farKey);
            }
          }
          mapping.model().checkLimit(reached.size());
        });
    if (types.isPlain(far.entity())) {
      found.forEach(link -> links.accept(link.owner(), link.target()));
      return;
    }
    Map<Row, Row> concrete = new HashMap<>();
    types
        .existing(farType, found.stream().map(link -> link.target().key()).distinct().toList())
        .forEach(row -> concrete.put(row, row));
    for (Link link : found) {
      Row row = concrete.get(link.target());
      if (row != null) {
        links.accept(link.owner(), row);
      }
    }
  }

  /** A database may match keys that Java tells apart, by case or by trailing blanks. */
  private static Row match(Map<Object, Row> byKey, Object key) {
    Row row = byKey.get(key);
    if (row != null) {
      return row;
    }
    Function<Object, List<String>> loosely =
        any ->
            EntityMapping.values(any).stream()
                .map(
                    value ->
                        value instanceof BigDecimal number
                            ? number.stripTrailingZeros().toPlainString()
                            : value.toString().strip().toLowerCase(Locale.ROOT))
                .toList();
    return byKey.values().stream()
        .filter(
            candidate ->
                byKey.size() == 1 || loosely.apply(candidate.key()).equals(loosely.apply(key)))
        .findFirst()
        .orElseThrow(
            () ->
                new GraphException(
                    "The database matched the foreign key %s to an id that differs from it. Store keys exactly as their rows have them."
                        .formatted(key)));
  }

  private Sql select(DatabaseTable table, End near, End far, List<Object> keys) {
    Sql sql = new Sql(uow);
    List<String> nearKey = keyColumns(sql, near, "n.");
    sql.add(
            "SELECT "
                + String.join(", ", nearKey)
                + ", "
                + String.join(", ", keyColumns(sql, far, "f."))
                + " FROM ")
        .table(table)
        .add(" l");
    join(sql, near, "n");
    join(sql, far, "f");
    return sql.add(" WHERE ").in(nearKey, keys);
  }

  private static List<String> keyColumns(Sql sql, End end, String joined) {
    return end.byKey()
        ? sql.names("l.", end.columns())
        : sql.names(joined, end.entity().keyFieldsIn(end.referencedTable()));
  }

  /** An end that is named by other columns than its key needs its own table to tell that key. */
  private static void join(Sql sql, End end, String alias) {
    if (!end.byKey()) {
      sql.add(" JOIN ")
          .table(end.referencedTable())
          .add(" " + alias + " ON ")
          .pairs(sql.names(alias + ".", end.referenced()), sql.names("l.", end.columns()));
    }
  }

  @Override
  public boolean isTaken(EntityType type, Attribute attribute, Object value) {
    boolean perClass = mapping.entity(type).descriptor().hasTablePerClassPolicy();
    AbstractDirectMapping basic =
        (AbstractDirectMapping) ((LeafAccessor) attribute.accessor()).leaf().mapping();
    DatabaseField field = basic.getField();
    List<DatabaseTable> tables =
        perClass && attribute.isId()
            ? mapping.model().concreteTypes(type.root()).stream()
                .map(each -> mapping.entity(each).descriptor().getDefaultTable())
                .toList()
            : List.of(
                field.hasTableName() ? field.getTable() : mapping.entity(type).tableOf(field));
    return tables.stream()
        .anyMatch(
            table -> {
              Sql sql = new Sql(uow);
              List<String> column = sql.names("", List.of(field));
              return !sql.add("SELECT " + column.get(0) + " FROM ")
                  .table(table)
                  .add(" WHERE ")
                  .in(column, List.of(basic.getFieldValue(value, uow)))
                  .rows(1)
                  .isEmpty();
            });
  }

  @Override
  public Map<Row, Object> load(Collection<Row> rows, boolean fresh) {
    Map<Row, Object> entities = new HashMap<>();
    Row.byType(rows)
        .forEach(
            (type, ofType) ->
                Sql.inChunks(
                    ofType,
                    chunk -> {
                      List<Object> missing = new ArrayList<>();
                      for (Row row : chunk) {
                        Object managed = context.find(row);
                        if (managed != null) {
                          entities.put(row, managed);
                        } else {
                          missing.add(row.key());
                          if (fresh) {
                            SharedCache.invalidate(mapping, uow, row);
                          }
                        }
                      }
                      entities.putAll(loader.load(type, missing, fresh));
                    }));
    return entities;
  }

  @Override
  public @Nullable Object refresh(Row row) {
    return loader.refresh(row);
  }
}
