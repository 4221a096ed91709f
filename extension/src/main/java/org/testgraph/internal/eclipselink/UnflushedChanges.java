package org.testgraph.internal.eclipselink;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import org.eclipse.persistence.internal.descriptors.changetracking.AttributeChangeListener;
import org.eclipse.persistence.internal.sessions.ObjectReferenceChangeRecord;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.model.Slot;

/**
 * Tells how an association has changed since its object was last loaded or flushed, from the
 * object's backup copy or else from woven change tracking.
 */
record UnflushedChanges(Mapping mapping, UnitOfWorkImpl uow) {
  @Nullable Object previousTarget(Object owner, Association association) {
    Object backup = uow.getCloneMapping().get(owner);
    if (backup != null && backup != owner) {
      return association.slot().target(association.slot().isLoaded(owner) ? backup : owner);
    }
    Leaf leaf = mapping.leaf(association);
    return tracked(leaf.site(owner), leaf.mapping()) instanceof ObjectReferenceChangeRecord change
        ? change.getOldValue()
        : association.slot().target(owner);
  }

  boolean exist(Object owner, Association association) {
    Object backup = requireNonNull(uow.getCloneMapping().get(owner));
    List<Leaf> basics =
        association.storage() == Storage.COLUMN && association.twins() instanceof BasicTwins twins
            ? twins.twins().stream().map(BasicTwins.Twin::leaf).toList()
            : List.of();
    if (backup == owner) {
      return tracked(owner, mapping.leaf(association).top()) != null
          || basics.stream().anyMatch(basic -> tracked(owner, basic.top()) != null);
    }
    Slot slot = association.slot();
    boolean relinked =
        slot.isLoaded(owner)
            ? !Identity.setOf(slot.targets(owner)).equals(Identity.setOf(slot.targets(backup)))
            : !slot.loadedTargets(owner).isEmpty();
    return relinked
        || basics.stream()
            .anyMatch(basic -> !Objects.deepEquals(basic.raw(owner), basic.raw(backup)));
  }

  /**
   * Sets an attribute so that it counts as unchanged: in the object and its backup copy,
   * unannounced.
   */
  void setAsLoaded(Object entity, Leaf leaf, @Nullable Object value, Journal journal) {
    DatabaseMapping attribute = leaf.mapping();
    for (Object copy :
        Identity.setOf(List.of(entity, requireNonNull(uow.getCloneMapping().get(entity))))) {
      Object site = leaf.site(copy);
      if (site != null) {
        Object old = Fields.value(attribute, site);
        journal.onUndo(() -> attribute.setRealAttributeValueInObject(site, old));
        attribute.setRealAttributeValueInObject(site, value);
      }
    }
  }

  private static @Nullable Object tracked(@Nullable Object site, DatabaseMapping attribute) {
    return site != null
            && Fields.listener(site) instanceof AttributeChangeListener listener
            && listener.getObjectChangeSet() != null
        ? listener.getObjectChangeSet().getChangesForAttributeNamed(attribute.getAttributeName())
        : null;
  }
}
