package org.testgraph.internal.eclipselink;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.eclipselink.settings.Effect;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Reader;

/** Reads keys and links with plain SQL, so that planning loads no entity. */
final class SqlReader implements Reader {
  private final UnitMapping mapping;
  private final UnitOfWorkImpl uow;
  private final Context context;
  private final AuditedShortcuts shortcuts;
  private final EntityLoader loader;
  private final RowTypes types;

  SqlReader(UnitMapping mapping, UnitOfWorkImpl uow, Context context, AuditedShortcuts shortcuts) {
    this.mapping = mapping;
    this.uow = uow;
    this.context = context;
    this.shortcuts = shortcuts;
    this.loader = new EntityLoader(mapping, uow, shortcuts);
    this.types = new RowTypes(mapping, uow, context, loader, shortcuts);
  }

  private static List<Object> keys(Collection<Row> rows) {
    return rows.stream().map(Row::key).toList();
  }

  @Override
  public List<Row> existing(Collection<Row> rows) {
    return find(rows, RowTypes.Existing::visible);
  }

  @Override
  public List<Row> hidden(Collection<Row> rows) {
    return find(
        rows.stream().filter(row -> !shortcuts.has(row.type(), Effect.OUT_OF_REACH)).toList(),
        RowTypes.Existing::hidden);
  }

  private List<Row> find(Collection<Row> rows, Function<RowTypes.Existing, List<Row>> wanted) {
    Set<Row> found = new LinkedHashSet<>();
    Row.byType(rows)
        .forEach((type, ofType) -> found.addAll(wanted.apply(types.existing(type, keys(ofType)))));
    return new ArrayList<>(found);
  }

  @Override
  public List<Row> all(EntityType type) {
    return types.all(type);
  }

  @Override
  public Found linksTo(Association association, Collection<Row> targets) {
    Found found = read(association, true, targets);
    return select(
        found, link -> link.target().type().declaresOrInherits(association), Link::reversed);
  }

  @Override
  public Found linksFrom(Association association, Collection<Row> owners) {
    Found found = new Found(new ArrayList<>(), new ArrayList<>());
    if (association.mappedBy() == null) {
      found = read(association, false, owners);
    } else {
      // With a table for each class, each has an owning side of its own.
      for (Association owning :
          mapping.model().concreteTypes(association.target()).stream()
              .map(association::owningSide)
              .filter(Objects::nonNull)
              .distinct()
              .toList()) {
        Found more = select(linksTo(owning, owners), link -> true, Link::reversed);
        found.visible().addAll(more.visible());
        found.hidden().addAll(more.hidden());
      }
    }
    return select(
        found,
        link -> association.target().isAssignableFrom(link.target().type().javaType()),
        link -> link);
  }

  /** A hidden row's type may be unknown, so all the hidden links stay. */
  private static Found select(Found found, Predicate<Link> wanted, UnaryOperator<Link> form) {
    return new Found(
        found.visible().stream().filter(wanted).map(form).toList(),
        found.hidden().stream().map(form).toList());
  }

  /**
   * Reads each link that has one of {@code given} at one end, as a link from there to its far end.
   */
  private Found read(Association association, boolean fromTarget, Collection<Row> given) {
    LinkTable table = mapping.findTable(association);
    if (table == null || given.isEmpty()) {
      return new Found(List.of(), List.of());
    }
    checkInReach(association);
    LinkQuery query =
        fromTarget
            ? new LinkQuery(uow, table.table(), table.target(), table.owner())
            : new LinkQuery(uow, table.table(), table.owner(), table.target());
    EntityType farType = mapping.typeOf(query.far());
    boolean readsFarRow = query.readsFarRow();
    List<Link> links = new ArrayList<>();
    Set<Object> reached = new LinkedHashSet<>();
    Sql.inChunks(
        List.copyOf(given),
        chunk -> {
          List<LinkQuery.Result> results = query.read(chunk, mapping.model().limit() + 1);
          mapping.model().checkLimit(results.size());
          for (LinkQuery.Result result : results) {
            Object key = result.farKey();
            if (key != null) {
              links.add(
                  new Link(
                      result.near(),
                      readsFarRow
                          ? Row.read(farType, key, result.version())
                          : new Row(farType, key)));
              reached.add(key);
            }
          }
          mapping.model().checkLimit(reached.size());
        });
    boolean needsVersions =
        !readsFarRow
            && query.far().entity().versionColumn() != null
            && (fromTarget
                || association.is(Flag.CASCADE_REMOVE)
                || association.storage() == Storage.TARGET_COLUMN);
    if (links.isEmpty() || (types.isPlain(farType) && !needsVersions)) {
      return new Found(links, List.of());
    }
    RowTypes.Existing rows = types.existing(farType, List.copyOf(reached));
    return new Found(
        leadingTo(rows.visible(), links),
        query.near().isSharedByTenants() ? List.of() : leadingTo(rows.hidden(), links));
  }

  private static List<Link> leadingTo(List<Row> rows, List<Link> links) {
    Map<Row, Row> concrete = new HashMap<>();
    rows.forEach(row -> concrete.put(row, row));
    List<Link> result = new ArrayList<>();
    for (Link link : links) {
      Row row = concrete.get(link.target());
      if (row != null) {
        result.add(new Link(link.owner(), row));
      }
    }
    return result;
  }

  private void checkInReach(Association association) {
    EntityType distant = shortcuts.outOfReach(association);
    if (distant != null) {
      throw new GraphException(
          "%s is partitioned, so TestGraph cannot find all the links of %s. Use the EntityManager for these entities."
              .formatted(distant, association));
    }
  }

  @Override
  public boolean isTaken(EntityType type, Attribute attribute, Object value) {
    boolean perClass = mapping.entity(type).descriptor().hasTablePerClassPolicy();
    AbstractDirectMapping basic =
        (AbstractDirectMapping) ((BasicAccessor) attribute.accessor()).attribute().mapping();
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
