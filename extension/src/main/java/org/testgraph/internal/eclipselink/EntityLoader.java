package org.testgraph.internal.eclipselink;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eclipse.persistence.expressions.Expression;
import org.eclipse.persistence.expressions.ExpressionBuilder;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.queries.ReadAllQuery;
import org.eclipse.persistence.queries.ReadObjectQuery;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;

/** Loads entities into the unit of work by key, many at a time. */
record EntityLoader(Mapping mapping, UnitOfWorkImpl uow) {

  /**
   * The entities of the type or its subtypes that have these keys, by their rows.
   *
   * @param direct whether to build them without the shared cache. Cloning from that locks all that
   *     is eagerly reachable, which takes quadratic time in a deep tree.
   */
  Map<Row, Object> load(EntityType type, List<Object> keys, boolean direct) {
    Map<Row, Object> entities = new LinkedHashMap<>();
    Sql.inChunks(
        keys,
        chunk -> {
          for (Object entity : query(type, chunk, direct)) {
            EntityType concrete = mapping.model().typeOf(entity);
            entities.put(
                new Row(
                    concrete,
                    mapping
                        .entity(concrete)
                        .descriptor()
                        .getObjectBuilder()
                        .extractPrimaryKeyFromObject(entity, uow)),
                entity);
          }
        });
    return entities;
  }

  @Nullable Object refresh(Row row) {
    ReadObjectQuery query = byKey(row.type(), row.key());
    query.refreshIdentityMapResult();
    query.cascadeByMapping();
    return uow.executeQuery(query);
  }

  private List<?> query(EntityType type, List<Object> keys, boolean direct) {
    if (keys.size() == 1) {
      ReadObjectQuery query = byKey(type, keys.get(0));
      query.setShouldStoreBypassCache(direct);
      Object entity = uow.executeQuery(query);
      return entity == null ? List.of() : List.of(entity);
    }
    ReadAllQuery query = new ReadAllQuery(type.javaType());
    ExpressionBuilder builder = query.getExpressionBuilder();
    List<DatabaseField> fields = mapping.entity(type).keyFields();
    Expression criteria =
        builder
            .getField(fields.get(0))
            .in(keys.stream().map(key -> EntityMapping.values(key).get(0)).toList());
    if (fields.size() > 1) {
      criteria =
          criteria.and(
              keys.stream()
                  .map(key -> equal(builder, fields, key))
                  .reduce(Expression::or)
                  .orElseThrow());
    }
    query.setSelectionCriteria(criteria);
    query.setShouldStoreBypassCache(direct);
    query.setIsExecutionClone(true);
    return (List<?>) uow.executeQuery(query);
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
    query.setIsExecutionClone(true);
    return query;
  }
}
