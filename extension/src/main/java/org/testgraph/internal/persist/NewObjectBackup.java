package org.testgraph.internal.persist;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;

/** Puts back what the provider and callbacks change in new objects, if the call fails. */
final class NewObjectBackup {
  private static final Set<Role> SET_BY_PROVIDER =
      EnumSet.of(Role.PROVIDED_ID, Role.VERSION, Role.EMBEDDED);

  private final Journal journal;
  private @Nullable EntityType lastType;
  private List<Attribute> atRisk = List.of();

  NewObjectBackup(Journal journal) {
    this.journal = journal;
  }

  void take(Node node) {
    Object entity = node.entity;
    if (node.type != lastType) {
      lastType = node.type;
      atRisk = atRisk(node.type);
    }
    List<Attribute> attributes = atRisk;
    @Nullable Object[] values = new Object[attributes.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = attributes.get(i).accessor().get(entity);
      Entry.backUp(values[i], journal);
    }
    journal.onUndo(
        () -> {
          for (int i = 0; i < values.length; i++) {
            Attribute.Accessor accessor = attributes.get(i).accessor();
            if (accessor.get(entity) != values[i]
                && (values[i] != null || accessor.isReachable(entity))) {
              accessor.set(entity, values[i], new Journal());
            }
          }
        });
    if (node.type.has(EntityType.Trait.PERSIST_CALLBACKS)) {
      for (Association association : node.type.associations()) {
        Slot slot = association.slot();
        Set<Object> before = Identity.setOf(slot.loadedTargets(entity));
        Slot.Replacement known = target -> before.contains(target) ? target : null;
        journal.onUndo(() -> slot.replace(entity, known, new Journal()));
      }
    }
  }

  private static List<Attribute> atRisk(EntityType type) {
    List<Attribute> attributes = new ArrayList<>();
    for (Attribute each : type.attributes()) {
      if (type.has(EntityType.Trait.PERSIST_CALLBACKS) || SET_BY_PROVIDER.contains(each.role())) {
        attributes.add(each);
      }
    }
    return attributes;
  }
}
