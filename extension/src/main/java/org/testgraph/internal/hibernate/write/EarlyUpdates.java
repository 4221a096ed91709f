package org.testgraph.internal.hibernate.write;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.event.spi.EventSource;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.FlushEntityEvent;
import org.hibernate.event.spi.FlushEntityEventListener;
import org.hibernate.mapping.BasicValue;
import org.hibernate.mapping.ToOne;
import org.testgraph.internal.flush.EarlyInserts;
import org.testgraph.internal.hibernate.attribute.HibernateProxies;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.attribute.Values;
import org.testgraph.internal.hibernate.internals.CollectionEntries;
import org.testgraph.internal.hibernate.internals.ListenerGroups;
import org.testgraph.internal.hibernate.mapping.EntityMapping;
import org.testgraph.internal.hibernate.state.LoadedState;
import org.testgraph.internal.hibernate.state.OwnedCollections;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Step.NewRow;

/**
 * Finds and runs the updates that give up a value which a new row takes; see {@link EarlyInserts}.
 */
final class EarlyUpdates {
  private final SessionStore store;
  private final Map<Class<?>, List<NewRow>> byRoot;
  private final Map<List<Object>, Set<Object>> taken = new HashMap<>();

  EarlyUpdates(SessionStore store, List<NewRow> inserts) {
    this.store = store;
    this.byRoot = Groups.by(inserts, row -> rootOf(row.entity()));
  }

  /**
   * The objects with such an update, and the other changed objects of their hierarchies, which may
   * free a value that those updates take.
   */
  List<Object> find() {
    List<Object> candidates =
        store.context().updatableObjects(type -> byRoot.containsKey(type.root()));

    Set<Class<?>> roots =
        candidates.stream()
            .filter(this::givesUpTakenValue)
            .map(this::rootOf)
            .collect(Collectors.toSet());
    return candidates.stream()
        .filter(entity -> roots.contains(rootOf(entity)) && store.tracking().isChanged(entity))
        .toList();
  }

  private Class<?> rootOf(Object entity) {
    return store.model().typeOf(entity).root();
  }

  private boolean givesUpTakenValue(Object entity) {
    EntityMapping type = store.mapping().entityOf(entity);
    Values values = new Values(store.mapping().factory(), target -> target);
    for (MappedProperty property : type.properties()) {
      if ((property.value() instanceof BasicValue || property.value() instanceof ToOne)
          && property.isUpdated()
          && !type.isInId(property)
          && property.isFetched(entity)) {
        Object old = LoadedState.get(store.entry(entity), property);
        if (old != null
            && old != LoadedState.UNKNOWN
            && !values.areEqual(old, property.get(entity), property.value())
            && taken
                .computeIfAbsent(
                    List.of(rootOf(entity), property.name()),
                    key -> valuesOfNewRows(rootOf(entity), property.name()))
                .contains(comparable(property, old))) {
          return true;
        }
      }
    }
    return false;
  }

  private Set<Object> valuesOfNewRows(Class<?> root, String name) {
    Set<Object> values = new HashSet<>();
    for (NewRow row : byRoot.getOrDefault(root, List.of())) {
      for (MappedProperty property : store.mapping().entityOf(row.entity()).properties()) {
        Object value = property.name().equals(name) ? property.get(row.entity()) : null;
        if (value != null) {
          values.add(comparable(property, value));
        }
      }
    }
    return values;
  }

  /** Equal for two values that a unique index could count as one. */
  private static Object comparable(MappedProperty property, Object value) {
    return property.value() instanceof ToOne
        ? new Row.Unsaved(HibernateProxies.ALL.resolve(value))
        : Row.looseText(value);
  }

  /** A new object's insert also needs the holders and the targets whose keys go into its row. */
  Stream<Object> alsoNeeded(Object entity) {
    return byRoot.getOrDefault(rootOf(entity), List.of()).stream()
        .filter(row -> row.entity() == entity)
        .flatMap(row -> Stream.concat(row.listedBy().stream(), row.keys().stream()))
        .map(ObjectLink::referenced);
  }

  /** Has Hibernate update just this entity's row now. Its collections wait for the flush. */
  static void flush(SessionStore store, Object entity) {
    EventSource session = store.session();
    EntityEntry entry = store.entry(entity);
    for (MappedProperty property : store.mapping().entityOf(entity).properties()) {
      if (property.value() instanceof org.hibernate.mapping.Collection) {
        OwnedCollections.of(session, entity, property)
            .forEach(new CollectionEntries(session)::markUnvisited);
      }
    }
    removeOrphans(store, entity);
    FlushEntityEvent event = new FlushEntityEvent(session, entity, entry);
    ListenerGroups.of(session.getFactory(), EventType.FLUSH_ENTITY)
        .fireEventOnEachListener(event, FlushEntityEventListener::onFlushEntity);
    store.actions().sendAll();
  }

  /** After the update, the flush could no longer tell what a one-to-one has let go of. */
  private static void removeOrphans(SessionStore store, Object entity) {
    for (Association each : store.model().typeOf(entity).associations()) {
      boolean removesOrphan = each.is(Flag.ORPHAN_REMOVAL) && !each.is(Flag.MANY);
      Object former =
          removesOrphan && each.slot().isLoaded(entity) && !store.context().isRemoved(entity)
              ? store.tracking().previousTarget(entity, each)
              : null;
      if (former != null
          && former != each.slot().target(entity)
          && store.context().contains(former)
          && !store.steering().keeps(former)) {
        store.session().remove(HibernateProxies.load(former));
      }
    }
  }
}
