package org.testgraph.internal.hibernate.write;

import java.util.List;
import java.util.Set;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.mapping.Collection;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.mapping.Features;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Reader;
import org.testgraph.internal.store.Step;

/** Refuses, before the first write, the changes that Hibernate would fail on or write wrongly. */
final class WriteChecks {
  private WriteChecks() {}

  static void check(SessionStore store, Changes changes) {
    for (Step.Insert insert : changes.all(Step.Insert.class)) {
      insert
          .rows()
          .forEach(row -> row.listedBy().forEach(link -> checkInserted(link.association())));
    }
    Set<Object> deleted = Identity.setOf(Removals.objectsOf(changes, store.context()));
    for (Object owner : store.journal().touched()) {
      if (store.model().find(owner.getClass()) != null
          && store.context().contains(owner)
          && !store.context().isUnsaved(owner)
          && !deleted.contains(owner)) {
        store
            .model()
            .typeOf(owner)
            .associations()
            .forEach(association -> checkRewrite(store, owner, association));
      }
    }
  }

  private static void checkInserted(Association list) {
    if (!list.is(Flag.NOT_NULL_COLUMN) && list.keyAttributes() == null) {
      throw new GraphException(
          "The column of %s is NOT NULL in the database, but Hibernate inserts a member without it unless the mapping says so. Give its @JoinColumn nullable = false."
              .formatted(list));
    }
  }

  /**
   * Hibernate deletes all the rows of a bag or of an emptied collection, and puts back those that
   * it sees.
   */
  private static void checkRewrite(SessionStore store, Object owner, Association association) {
    MappedProperty property = store.mapping().property(association);
    if (!(property.value() instanceof Collection many)
        || association.storage() == Storage.INVERSE
        || !association.slot().isLoaded(owner)) {
      return;
    }
    if (property.get(owner) instanceof PersistentCollection<?> wrapper
        && wrapper.isDirty()
        && !Features.isSet(many.getWhere())
        && (wrapper.empty()
            || many.isIndexed()
            || wrapper.needsRecreate(store.mapping().persister(many)))
        && (store.shortcuts().isRestricted(many)
            || store.model().concreteTypes(association.target()).stream()
                .anyMatch(store.shortcuts()::hidesRows))) {
      Reader.Found stored = store.reader().linksFrom(association, List.of(store.rowOf(owner)));
      if (!stored.hidden().isEmpty()
          || (store.shortcuts().isRestricted(many)
              && stored.visible().size()
                  > store.tracking().previousMembers(owner, association).size())) {
        throw new GraphException(
            "%s of the row with id %s has members that are hidden, and Hibernate would drop their links when it rewrites the collection. Make the call while that collection is not loaded, or map it as a Set."
                .formatted(association, store.idOf(owner)));
      }
    }
  }
}
