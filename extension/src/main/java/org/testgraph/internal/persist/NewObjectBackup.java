package org.testgraph.internal.persist;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;

/** Puts back what the provider and callbacks change in new objects, if the call fails. */
final class NewObjectBackup {
  private static final Set<Role> SET_BY_PROVIDER =
      EnumSet.of(Role.PROVIDED_ID, Role.VERSION, Role.EMBEDDED);

  private final Journal journal;
  private final Map<EntityType, List<Attribute>> atRisk = new HashMap<>();

  NewObjectBackup(Journal journal) {
    this.journal = journal;
  }

  void take(Node node) {
    Object entity = node.entity;
    List<Attribute> attributes = atRisk.computeIfAbsent(node.type, NewObjectBackup::atRisk);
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
    if (node.type.has(Trait.PERSIST_CALLBACKS)) {
      for (Association association : node.type.associations()) {
        Slot slot = association.slot();
        Set<Object> before = Identity.setOf(slot.loadedTargets(entity));
        Slot.Replacement known = target -> before.contains(target) ? target : null;
        journal.onUndo(() -> slot.replace(entity, known, new Journal()));
      }
    }
  }

  private static List<Attribute> atRisk(EntityType type) {
    return type.attributes().stream()
        .filter(each -> type.has(Trait.PERSIST_CALLBACKS) || SET_BY_PROVIDER.contains(each.role()))
        .toList();
  }
}
