package org.testgraph.internal.eclipselink.state;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.persistence.internal.descriptors.changetracking.AttributeChangeListener;
import org.eclipse.persistence.internal.sessions.CollectionChangeRecord;
import org.eclipse.persistence.internal.sessions.ObjectReferenceChangeRecord;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.eclipselink.attribute.FieldAccess;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.mapping.BasicKeyAttributes;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Tracking;

/**
 * Tells how an association has changed since its object was last loaded or flushed, from the
 * object's backup copy or else from woven change tracking.
 */
public record UnflushedChanges(UnitMapping mapping, UnitOfWorkImpl uow, Journal journal)
    implements Tracking {
  @Override
  public @Nullable Object previousTarget(Object owner, Association association) {
    Object backup = uow.getCloneMapping().get(owner);
    if (backup != null && backup != owner) {
      return association.slot().target(association.slot().isLoaded(owner) ? backup : owner);
    }
    MappedAttribute mapped = mapping.attribute(association);
    return tracked(mapped.site(owner), mapped.mapping())
            instanceof ObjectReferenceChangeRecord change
        ? change.getOldValue()
        : association.slot().target(owner);
  }

  @Override
  public List<Object> previousMembers(Object owner, Association association) {
    if (!isStored(owner) || !association.slot().isLoaded(owner)) {
      return List.of();
    }
    Object backup = requireNonNull(uow.getCloneMapping().get(owner));
    DatabaseMapping attribute = mapping.attribute(association).top();
    Object change = backup == owner ? tracked(owner, attribute) : null;
    if (change == null) {
      return association.slot().targets(backup);
    }
    if (!(change instanceof CollectionChangeRecord collection)) {
      return List.of();
    }
    if (collection.isDeferred()) {
      Object original = collection.getOriginalCollection();
      return Entry.allIn(original).stream().map(Entry::value).filter(Objects::nonNull).toList();
    }
    Set<Object> members = Identity.setOf(association.slot().targets(owner));
    collection.getAddObjectList().keySet().forEach(c -> members.remove(c.getUnitOfWorkClone()));
    collection.getRemoveObjectList().keySet().forEach(c -> members.add(c.getUnitOfWorkClone()));
    return List.copyOf(members);
  }

  @Override
  public boolean hasUnflushedChange(Object owner, Association association) {
    if (!isStored(owner)) {
      return true;
    }
    Object backup = requireNonNull(uow.getCloneMapping().get(owner));
    List<MappedAttribute> basics = new ArrayList<>();
    if (association.storage() == Storage.COLUMN
        && association.keyAttributes() instanceof BasicKeyAttributes keys) {
      keys.parts().forEach(part -> basics.add(part.property()));
    }
    if (backup == owner) {
      if (association.plainKey() == null) {
        basics.add(mapping.attribute(association));
      }
      return basics.stream().anyMatch(each -> tracked(owner, each.top()) != null);
    }
    Slot slot = association.slot();
    boolean relinked =
        slot.isLoaded(owner)
            ? !Identity.setOf(slot.targets(owner)).equals(Identity.setOf(slot.targets(backup)))
            : !slot.loadedTargets(owner).isEmpty();
    return relinked
        || !basics.stream().allMatch(b -> Objects.deepEquals(b.raw(owner), b.raw(backup)));
  }

  private boolean isStored(Object entity) {
    return uow.getCloneMapping().containsKey(entity) && !uow.isCloneNewObject(entity);
  }

  @Override
  public void catchUp(Object owner, Association association, Object target) {
    setAsLoaded(owner, mapping.attribute(association), target);
  }

  @Override
  public boolean isEdited(Object entity, String name) {
    Association association = mapping.model().typeOf(entity).association(name);
    if (!isStored(entity) || association != null) {
      return isStored(entity) && hasUnflushedChange(entity, requireNonNull(association));
    }
    Object backup = requireNonNull(uow.getCloneMapping().get(entity));
    DatabaseMapping attribute = mapping.entityOf(entity).attribute(name).top();
    return backup == entity
        ? tracked(entity, attribute) != null
        : !attribute.compareObjects(entity, backup, uow);
  }

  @Override
  public boolean writesIn(Runnable flush) {
    boolean hasChanges = uow.hasChanges();
    flush.run();
    return hasChanges;
  }

  @Override
  public boolean isChanged(Object entity) {
    EntityType type = mapping.model().typeOf(entity);
    return Stream.concat(
            type.attributes().stream().map(Attribute::name),
            type.associations().stream()
                .filter(each -> each.storage() != Storage.INVERSE)
                .map(Association::name))
        .anyMatch(name -> isEdited(entity, name));
  }

  /** Sets an attribute in the object and its backup copy, so that it counts as unchanged. */
  void setAsLoaded(Object entity, MappedAttribute mapped, @Nullable Object value) {
    DatabaseMapping attribute = mapped.mapping();
    for (Object copy :
        Identity.setOf(List.of(entity, requireNonNull(uow.getCloneMapping().get(entity))))) {
      Object site = mapped.site(copy);
      if (site != null) {
        Object old = FieldAccess.value(attribute, site);
        journal.onUndo(() -> attribute.setRealAttributeValueInObject(site, old));
        attribute.setRealAttributeValueInObject(site, value);
      }
    }
  }

  private static @Nullable Object tracked(@Nullable Object site, DatabaseMapping attribute) {
    return site != null
            && FieldAccess.listener(site) instanceof AttributeChangeListener listener
            && listener.getObjectChangeSet() != null
        ? listener.getObjectChangeSet().getChangesForAttributeNamed(attribute.getAttributeName())
        : null;
  }
}
