package org.testgraph.internal.hibernate.state;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hibernate.engine.spi.EntityHolder;
import org.hibernate.engine.spi.EntityKey;
import org.hibernate.engine.spi.PersistenceContext;
import org.hibernate.event.spi.EventSource;
import org.hibernate.proxy.HibernateProxy;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.HibernateProxies;
import org.testgraph.internal.hibernate.internals.Actions;
import org.testgraph.internal.hibernate.internals.Entries;
import org.testgraph.internal.hibernate.mapping.EntityMapping;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;

/** Finds the objects that a session has for rows: entities, and references that are unloaded. */
public final class SessionObjects {
  private final UnitMapping mapping;
  private final EventSource session;
  private final PersistenceContext context;

  /** The keys that cannot be made from a row, such as composite ones; read when first needed. */
  private final Map<Row, EntityKey> byRow = new HashMap<>();

  /** The hierarchies that have been asked for. An id of any other need not be readable. */
  private final Set<Class<?>> roots = new HashSet<>();

  private int indexed = -1;

  public SessionObjects(UnitMapping mapping, EventSource session) {
    this.mapping = mapping;
    this.session = session;
    this.context = session.getPersistenceContextInternal();
  }

  /** Hibernate's key for a row; null for a composite id that the session does not know. */
  public @Nullable EntityKey keyOf(Row row) {
    EntityMapping entity = mapping.entity(row.type());
    Object id = entity.basicId(row.key());
    EntityKey made = id == null ? null : session.generateEntityKey(id, entity.persister());
    if (made != null && (entity.idFollowsFromKey() || context.getEntityHolder(made) != null)) {
      return made;
    }
    if (!byRow.containsKey(row) && (roots.add(row.type().root()) || indexed != size())) {
      Set<EntityKey> known = new HashSet<>(byRow.values());
      for (EntityKey key :
          size() == 0 ? Set.<EntityKey>of() : context.getEntityHoldersByKey().keySet()) {
        EntityType type = mapping.model().find(key.getPersister().getMappedClass());
        if (type != null
            && roots.contains(type.root())
            && !mapping.entity(type).idFollowsFromKey()
            && !known.contains(key)
            && !Actions.isProvisional(key)) {
          byRow.put(new Row(type, mapping.entity(type).keyOfId(key.getIdentifier())), key);
        }
      }
      indexed = size();
    }
    return byRow.getOrDefault(row, made);
  }

  private int size() {
    Map<?, ?> holders = context.getEntityHoldersByKey();
    return holders == null ? 0 : holders.size();
  }

  /** Runs something that takes objects out of the session, and adds none that matter. */
  public void removing(Runnable action) {
    boolean current = indexed == size();
    int before = size();
    action.run();
    indexed = current && size() == before - 1 ? size() : -1;
  }

  /** The entity or reference for a row, if the session has one. */
  public @Nullable Object any(Row row) {
    EntityKey key = keyOf(row);
    EntityHolder holder = key == null ? null : context.getEntityHolder(key);
    return holder == null
        ? null
        : holder.getEntity() != null ? holder.getEntity() : holder.getProxy();
  }

  List<Row> unloadedRowsOf(Class<?> root) {
    List<Row> rows = new ArrayList<>();
    for (EntityHolder holder :
        size() == 0 ? List.<EntityHolder>of() : context.getEntityHoldersByKey().values()) {
      EntityType type = mapping.model().find(holder.getEntityKey().getPersister().getMappedClass());
      if (type != null
          && type.root() == root
          && (holder.getEntity() == null || HibernateProxies.ALL.isUnloaded(holder.getEntity()))) {
        rows.add(
            new Row(type, mapping.entity(type).keyOfId(holder.getEntityKey().getIdentifier())));
      }
    }
    return rows;
  }

  /** Takes the object or reference of a row that is gone out of the session, without cascading. */
  public void forget(Row row) {
    EntityKey key = keyOf(row);
    Object held = any(row);
    if (key != null && held != null) {
      removing(
          () -> {
            if (!HibernateProxies.ALL.isUnloaded(held)) {
              OwnedCollections.evict(mapping, session, held, property -> true);
            }
            if (context.removeProxy(key) instanceof HibernateProxy proxy) {
              proxy.getHibernateLazyInitializer().unsetSession();
            }
            context.removeEntityHolder(key);
            if (!(held instanceof HibernateProxy)) {
              new Entries(session).remove(held);
            }
          });
    }
  }
}
