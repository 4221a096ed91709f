package org.testgraph.internal.hibernate.write;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.EntityKey;
import org.hibernate.mapping.Collection;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.internals.Entries;
import org.testgraph.internal.hibernate.mapping.BasicKeys;
import org.testgraph.internal.hibernate.state.LoadedState;
import org.testgraph.internal.hibernate.state.OwnedCollections;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.sql.LinkWriter;
import org.testgraph.internal.sql.ObjectWriter;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Saves;
import org.testgraph.internal.store.Step.NewRow;

/**
 * Runs the steps on managed objects with Hibernate's own actions, so that its listeners hear them.
 */
final class ManagedWriter implements ObjectWriter {
  private final SessionStore store;

  private final Set<Row> erased;

  /** The objects whose rows were only flagged, with the keys that they had. */
  final IdentityHashMap<Object, EntityKey> flagged = new IdentityHashMap<>(2);

  private final List<Object> goneEarly = new ArrayList<>();
  private final List<Object> flaggedLater = new ArrayList<>();
  private boolean flushed;

  ManagedWriter(SessionStore store, Changes changes) {
    this.erased = changes.allDeletes().soft(store.shortcuts()).erased();
    this.store = store;
  }

  @Override
  public void insert(List<NewRow> rows, Consumer<Saves> runner) {
    new EntityInserts(store, runner).run(rows);
  }

  /** Any other link is Hibernate's to write, which it does after all inserts. */
  @Override
  public void addLink(ObjectLink link, LinkWriter links) {
    Association association = link.association();
    Object owner = link.owner();
    boolean fixed =
        association.is(Flag.NOT_UPDATABLE)
            || association.is(Flag.READ_ONLY)
            || association.plainKey() != null;
    if (association.storage() != Storage.COLUMN) {
      return;
    }
    if (!fixed && !store.shortcuts().canLinkQuietly(store.model().typeOf(owner))) {
      store.mapping().property(association).trackChange(owner);
      return;
    }
    store.actions().sendInserts();
    links.set(association, owner, link.target());
    EntityEntry entry = store.entry(owner);
    if (association.plainKey() == null) {
      LoadedState.set(entry, store.mapping().property(association), link.target());
    }
    if (association.keyAttributes() instanceof BasicKeys basics) {
      basics.fill(owner, link.target(), store.journal());
      basics
          .parts()
          .forEach(part -> LoadedState.set(entry, part.property(), part.property().get(owner)));
      MappedProperty.forgetChanges(owner);
    }
    store.evict(store.rowOf(owner));
  }

  @Override
  public void beforeOwnSql() {
    store.actions().sendInserts();
  }

  @Override
  public boolean deleteParts(EntityType type, String attribute, List<Row> rows) {
    // Hibernate has been given whatever is not plain. SQL then finds just what the database's
    // cascade leads to.
    return !erased.containsAll(rows)
        && !store.shortcuts().hasUsualSql(type, store.mapping().entity(type).property(attribute));
  }

  @Override
  public boolean delete(Object entity, boolean planned) {
    EntityEntry entry = store.entry(entity);
    boolean soft = store.shortcuts().isSoftDeleted(store.model().typeOf(entity));
    if (Entries.isLoading(entry) && soft) {
      flaggedLater.add(entity);
      return true;
    }
    if (!Entries.isRemoved(entry)) {
      // The flush has loaded the object.
      new Removals(store).take(entity, true);
    }
    if (soft) {
      flagged.put(entity, entry.getEntityKey());
    }
    OwnedCollections.evict(store.mapping(), store.session(), entity, property -> true);
    store.objects().removing(() -> store.actions().sendDelete(entity));
    keepAsGone(entity, entry);
    return true;
  }

  /** The flush must not take a holder's former member for a detached object. */
  private void keepAsGone(Object entity, EntityEntry entry) {
    if (!flushed) {
      store.entries().addAsGone(entity, entry);
      goneEarly.add(entity);
    }
  }

  void afterFlush() {
    flushed = true;
    goneEarly.forEach(store.entries()::remove);
    flaggedLater.forEach(entity -> delete(entity, true));
  }

  @Override
  public void countAsDeleted(Object entity) {
    EntityEntry entry = store.entry(entity);
    detach(entity);
    keepAsGone(entity, entry);
  }

  @Override
  public void detach(Object entity) {
    store.objects().forget(store.rowOf(entity));
  }

  @Override
  public Class<?> valuesOf(Association mapKey) {
    return ((Collection) store.mapping().property(mapKey).value())
        .getElement()
        .getType()
        .getReturnedClass();
  }

  @Override
  public void check(Map<RowLink, Boolean> expected) {
    store.checkLinks(expected, rows -> rows.forEach(store::evict));
  }
}
