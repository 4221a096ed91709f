package org.testgraph.internal.eclipselink.write;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.persistence.internal.descriptors.ObjectBuilder;
import org.eclipse.persistence.internal.sessions.ChangeRecord;
import org.eclipse.persistence.internal.sessions.ObjectChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.FieldAccess;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.flush.EarlyInserts;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.store.Step.NewRow;

/** Finds the updates that give up a value which a new row takes; see {@link EarlyInserts}. */
final class EarlyUpdates {
  private final UnitMapping mapping;
  private final UnitOfWorkImpl uow;

  private final List<NewRow> inserts;
  private final IdentityHashMap<DatabaseMapping, Set<Object>> takenValues =
      new IdentityHashMap<>(2);

  private @Nullable IdentityHashMap<Object, List<Object>> holders;

  EarlyUpdates(UnitMapping mapping, UnitOfWorkImpl uow, List<NewRow> inserts) {
    this.mapping = mapping;
    this.uow = uow;
    this.inserts = inserts;
  }

  /** Such updates, with all others of their hierarchies, in the provider's order. */
  List<ObjectChangeSet> inOrder(List<Class<?>> commitOrder) {
    Map<Class<?>, Map<ObjectChangeSet, ObjectChangeSet>> byClass =
        ((UnitOfWorkChangeSet) uow.getUnitOfWorkChangeSet()).getObjectChanges();
    Set<Class<?>> roots = new HashSet<>();
    for (var ofClass : byClass.entrySet()) {
      if (ofClass.getValue().values().stream().anyMatch(this::givesUpTakenValue)) {
        roots.add(mapping.model().type(ofClass.getKey()).root());
      }
    }
    List<ObjectChangeSet> updates = new ArrayList<>();
    for (Class<?> type : roots.isEmpty() ? List.<Class<?>>of() : commitOrder) {
      if (byClass.containsKey(type) && roots.contains(mapping.model().type(type).root())) {
        byClass.get(type).values().stream()
            .filter(change -> !change.isNew())
            .sorted()
            .forEach(updates::add);
      }
    }
    return updates;
  }

  private boolean givesUpTakenValue(ObjectChangeSet update) {
    if (update.isNew()) {
      return false;
    }
    Class<?> root = mapping.model().typeOf(update.getUnitOfWorkClone()).root();
    for (Object each : update.getChanges()) {
      ChangeRecord change = (ChangeRecord) each;
      DatabaseMapping changed = change.getMapping();
      if (!changed.isCollectionMapping()
          && change.getOldValue() != null
          && takenValues
              .computeIfAbsent(changed, m -> valuesOfNewRows(m, root))
              .contains(comparable(changed, change.getOldValue()))) {
        return true;
      }
    }
    return false;
  }

  private Set<Object> valuesOfNewRows(DatabaseMapping attribute, Class<?> root) {
    Set<Object> values = new HashSet<>();
    for (NewRow insert : inserts) {
      Object entity = insert.entity();
      ObjectBuilder builder = mapping.descriptorOf(entity).getObjectBuilder();
      DatabaseMapping own = builder.getMappingForAttributeName(attribute.getAttributeName());
      if (own != null && root.isInstance(entity)) {
        values.add(comparable(own, FieldAccess.value(own, entity)));
      }
    }
    return values;
  }

  /** Equal for two values that a unique index could count as one. Embeddables all count as one. */
  private Object comparable(DatabaseMapping attribute, @Nullable Object value) {
    if (attribute instanceof AbstractDirectMapping basic) {
      return Row.looseText(basic.getFieldValue(value, uow));
    }
    return attribute.isObjectReferenceMapping() ? System.identityHashCode(value) : "";
  }

  /** An object's write also needs the new objects that list it, and the targets of its elements. */
  Stream<Object> alsoNeeded(Object entity) {
    return Stream.concat(
        holders().getOrDefault(entity, List.of()).stream(),
        mapping.model().typeOf(entity).associations().stream()
            .filter(each -> each.storage() == Storage.ENTRY)
            .flatMap(each -> each.slot().loadedTargets(entity).stream()));
  }

  /** For each member of a one-way one-to-many, the new objects that list it. */
  private IdentityHashMap<Object, List<Object>> holders() {
    if (holders == null) {
      holders = new IdentityHashMap<>();
      for (NewRow insert : inserts) {
        for (Association association : mapping.model().typeOf(insert.entity()).associations()) {
          if (association.storage() == Storage.TARGET_COLUMN) {
            for (Object member : association.slot().loadedTargets(insert.entity())) {
              Groups.add(holders, member, insert.entity());
            }
          }
        }
      }
    }
    return holders;
  }
}
