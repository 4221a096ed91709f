package org.testgraph.internal.create;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Constraints;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.persist.RowLookup;
import org.testgraph.internal.store.Reference;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.Store;

/** Completes a graph of new objects with the entities that they require. */
public final class CreatePlanner {

  /** A new object, and the one that it was made for, if it was made here. */
  private record Draft(Object entity, EntityType type, @Nullable Draft madeFor) {}

  private final Store store;
  private final Model model;
  private final Schema schema;
  private final List<Draft> drafts = new ArrayList<>();
  private final List<Object> roots = new ArrayList<>();

  /** For each object, its associations that persist will set from their other sides. */
  private final IdentityHashMap<Object, Set<Association>> implied = new IdentityHashMap<>();

  private CreatePlanner(Store store) {
    this.store = store;
    this.model = store.model();
    this.schema = store.schema();
  }

  /**
   * What is to be saved.
   *
   * @param roots the instance that was asked for, and then those that it does not lead to
   * @param plainKeys the links whose keys are to be copied into basic attributes
   */
  public record Made(List<Object> roots, List<Reference> plainKeys) {}

  /** Makes an instance, lets {@code values} set it up, and completes it. */
  public static <T> Made make(Store store, Class<T> javaType, Consumer<? super T> values) {
    CreatePlanner planner = new CreatePlanner(store);
    T root = javaType.cast(store.instantiate(planner.concreteType(javaType, null)));
    values.accept(root);
    planner.roots.add(root);
    planner.findNewObjects(root);
    return planner.complete();
  }

  private void findNewObjects(Object root) {
    RowLookup lookup = new RowLookup(store, false);
    Set<Object> seen = Identity.setOf(List.of(root));
    drafts.add(new Draft(root, model.typeOf(root), null));
    for (int next = 0; next < drafts.size(); next++) {
      Draft draft = drafts.get(next);
      for (Association association : draft.type.associations()) {
        for (Object target : association.slot().loadedTargets(draft.entity)) {
          EntityType type = model.find(target.getClass());
          if (type != null) {
            noteOtherSide(draft, association, target);
            if (seen.add(target) && isNew(target, type, lookup)) {
              add(new Draft(target, type, null));
            }
          }
        }
      }
    }
  }

  private boolean isNew(Object entity, EntityType type, RowLookup lookup) {
    if (store.context().contains(entity) || model.proxies().isUnloaded(entity)) {
      return false;
    }
    Object key = store.context().keyOf(entity);
    if (key == null) {
      return true;
    }
    Row row = new Row(type, key);
    if (!lookup.knows(row)) {
      lookup.askAhead(List.of(entity));
    }
    return lookup.managed(row) == null;
  }

  private void noteOtherSide(Draft owner, Association association, Object target) {
    EntityType type = model.typeOf(target);
    Set<Association> sides = implied.computeIfAbsent(target, t -> new HashSet<>());
    Association owning = association.owningSide(type);
    if (owning != null) {
      sides.add(owning);
    } else if (association.storage() == Storage.TARGET_COLUMN) {
      sides.add(association);
    } else {
      sides.addAll(type.inversesOf(association, owner.type));
    }
  }

  private Draft add(Draft draft) {
    drafts.add(draft);
    model.checkLimit(drafts.size());
    return draft;
  }

  private Made complete() {
    Basics basics = new Basics(store, drafts.stream().map(Draft::entity).toList());
    PlainKeyTargets plainKeys = new PlainKeyTargets(store, basics);
    for (int next = 0; next < drafts.size(); next++) {
      Draft draft = drafts.get(next);
      basics.fill(draft.entity, draft.type, plainKeys.reserved(draft.type));
      draft.type.associations().forEach(association -> complete(draft, association));
      for (Association referrer : draft.type.referrers()) {
        if (referrer.storage() == Storage.TARGET_COLUMN && schema.isNeededToInsert(referrer)) {
          makeHolder(draft, referrer);
        }
      }
      for (Association key : schema.plainKeys(draft.type)) {
        if (plainKeys.isMissing(draft.entity, key)) {
          Object target = target(draft, key);
          roots.add(target);
          plainKeys.link(draft.entity, key, target);
        }
      }
    }
    return new Made(roots, plainKeys.links());
  }

  private boolean isImplied(Draft draft, Association association) {
    KeyAttributes keys = association.keyAttributes();
    return implied.getOrDefault(draft.entity, Set.of()).contains(association)
        || (keys != null && keys.areSet(draft.entity) && !association.is(Flag.SHARES_ID));
  }

  /** Whether persist will set the link from the holder that the member is to have. */
  private boolean followsHolder(Draft member, Association own) {
    return member.type.referrers().stream()
        .filter(
            holder ->
                member.type.linksWithin(holder).contains(own) && schema.isNeededToInsert(holder))
        .anyMatch(holder -> holdersLink(holder, own) != null);
  }

  /** The holder's link from which its key, and so a link of the member's, takes its value. */
  private @Nullable Association holdersLink(Association holder, Association own) {
    List<Association> links =
        model.type(holder.owner()).associations().stream()
            .filter(link -> link.is(Flag.PART_OF_ID) && link.target() == own.target())
            .toList();
    return links.size() == 1 ? links.get(0) : null;
  }

  private void complete(Draft draft, Association association) {
    Slot slot = association.slot();
    Object entity = draft.entity;
    if (association.storage() == Storage.ENTRY) {
      if (slot.isNull(entity) && schema.isNeededToInsert(association)) {
        slot.set(entity, target(draft, association), store.journal());
      }
    } else if (association.is(Flag.MANY)) {
      completeMembers(draft, association);
    } else if (schema.isNeededToInsert(association)
        && association.sameAs() == null
        && slot.target(entity) == null
        && !isImplied(draft, association)
        && !followsHolder(draft, association)) {
      if (slot.isNull(entity)
          || schema.refusesNull(association)
          || association.is(Flag.PART_OF_ID)) {
        slot.set(entity, target(draft, association), store.journal());
      }
    }
  }

  private void completeMembers(Draft draft, Association association) {
    Slot slot = association.slot();
    Constraints constraints = association.constraints();
    if (slot.isNull(draft.entity) && !constraints.forbidNull()) {
      return;
    }
    boolean getsOne =
        association.storage() != Storage.TARGET_COLUMN && isImplied(draft, association);
    int missing =
        constraints.minSize() - Math.max(slot.targets(draft.entity).size(), getsOne ? 1 : 0);
    if (missing > 0 && (!slot.canAdd() || ancestor(draft, association.target()) != null)) {
      throw Basics.cannotFill(
          association.toString(), "it must have members, and those cannot be made up");
    }
    List<Object> members = new ArrayList<>();
    for (int i = 0; i < missing; i++) {
      members.add(make(draft, association).entity);
    }
    if ((missing > 0 || slot.isNull(draft.entity))
        && !slot.add(draft.entity, members, store.journal()).isEmpty()) {
      throw Basics.cannotFill(
          association.toString(), "it must have members, and cannot tell new ones apart");
    }
  }

  /** Where only more of the same would do, a requirement is met by an object on the way here. */
  private Object target(Draft draft, Association association) {
    EntityType type = concreteType(association.target(), draft);
    Draft ancestor = ancestor(draft, type.javaType());
    if (draft.type == type && association.isForeignKey() && schema.isStuckOnItself(association)) {
      throw Basics.cannotFill(
          association.toString(),
          "it could only name the row itself, and this database would never delete that row");
    }
    return ancestor != null && ancestor.type == type
        ? ancestor.entity
        : make(draft, association).entity;
  }

  private Draft make(Draft owner, Association association) {
    EntityType type = concreteType(association.target(), owner);
    Draft made = add(new Draft(store.instantiate(type), type, owner));
    noteOtherSide(owner, association, made.entity);
    return made;
  }

  /** The member has no link to its holder, so persist is given the holder as a root too. */
  private void makeHolder(Draft member, Association association) {
    if (isImplied(member, association)) {
      return;
    }
    EntityType type = concreteType(association.owner(), member);
    if (!association.slot().canAdd() || ancestor(member, type.javaType()) != null) {
      throw Basics.cannotFill(
          association.toString(), "its join column is required, and no holder can be made up");
    }
    Draft holder = add(new Draft(store.instantiate(type), type, member));
    association.slot().add(holder.entity, List.of(member.entity), store.journal());
    for (Association own : member.type.linksWithin(association)) {
      Association link = holdersLink(association, own);
      if (link != null) {
        link.slot().set(holder.entity, own.slot().target(member.entity), store.journal());
      }
    }
    roots.add(holder.entity);
  }

  private static @Nullable Draft ancestor(@Nullable Draft draft, Class<?> javaType) {
    for (Draft each = draft; each != null; each = each.madeFor) {
      if (javaType.isInstance(each.entity)) {
        return each;
      }
    }
    return null;
  }

  /** The class itself if it can have rows, else the subclass that needs the least. */
  private EntityType concreteType(Class<?> javaType, @Nullable Draft madeFor) {
    model.type(javaType);
    List<EntityType> types = model.concreteTypes(javaType);
    if (types.isEmpty()) {
      throw new GraphException(
          "Cannot create a %s: it is abstract, and the unit has no concrete subclass. List one in the unit."
              .formatted(javaType.getSimpleName()));
    }
    Comparator<EntityType> order =
        Comparator.comparing(t -> ancestor(madeFor, t.javaType()) != null);
    order =
        order.thenComparing(t -> t.javaType() != javaType).thenComparing(t -> !Basics.canFill(t));
    order =
        order.thenComparing(
            t -> t.associations().stream().filter(a -> a.is(Flag.REQUIRED)).count());
    return Collections.min(types, order.thenComparing(type -> type.javaType().getName()));
  }
}
