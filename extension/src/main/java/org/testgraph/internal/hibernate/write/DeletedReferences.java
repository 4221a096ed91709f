package org.testgraph.internal.hibernate.write;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.hibernate.engine.spi.EntityHolder;
import org.hibernate.engine.spi.EntityKey;
import org.hibernate.engine.spi.PersistenceContext;
import org.hibernate.persister.entity.EntityPersister;
import org.testgraph.internal.hibernate.attribute.HibernateProxies;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Step.OldRow;

/** Loads the references whose rows are deleted, where Hibernate or a plan needs their objects. */
final class DeletedReferences {
  private DeletedReferences() {}

  /**
   * Hibernate removes some proxies without loading them, and no plan could tell what becomes of
   * their links. So they are removed anew as objects. Tells whether there was any.
   */
  static boolean loadRemoved(SessionStore store) {
    PersistenceContext context = store.session().getPersistenceContextInternal();
    Map<EntityKey, EntityHolder> holders =
        context.containsDeletedUnloadedEntityKeys() ? context.getEntityHoldersByKey() : null;
    if (holders == null) {
      return false;
    }
    List<Object> proxies =
        holders.values().stream()
            .filter(holder -> holder.getEntity() == null)
            .filter(holder -> context.containsDeletedUnloadedEntityKey(holder.getEntityKey()))
            .map(EntityHolder::getProxy)
            .filter(Objects::nonNull)
            .toList();
    for (Object proxy : proxies) {
      EntityPersister persister = store.mapping().entityOf(proxy).persister();
      Object withId = persister.instantiate(HibernateProxies.idOf(proxy), store.session());
      store.actions().cancelUnloadedDelete(withId);
    }
    Map<Row, Object> loaded =
        store.loader().load(proxies.stream().map(store::rowOf).toList(), true);
    for (Object proxy : proxies) {
      Object entity = loaded.get(store.rowOf(proxy));
      if (entity == null) {
        store.session().remove(proxy);
      } else {
        Removals.schedule(store, entity);
      }
    }
    return !proxies.isEmpty();
  }

  /**
   * A flush loads the former target of a to-one with orphan removal, whose row may be gone by then.
   */
  static void loadFormerPartners(SessionStore store, Changes changes) {
    for (Step.Delete delete : changes.allDeletes().batches()) {
      if (delete.type().referrers().stream()
          .anyMatch(each -> each.is(Flag.ORPHAN_REMOVAL) && !each.is(Flag.MANY))) {
        Predicate<Row> isInSession = row -> row.isStored() && store.objects().any(row) != null;
        List<Row> rows = delete.rows().stream().map(OldRow::row).filter(isInSession).toList();
        store.loader().load(rows, /* fresh= */ true);
      }
    }
  }
}
