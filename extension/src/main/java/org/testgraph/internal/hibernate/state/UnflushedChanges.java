package org.testgraph.internal.hibernate.state;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hibernate.Hibernate;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.SelfDirtinessTracker;
import org.hibernate.event.spi.EventSource;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.ToOne;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.attribute.EntrySlot;
import org.testgraph.internal.hibernate.attribute.CollectionProperty;
import org.testgraph.internal.hibernate.attribute.HibernateProxies;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.attribute.Values;
import org.testgraph.internal.hibernate.mapping.BasicKeys;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Tracking;

/** Tells how an object has changed, from the state and the snapshots that its session keeps. */
public record UnflushedChanges(
    UnitMapping mapping, EventSource session, SessionContext context, Journal journal)
    implements Tracking {
  private static final Predicate<Association> UNWRITTEN = UnflushedChanges::isUnwritten;

  @Override
  public @Nullable Object previousTarget(Object owner, Association association) {
    Slot slot = association.slot();
    if (association.plainKey() != null) {
      return null;
    }
    if (!slot.isLoaded(owner)) {
      return slot.target(owner);
    }
    if (association.storage() == Storage.ENTRY) {
      return previousMembers(owner, association).stream().findFirst().orElse(null);
    }
    MappedProperty property = mapping.property(association);
    Object loaded = loaded(owner, property);
    if (loaded == LoadedState.UNKNOWN) {
      return isOverwritten(owner, property) ? null : slot.target(owner);
    }
    // An inverse side stays as it was loaded, even through the flush that deletes its partner.
    return loaded == null || (association.storage() == Storage.INVERSE && !context.contains(loaded))
        ? null
        : HibernateProxies.ALL.resolve(loaded);
  }

  private @Nullable Object loaded(Object owner, MappedProperty property) {
    return LoadedState.get(context.entry(HibernateProxies.ALL.resolve(owner)), property);
  }

  /** Whether an enhanced object was given a value for an attribute that it had not read. */
  private static boolean isOverwritten(Object owner, MappedProperty property) {
    return HibernateProxies.ALL.resolve(owner) instanceof SelfDirtinessTracker tracker
        && List.of(tracker.$$_hibernate_getDirtyAttributes()).contains(property.top().name());
  }

  @Override
  public List<Object> previousMembers(Object owner, Association association) {
    if (!isStored(owner) || !association.slot().isLoaded(owner)) {
      return List.of();
    }
    List<Object> members = new ArrayList<>();
    for (Entry entry : storedEntries(owner, mapping.property(association))) {
      Stream.ofNullable(
              association.slot() instanceof EntrySlot slot ? slot.targetIn(entry) : entry.value())
          .forEach(members::add);
    }
    return members;
  }

  private List<Entry> storedEntries(Object owner, MappedProperty property) {
    Object loaded = loaded(owner, property);
    if ((loaded == LoadedState.UNKNOWN ? property.get(owner) : loaded)
        instanceof PersistentCollection<?> wrapper) {
      Hibernate.initialize(wrapper);
      return wrapper.getStoredSnapshot() == null
          ? new CollectionProperty(property).entries(owner)
          : CollectionProperty.storedEntries(wrapper);
    }
    return List.of();
  }

  @Override
  public boolean hasUnflushedChange(Object owner, Association association) {
    if (!isStored(owner)) {
      return true;
    }
    if (association.storage() == Storage.COLUMN
        && association.keyAttributes() instanceof BasicKeys keys
        && keys.parts().stream().anyMatch(part -> isEdited(owner, part.property()))) {
      return true;
    }
    Slot slot = association.slot();
    if (association.plainKey() != null || !slot.isLoaded(owner)) {
      return !slot.loadedTargets(owner).isEmpty();
    }
    MappedProperty property = mapping.property(association);
    if (property.value() instanceof Collection) {
      return !Identity.setOf(slot.targets(owner))
          .equals(Identity.setOf(previousMembers(owner, association)));
    }
    return previousTarget(owner, association) != slot.target(owner)
        || (loaded(owner, property) == LoadedState.UNKNOWN && isOverwritten(owner, property));
  }

  private boolean isStored(Object entity) {
    return context.contains(entity) && !context.isUnsaved(entity);
  }

  @Override
  public boolean isEdited(Object entity, String name) {
    Association association = mapping.model().typeOf(entity).association(name);
    return isStored(entity)
        && (association != null
            ? hasUnflushedChange(entity, association)
            : isEdited(entity, mapping.entityOf(entity).property(name)));
  }

  @Override
  public boolean writesIn(Runnable flush) {
    return context.sendsStatements(flush);
  }

  @Override
  public boolean isChanged(Object entity) {
    EntityType type = mapping.model().typeOf(entity);
    return !isStored(entity)
        || type.associations().stream()
            .anyMatch(each -> each.storage() != Storage.INVERSE && hasUnflushedChange(entity, each))
        || mapping.entity(type).properties().stream()
            .filter(each -> !(each.value() instanceof ToOne) && !each.isEmbeddable())
            .filter(
                each ->
                    each.value() instanceof Collection many
                        ? !many.isInverse() || many.isIndexed()
                        : each.isUpdated())
            .anyMatch(each -> isEdited(entity, each));
  }

  /** Whether a basic attribute or a collection has changed. The property must not be a to-one. */
  private boolean isEdited(Object entity, MappedProperty property) {
    if (!property.isFetched(entity)) {
      return false;
    }
    Values values = new Values(mapping.factory(), target -> target);
    if (property.value() instanceof Collection) {
      CollectionProperty container = new CollectionProperty(property);
      return container.isLoaded(entity)
          ? !values
              .elementsOf(property)
              .areSame(container.entries(entity), storedEntries(entity, property))
          : container.deferredAdditions(entity) != null;
    }
    Object loaded = loaded(entity, property);
    return loaded == LoadedState.UNKNOWN
        ? isOverwritten(entity, property)
        : !values.areEqual(loaded, property.get(entity), property.value());
  }

  @Override
  public void catchUp(Object owner, Association association, Object target) {
    EntityEntry entry = requireNonNull(context.entry(owner));
    MappedProperty property = mapping.property(association);
    Object old = property.get(owner);
    journal.onUndo(() -> LoadedState.setAsLoaded(entry, owner, property, old));
    LoadedState.setAsLoaded(entry, owner, property, target);
  }

  /**
   * After a flush, updates the loaded state of each to-one that Hibernate does not write. That
   * state keeps the target from the load, and a later query would bring a deleted target back from
   * there as an empty object.
   */
  public void forgetUnwritten() {
    for (Object entity : context.objectsWith(UNWRITTEN)) {
      EntityEntry entry = context.entry(entity);
      for (Association each : mapping.model().typeOf(entity).associations()) {
        if (entry != null && isUnwritten(each) && each.slot().isLoaded(entity)) {
          MappedProperty property = mapping.property(each);
          Object target = property.get(entity);
          if (LoadedState.get(entry, property) != target) {
            LoadedState.set(entry, property, target);
          }
        }
      }
    }
  }

  private static boolean isUnwritten(Association link) {
    return !link.is(Flag.MANY)
        && (link.storage() == Storage.INVERSE
            || link.is(Flag.READ_ONLY)
            || link.is(Flag.SHARES_ID));
  }

  /**
   * Nulls the link in the loaded state too, because a delete that is locked by all columns takes
   * their values from there.
   */
  @Override
  public void nulledInRow(Object owner, Association association) {
    EntityEntry entry = requireNonNull(context.entry(owner));
    if (association.plainKey() == null) {
      LoadedState.set(entry, mapping.property(association), null);
    }
    if (association.keyAttributes() instanceof BasicKeys basics) {
      basics.clear(owner, association.tableFromReferrer().nullable(), journal);
      basics
          .parts()
          .forEach(part -> LoadedState.set(entry, part.property(), part.property().get(owner)));
    }
  }
}
