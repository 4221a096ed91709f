package org.testgraph.internal.hibernate.write;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.mapping.Collection;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.internals.Entries;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Changes;

/** Refuses, before the first write, the changes that Hibernate would fail on or write wrongly. */
final class WriteChecks {
  private WriteChecks() {}

  /** Returns the entities with rows that the call has changed in memory. */
  static List<Object> check(SessionStore store, Changes changes) {
    changes
        .saves()
        .inserts()
        .forEach(row -> row.listedBy().forEach(link -> checkInserted(link.association())));
    Set<Object> deleted = Identity.setOf(changes.deletedObjects(store.context()));
    List<Object> touched = storedAndTouched(store);
    if (!touched.isEmpty()) {
      touched.stream()
          .filter(entity -> !deleted.contains(entity))
          .forEach(entity -> checkWritable(store, entity));
      checkVisible(store, touched, deleted);
    }
    FlaggedObjects.check(store, deleted);
    return touched;
  }

  private static List<Object> storedAndTouched(SessionStore store) {
    List<Object> stored = new ArrayList<>();
    for (Object each : store.journal().touched()) {
      if (store.model().find(each.getClass()) != null
          && store.context().contains(each)
          && !store.context().isUnsaved(each)) {
        stored.add(each);
      }
    }
    return stored;
  }

  private static void checkInserted(Association list) {
    if (!list.is(Flag.NOT_NULL_COLUMN) && list.keyAttributes() == null) {
      throw new GraphException(
          "The column of %s is NOT NULL in the database, but Hibernate inserts a member without it unless the mapping says so. Give its @JoinColumn nullable = false."
              .formatted(list));
    }
  }

  /** Hibernate writes the collections of a read-only object, and nothing else of it. */
  private static void checkWritable(SessionStore store, Object entity) {
    EntityEntry entry = store.entry(entity);
    EntityType type = store.model().typeOf(entity);
    if (!Entries.isReadOnly(entry) || !entry.getPersister().isMutable()) {
      return;
    }
    for (String name : store.journal().editsOf(entity)) {
      Association association = type.association(name);
      if (association != null
          ? association.storage() != Storage.INVERSE && !association.is(Flag.MANY)
          : !(store.mapping().entity(type).property(name).value() instanceof Collection)) {
        throw new GraphException(
            "The %s with id %s is read-only in this session, so Hibernate would not write its %s. Call Session.setReadOnly(entity, false) first."
                .formatted(type, store.idOf(entity), name));
      }
    }
  }

  /**
   * A collection can bring in a row that is hidden. Such a row must neither change nor lose its
   * place.
   */
  private static void checkVisible(SessionStore store, List<Object> touched, Set<Object> deleted) {
    Set<Object> changed = Identity.set();
    for (Object entity : touched) {
      for (String name : store.journal().editsOf(entity)) {
        Association association = store.model().typeOf(entity).association(name);
        if (association == null || association.storage() != Storage.INVERSE) {
          changed.add(entity);
        }
        if (association != null && association.is(Flag.MANY)) {
          Set<Object> present = Identity.setOf(association.slot().loadedTargets(entity));
          store.tracking().previousMembers(entity, association).stream()
              .filter(member -> !present.contains(member))
              .forEach(changed::add);
        }
      }
    }
    List<Row> doubtful =
        changed.stream()
            .filter(each -> !deleted.contains(each) && !store.context().isRemoved(each))
            .filter(each -> !store.context().provesVisible(each))
            .map(store::rowOf)
            .toList();
    List<Row> hidden = store.reader().hidden(doubtful);
    if (!hidden.isEmpty()) {
      throw new GraphException(
          "This call would change or unlink rows of %s that are hidden here, and that Hibernate has loaded along with a collection. Keep them in it, or make the call where they are visible."
              .formatted(hidden.get(0).type()));
    }
  }
}
