package org.testgraph.internal.eclipselink.state;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.persistence.expressions.Expression;
import org.eclipse.persistence.expressions.ExpressionBuilder;
import org.eclipse.persistence.internal.descriptors.ObjectBuilder;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.queries.DatabaseQuery;
import org.eclipse.persistence.queries.ObjectLevelReadQuery;
import org.eclipse.persistence.queries.ReadAllQuery;
import org.eclipse.persistence.queries.ReadObjectQuery;
import org.eclipse.persistence.queries.ReportQuery;
import org.eclipse.persistence.queries.ReportQueryResult;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.mapping.EntityMapping;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.sql.ReadMode;
import org.testgraph.internal.sql.Statement;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Loader;
import org.testgraph.internal.store.Shortcuts;

/** Loads entities into the unit of work by key, many at a time. */
public record EntityLoader(
    UnitMapping mapping,
    UnitOfWorkImpl uow,
    Context context,
    Shortcuts shortcuts,
    ReadMode readMode)
    implements Loader {

  /**
   * A fresh row is built without the shared cache. Cloning from the cache locks all that is eagerly
   * reachable, which takes quadratic time in a deep tree.
   */
  @Override
  public Map<Row, Object> load(Collection<Row> rows, boolean fresh) {
    Map<Row, Object> entities = new HashMap<>();
    for (List<Row> ofType : Row.byType(rows).values()) {
      for (List<Row> chunk : Statement.chunks(ofType)) {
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
        entities.putAll(
            load(ofType.get(0).type(), missing, query -> query.setShouldStoreBypassCache(fresh)));
      }
    }
    return entities;
  }

  @Override
  public Map<Row, Object> readAnew(EntityType type, List<Object> keys) {
    return load(type, keys, EntityLoader::bypassCache);
  }

  private static void bypassCache(ObjectLevelReadQuery query) {
    query.setShouldStoreBypassCache(true);
    query.setShouldRetrieveBypassCache(true);
  }

  private Map<Row, Object> load(
      EntityType type, List<Object> keys, Consumer<ObjectLevelReadQuery> setUp) {
    Map<Row, Object> entities = new LinkedHashMap<>();
    for (List<Object> chunk : Statement.chunks(keys)) {
      for (ObjectLevelReadQuery query : queries(type, chunk)) {
        setUp.accept(query);
        run(query, entities);
      }
      List<Object> unseen =
          readMode.locks()
              ? chunk.stream().filter(key -> !entities.containsKey(new Row(type, key))).toList()
              : List.of();
      for (ObjectLevelReadQuery query :
          unseen.isEmpty() ? List.<ObjectLevelReadQuery>of() : queries(type, unseen)) {
        setUp.accept(query);
        query.acquireLocks(); // the rows may be newer than the transaction's snapshot
        run(query, entities);
      }
    }
    return entities;
  }

  @Override
  public List<Object> keysOfAll(EntityType type) {
    ReadAllQuery query = new ReadAllQuery(type.javaType());
    bypassCache(query);
    Map<Row, Object> entities = new LinkedHashMap<>();
    run(query, entities);
    return entities.keySet().stream().map(Row::key).toList();
  }

  @Override
  public @Nullable Object refresh(Row row) {
    return refresh(row, DatabaseQuery.CascadeByMapping);
  }

  @Override
  public void refreshAlone(Row row) {
    refresh(row, DatabaseQuery.NoCascading);
  }

  private @Nullable Object refresh(Row row, int cascadePolicy) {
    ReadObjectQuery query = byKey(row.type(), row.key());
    query.refreshIdentityMapResult();
    query.setCascadePolicy(cascadePolicy);
    query.setIsExecutionClone(true);
    return uow.executeQuery(query);
  }

  /** What the database has for one basic attribute; empty if there is no such row. */
  static List<?> readValue(
      UnitMapping mapping, UnitOfWorkImpl uow, Row row, MappedAttribute attribute) {
    ExpressionBuilder builder = new ExpressionBuilder();
    Expression path = builder;
    for (DatabaseMapping embedded : attribute.path()) {
      path = path.get(embedded.getAttributeName());
    }
    ReportQuery query = new ReportQuery(row.type().javaType(), builder);
    query.addAttribute("value", path.get(attribute.mapping().getAttributeName()));
    query.setSelectionCriteria(hasKey(builder, mapping.entity(row.type()), List.of(row.key())));
    return ((List<?>) uow.executeQuery(query))
        .stream().map(result -> ((ReportQueryResult) result).getByIndex(0)).toList();
  }

  private void run(ObjectLevelReadQuery query, Map<Row, Object> entities) {
    query.setIsExecutionClone(true);
    Object result = uow.executeQuery(query);
    for (Object entity :
        query.isReadAllQuery() ? (Collection<?>) result : Collections.singleton(result)) {
      if (entity != null) {
        ObjectBuilder builder = mapping.descriptorOf(entity).getObjectBuilder();
        Object key = builder.extractPrimaryKeyFromObject(entity, uow);
        entities.put(new Row(mapping.model().typeOf(entity), key), entity);
      }
    }
  }

  private List<? extends ObjectLevelReadQuery> queries(EntityType type, List<Object> keys) {
    if (shortcuts.hasOwnFinder(type) || (keys.size() == 1 && !shortcuts.hidesRows(type))) {
      return keys.stream().map(key -> byKey(type, key)).toList();
    }
    ReadAllQuery query = new ReadAllQuery(type.javaType());
    query.setSelectionCriteria(hasKey(query.getExpressionBuilder(), mapping.entity(type), keys));
    return List.of(query);
  }

  private static Expression hasKey(ExpressionBuilder row, EntityMapping entity, List<Object> keys) {
    List<DatabaseField> fields = entity.keyFields();
    List<Object> firsts = keys.stream().map(key -> EntityMapping.values(key).get(0)).toList();
    Expression first = row.getField(fields.get(0)).in(firsts);
    Stream<Expression> each = keys.stream().map(key -> equal(row, fields, key));
    return fields.size() == 1 ? first : first.and(each.reduce(Expression::or).orElseThrow());
  }

  private static Expression equal(
      ExpressionBuilder builder, List<DatabaseField> fields, Object key) {
    return IntStream.range(0, fields.size())
        .mapToObj(i -> builder.getField(fields.get(i)).equal(EntityMapping.values(key).get(i)))
        .reduce(Expression::and)
        .orElseThrow();
  }

  private static ReadObjectQuery byKey(EntityType type, Object key) {
    ReadObjectQuery query = new ReadObjectQuery(type.javaType());
    query.setSelectionId(key);
    return query;
  }
}
