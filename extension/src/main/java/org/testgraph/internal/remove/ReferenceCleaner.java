package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.RemoveAction;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.SoftDeletes;
import org.testgraph.internal.store.Store;

/** Clears the references that objects in memory have to the deleted rows, expected or stale. */
final class ReferenceCleaner {
  private final Store store;
  private final RemovePlan plan;
  private final SoftDeletes soft;

  /** The rows that block a plan by the mapping alone. The hook's plan at the flush takes them. */
  private final Set<Row> goesLater = new HashSet<>();

  private final ObjectsInMemory objects;
  private final Set<Association> referrers = new LinkedHashSet<>();
  private final Set<Row> leftAlone = new HashSet<>();
  private final Set<Object> kept = Identity.set();

  ReferenceCleaner(Store store, RemovePlan plan, List<Object> newObjects) {
    this.store = store;
    this.plan = plan;
    this.soft = plan.soft();
    this.objects = new ObjectsInMemory(store, newObjects);
    plan.deletedTypes()
        .forEach(type -> referrers.addAll(plan.request().referrers(store.schema(), type)));
    referrers.removeIf(store.schema()::isInView);

    plan.left().forEach(link -> leftAlone.add(link.referrer()));
    plan.blockers().forEach(blocker -> goesLater.add(((Changes.BlockingRow) blocker).row()));
  }

  /** Returns the objects that have lost their holder, and must not be taken for orphans. */
  Set<Object> run() {
    Map<EntityType, List<Object>> holders = objects.having(referrers);
    plan.released().forEach(this::release);
    List<RowLink> lost = plan.lost();
    lost.forEach(this::keepFromOrphanRemoval);
    lost.forEach(this::clearPlainKey);
    holders.forEach(this::clean);
    return kept;
  }

  private void release(RowLink link) {
    Object member = store.context().find(link.link().target());
    if (member != null) {
      kept.add(member);
      if (link.association().storage() == Storage.TARGET_COLUMN
          && !soft.isSoft(link.referenced())) {
        store.clearKey(member, link.association(), store.journal());
      }
    }
  }

  private void clearPlainKey(RowLink lost) {
    Object holder = lost.association().plainKey() == null ? null : objects.find(lost.referrer());
    if (holder != null) {
      store.clearKey(holder, lost.association(), store.journal());
    }
  }

  /** A rule can keep a member that the deleted holder's orphan removal would take along. */
  private void keepFromOrphanRemoval(RowLink lost) {
    LinkEnds link = lost.link();
    for (Association inverse :
        link.target().type().inversesOf(lost.association(), link.owner().type())) {
      Object member = inverse.is(Flag.CASCADE_REMOVE) ? store.context().find(link.owner()) : null;
      if (member != null) {
        kept.add(member);
      }
    }
  }

  private void clean(EntityType type, List<Object> entities) {
    List<Association> associations =
        referrers.stream()
            .filter(type::declaresOrInherits)
            .filter(each -> each.plainKey() == null || store.schema().canBeUnlinked(each))
            .toList();
    for (Object entity : associations.isEmpty() ? List.of() : entities) {
      boolean goes =
          plan.deleted().containsKey(objects.rowOf(entity))
              || goesLater.contains(objects.rowOf(entity))
              || store.context().isRemoved(entity);
      for (Association association : associations) {
        if (association.plainKey() != null && objects.rowOf(entity).isStored()) {
          continue; // the plan has its link, unless the object is stale
        }
        if (leftAlone.contains(objects.rowOf(entity))
            && (association.plainKey() != null || !type.rivalsOf(association).isEmpty())) {
          continue;
        }
        // A flagged row stays, and so do the foreign keys in it.
        if (!goes
            || (association.storage() == Storage.COLUMN && soft.isSoft(objects.rowOf(entity)))) {
          clean(entity, type, association);
        }
      }
    }
  }

  private void clean(Object entity, EntityType type, Association association) {
    KeyAttributes basics = association.keyAttributes();
    if (basics != null
        && association.storage() == Storage.COLUMN
        && objects.targets(entity, association).stream()
            .anyMatch(row -> loses(type, association, row))) {
      store.clearKey(entity, association, store.journal());
    }
    Slot slot = association.slot();
    Slot.Replacement survivors =
        target ->
            isEntity(target) && loses(type, association, objects.rowOf(target)) ? null : target;
    if (association.storage() != Storage.ENTRY) {
      slot.replace(entity, survivors, store.journal());
    } else if (plan.request().rules().find(type, association) == RemoveAction.SET_NULL) {
      slot.replaceInPlace(entity, survivors, store.journal());
    } else {
      dropEntries(entity, type, association, survivors);
    }
  }

  /** Drops the map entries whose keys go. Each value stays, and its own side lets go of the map. */
  private void dropEntries(
      Object entity, EntityType type, Association association, Slot.Replacement survivors) {
    Association values = type.association(association.name().replaceFirst("\\.key(\\..*)?$", ""));
    List<Object> before =
        values == null || values.storage() == Storage.ENTRY
            ? List.of()
            : values.slot().loadedTargets(entity);
    association.slot().replace(entity, survivors, store.journal());
    if (values != null && !before.isEmpty()) {
      Set<Object> after = Identity.setOf(values.slot().loadedTargets(entity));
      for (Object value : before) {
        Association owning = values.owningSide(store.model().typeOf(value));
        if (!after.contains(value)) {
          if (owning != null) {
            owning.slot().remove(value, entity, store.journal());
          }
          if (values.is(Flag.ORPHAN_REMOVAL) && !plan.deleted().containsKey(objects.rowOf(value))) {
            kept.add(value);
          }
        }
      }
    }
  }

  /** A soft-deleted row leaves the inverse sides, and stays in the others unless a rule says so. */
  private boolean loses(EntityType owner, Association association, Row target) {
    if (!plan.deleted().containsKey(target)) {
      return false;
    }
    if (!soft.isSoft(target)) {
      return true;
    }
    String sameAs = association.sameAs();
    Association written = sameAs == null ? association : requireNonNull(owner.association(sameAs));
    return written.storage() == Storage.INVERSE
        ? store.schema().canLoseTarget(written)
        : plan.request().rules().find(owner, written) == RemoveAction.SET_NULL;
  }

  private boolean isEntity(Object object) {
    return store.model().find(object.getClass()) != null;
  }
}
