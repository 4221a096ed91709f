package org.testgraph.internal.hibernate.write;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.EntityKey;
import org.hibernate.event.spi.EventSource;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.ToOne;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.type.CollectionType;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.internals.Entries;
import org.testgraph.internal.hibernate.mapping.BasicKeys;
import org.testgraph.internal.hibernate.state.LoadedState;
import org.testgraph.internal.hibernate.state.OwnedCollections;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.support.Identity;

/** The objects of soft-deleted rows, which stay in their tables with the links to and from them. */
final class FlaggedObjects {
  private FlaggedObjects() {}

  /** Has Hibernate update the row, if the plan has nulled one of its foreign keys. */
  static void writeLostLinks(SessionStore store, Object entity) {
    EntityEntry entry = store.entry(entity);
    EntityPersister persister = entry.getPersister();
    @Nullable Object[] state = Entries.removedValues(entry);
    boolean lost = false;
    EntityType type = store.model().typeOf(entity);
    for (Association link :
        Stream.concat(type.associations().stream(), store.schema().plainKeys(type).stream())
            .toList()) {
      if (link.storage() == Storage.COLUMN
          && link.slot().isLoaded(entity)
          && link.slot().target(entity) == null
          && (link.plainKey() == null
              || (link.keyAttributes() != null && !link.keyAttributes().areSet(entity)))
          && store.schema().canBeUnlinked(link)
          && store.tracking().hasUnflushedChange(entity, link)) {
        List<MappedProperty> cleared =
            new ArrayList<>(
                link.plainKey() == null ? List.of(store.mapping().property(link)) : List.of());
        if (link.keyAttributes() instanceof BasicKeys basics) {
          basics.parts().forEach(part -> cleared.add(part.property()));
        }
        for (MappedProperty property : cleared) {
          int top = LoadedState.index(entry, property);
          if (top >= 0) {
            Object copy =
                persister.getPropertyTypes()[top].deepCopy(state[top], store.mapping().factory());
            state[top] = property.setIn(copy, property.get(entity));
            property.trackChange(entity);
          }
        }
        lost = true;
      }
    }
    if (lost) {
      EarlyUpdates.flush(store, entity);
    }
  }

  /**
   * A later flush would take a flagged object, which has left the session, for a new or a detached
   * one. So its referrers get what they would have if they were loaded now.
   */
  static void letGo(SessionStore store, Map<Object, EntityKey> flagged) {
    for (Object entity : flagged.isEmpty() ? List.of() : store.context().objects()) {
      for (Association association : store.model().typeOf(entity).associations()) {
        for (Object target : association.slot().loadedTargets(entity)) {
          EntityKey key = flagged.get(target);
          if (key != null) {
            replace(store, entity, store.mapping().property(association), key);
            break;
          }
        }
      }
    }
  }

  private static void replace(
      SessionStore store, Object entity, MappedProperty property, EntityKey target) {
    EventSource session = store.session();
    EntityEntry entry = store.entry(entity);
    store.evict(store.rowOf(entity));
    if (property.value() instanceof Collection many) {
      OwnedCollections.evict(store.mapping(), session, entity, property::equals);
      CollectionType type = many.getCollectionType();
      Object key = type.getKeyOfOwner(entity, session);
      Object unloaded = type.getCollection(key, session, entity, false);
      LoadedState.setAsLoaded(entry, entity, property, unloaded);
    } else if (takesReference(target.getPersister(), property)) {
      Object reference =
          session.internalLoad(target.getEntityName(), target.getIdentifier(), false, false);
      LoadedState.setAsLoaded(entry, entity, property, reference);
    }
  }

  private static boolean takesReference(EntityPersister target, MappedProperty toOne) {
    return (target.hasProxy() || target.getBytecodeEnhancementMetadata().isEnhancedForLazyLoading())
        && ((ToOne) toOne.value()).isReferenceToPrimaryKey();
  }

  /** Refuses to flag an object that a referrer must go on holding, and would then cascade to. */
  static void check(SessionStore store, Set<Object> deleted) {
    Set<Object> flagged = Identity.setOf(deleted);
    flagged.removeIf(each -> !store.shortcuts().isSoftDeleted(store.model().typeOf(each)));
    for (Object entity : flagged.isEmpty() ? List.of() : store.context().objects()) {
      for (Association link : store.model().typeOf(entity).associations()) {
        MappedProperty property = store.mapping().property(link);
        if (link.is(Flag.CASCADE_PERSIST)
            && property.value() instanceof ToOne
            && !deleted.contains(entity)
            && !store.context().isRemoved(entity)
            && link.slot().loadedTargets(entity).stream()
                .filter(flagged::contains)
                .map(target -> store.mapping().entityOf(target).persister())
                .anyMatch(target -> !takesReference(target, property))) {
          throw new GraphException(
              "%s of the managed row with id %s cascades PERSIST to a row that is to be flagged, and Hibernate can put no proxy there, so the next flush would fail. Detach that object first, or give the link the rule SET_NULL."
                  .formatted(link, store.idOf(entity)));
        }
      }
    }
  }
}
