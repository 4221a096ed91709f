package org.testgraph.internal.hibernate.state;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.EntityManagerFactory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.hibernate.CacheMode;
import org.hibernate.LockMode;
import org.hibernate.UnresolvableObjectException;
import org.hibernate.event.spi.EventSource;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.RefreshContext;
import org.hibernate.event.spi.RefreshEvent;
import org.hibernate.event.spi.RefreshEventListener;
import org.hibernate.query.SelectionQuery;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.HibernateProxies;
import org.testgraph.internal.hibernate.internals.ListenerGroups;
import org.testgraph.internal.hibernate.mapping.EntityMapping;
import org.testgraph.internal.hibernate.mapping.EntityMapping.KeyPart;
import org.testgraph.internal.hibernate.mapping.Keys;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.sql.ReadMode;
import org.testgraph.internal.sql.Statement;
import org.testgraph.internal.store.Loader;

/** Loads rows with Hibernate's own queries, which heed its restrictions, filters and tenants. */
public record EntityLoader(
    UnitMapping mapping,
    EventSource session,
    SessionContext context,
    SessionState state,
    ReadMode readMode)
    implements Loader {
  @Override
  public Map<Row, Object> load(Collection<Row> rows, boolean fresh) {
    Map<Row, Object> loaded = new HashMap<>();
    List<Row> missing = new ArrayList<>(rows);
    missing.removeIf(row -> context.find(row) != null);
    Row.byType(missing).forEach((type, ofType) -> loaded.putAll(readAnew(type, Row.keys(ofType))));
    for (Object entity : loaded.values()) {
      if (session.isReadOnly(entity) && mapping.entityOf(entity).persister().isMutable()) {
        // The entity is read-only because its proxy was.
        session.setReadOnly(entity, false);
      }
    }
    Map<Row, Object> result = new LinkedHashMap<>();
    for (Row row : rows) {
      Object entity = loaded.containsKey(row) ? loaded.get(row) : context.find(row);
      if (entity != null) {
        result.put(row, entity);
      }
    }
    return result;
  }

  @Override
  public Map<Row, Object> readAnew(EntityType type, List<Object> keys) {
    Map<Row, Object> found = new LinkedHashMap<>();
    // An update writes every column, so an object must not be built from the transaction's
    // snapshot.
    Map<Boolean, List<Object>> byLock =
        Groups.by(keys, key -> locks() && context.find(new Row(type, key)) == null);
    byLock.forEach(
        (lock, alike) -> {
          for (List<Object> chunk : Statement.chunks(alike)) {
            SelectionQuery<?> query = query("e", type, chunk);
            addAll(
                run(lock ? query.setHibernateLockMode(LockMode.PESSIMISTIC_READ) : query), found);
          }
        });
    return found;
  }

  @Override
  public List<Object> keysOfAll(EntityType type) {
    Map<Row, Object> all = new LinkedHashMap<>();
    addAll(run(query("e", type, List.of()).setMaxResults(mapping.model().limit() + 1)), all);
    mapping.model().checkLimit(all.size());
    return Row.keys(all.keySet());
  }

  private boolean locks() {
    return readMode.locks() && session.isTransactionInProgress();
  }

  private void addAll(List<?> results, Map<Row, Object> found) {
    for (Object result : results) {
      if (result != null) {
        Object entity = HibernateProxies.load(result);
        found.put(
            new Row(mapping.model().typeOf(entity), requireNonNull(context.keyOf(entity))), entity);
      }
    }
  }

  /** Selects from the rows with these keys, or from all if there are none. */
  private SelectionQuery<?> query(String selection, EntityType type, List<Object> keys) {
    EntityMapping entity = mapping.entity(type);
    List<Object> values = new ArrayList<>();
    String condition = keys.isEmpty() ? "" : " where " + condition(entity.keyParts(), keys, values);
    SelectionQuery<?> query =
        session.createSelectionQuery(
            "select " + selection + " from " + nameInQueries(type) + " e" + condition,
            Object.class);
    for (int i = 0; i < values.size(); i++) {
      query.setParameter(i + 1, values.get(i));
    }
    return query
        .setCacheMode(session.getCacheMode().isPutEnabled() ? CacheMode.REFRESH : CacheMode.IGNORE)
        .setReadOnly(false);
  }

  private List<?> run(SelectionQuery<?> query) {
    List<Object> results = new ArrayList<>();
    state.withoutFlush(() -> results.addAll(query.getResultList()));
    return results;
  }

  /**
   * Strict JPQL, which WildFly turns on, refuses a class name. Any other name may be no valid word.
   */
  private String nameInQueries(EntityType type) {
    if (!mapping
        .factory()
        .getSessionFactoryOptions()
        .getJpaCompliance()
        .isJpaQueryComplianceEnabled()) {
      return mapping.entity(type).persister().getEntityName();
    }
    EntityManagerFactory factory = mapping.factory();
    return factory.getMetamodel().entity(type.javaType()).getName();
  }

  private static String condition(List<KeyPart> parts, List<Object> keys, List<Object> values) {
    int length = Statement.paddedLength(keys.size());
    StringJoiner condition =
        parts.size() == 1
            ? new StringJoiner(", ", "e." + parts.get(0).path() + " in (", ")")
            : new StringJoiner(") or (", "(", ")");
    for (int i = 0; i < length; i++) {
      List<Object> columns = Keys.values(keys.get(Math.min(i, keys.size() - 1)));
      StringJoiner one = new StringJoiner(" and ");
      for (int part = 0; part < parts.size(); part++) {
        values.add(parts.get(part).type().toAttribute(columns.get(part)));
        one.add(
            (parts.size() == 1 ? "" : "e." + parts.get(part).path() + " = ") + "?" + values.size());
      }
      condition.add(one.toString());
    }
    return condition.toString();
  }

  @Override
  public @Nullable Object refresh(Row row) {
    Object entity = context.find(row);
    if (entity == null) {
      return readAnew(row.type(), List.of(row.key())).values().stream().findAny().orElse(null);
    }
    // Hibernate detaches the object of a row that is gone, and its own refresh cascades.
    if (context.isRemoved(entity) || run(query("1", row.type(), List.of(row.key()))).isEmpty()) {
      return null;
    }
    RefreshContext justThis =
        new RefreshContext() {
          @Override
          public boolean add(Object reached) {
            return reached == entity;
          }
        };
    RefreshEvent event =
        locks()
            ? new RefreshEvent(entity, LockMode.PESSIMISTIC_READ, session)
            : new RefreshEvent(entity, session);
    try {
      ListenerGroups.of(mapping.factory(), EventType.REFRESH)
          .fireEventOnEachListener(event, justThis, RefreshEventListener::onRefresh);
    } catch (UnresolvableObjectException unloadable) {
      // The row lacks a link that its mapping requires.
      return null;
    }
    return entity;
  }
}
