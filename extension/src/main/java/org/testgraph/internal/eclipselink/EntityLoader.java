package org.testgraph.internal.eclipselink;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.eclipse.persistence.expressions.Expression;
import org.eclipse.persistence.expressions.ExpressionBuilder;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.queries.ObjectLevelReadQuery;
import org.eclipse.persistence.queries.ReadAllQuery;
import org.eclipse.persistence.queries.ReadObjectQuery;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.settings.Effect;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;

/** Loads entities into the unit of work by key, many at a time. */
record EntityLoader(UnitMapping mapping, UnitOfWorkImpl uow, AuditedShortcuts shortcuts) {
  /**
   * The entities of the type or its subtypes that have these keys, by their rows.
   *
   * @param direct whether to build them without the shared cache. Cloning from that locks all that
   *     is eagerly reachable, which takes quadratic time in a deep tree.
   */
  Map<Row, Object> load(EntityType type, List<Object> keys, boolean direct) {
    return load(type, keys, query -> query.setShouldStoreBypassCache(direct));
  }

  /** The same, but just those that the database returns now: no cache vouches for a row. */
  Map<Row, Object> readAnew(EntityType type, List<Object> keys) {
    return load(type, keys, EntityLoader::bypassCache);
  }

  private static void bypassCache(ObjectLevelReadQuery query) {
    query.setShouldStoreBypassCache(true);
    query.setShouldRetrieveBypassCache(true);
  }

  private Map<Row, Object> load(
      EntityType type, List<Object> keys, Consumer<ObjectLevelReadQuery> setUp) {
    Map<Row, Object> entities = new LinkedHashMap<>();
    Sql.inChunks(
        keys,
        chunk -> {
          for (ObjectLevelReadQuery query : queries(type, chunk)) {
            setUp.accept(query);
            run(query, entities);
          }
        });
    return entities;
  }

  /** The keys of the rows that the provider's own query for the whole type returns. */
  List<Object> keysOfAll(EntityType type) {
    ReadAllQuery query = new ReadAllQuery(type.javaType());
    bypassCache(query);
    Map<Row, Object> entities = new LinkedHashMap<>();
    run(query, entities);
    return entities.keySet().stream().map(Row::key).toList();
  }

  @Nullable Object refresh(Row row) {
    ReadObjectQuery query = byKey(row.type(), row.key());
    query.refreshIdentityMapResult();
    query.cascadeByMapping();
    query.setIsExecutionClone(true);
    return uow.executeQuery(query);
  }

  private void run(ObjectLevelReadQuery query, Map<Row, Object> entities) {
    query.setIsExecutionClone(true);
    Object result = uow.executeQuery(query);
    for (Object entity :
        query.isReadAllQuery() ? (Collection<?>) result : Collections.singleton(result)) {
      if (entity != null) {
        EntityType type = mapping.model().typeOf(entity);
        entities.put(
            new Row(
                type,
                mapping
                    .entity(type)
                    .descriptor()
                    .getObjectBuilder()
                    .extractPrimaryKeyFromObject(entity, uow)),
            entity);
      }
    }
  }

  private List<? extends ObjectLevelReadQuery> queries(EntityType type, List<Object> keys) {
    if (shortcuts.has(type, Effect.OWN_FINDER)
        || (keys.size() == 1 && !shortcuts.has(type, Effect.HIDDEN_ROWS))) {
      return keys.stream().map(key -> byKey(type, key)).toList();
    }
    ReadAllQuery query = new ReadAllQuery(type.javaType());
    query.setSelectionCriteria(hasKey(query.getExpressionBuilder(), mapping.entity(type), keys));
    return List.of(query);
  }

  static Expression hasKey(ExpressionBuilder builder, EntityMapping entity, List<Object> keys) {
    List<DatabaseField> fields = entity.keyFields();
    Expression first =
        builder
            .getField(fields.get(0))
            .in(keys.stream().map(key -> EntityMapping.values(key).get(0)).toList());
    return fields.size() == 1
        ? first
        : first.and(
            keys.stream()
                .map(key -> equal(builder, fields, key))
                .reduce(Expression::or)
                .orElseThrow());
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
