package org.testgraph.internal.create;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.persist.RowLookup;
import org.testgraph.internal.store.Store;

/** The new objects of a call: those that it makes, and those that they come with. */
final class Drafts {
  private final Store store;
  private final Model model;
  private final Ignored ignored;
  private final RowLookup lookup;
  private final Consumer<Draft> beforeFollowing;
  private final List<Draft> all = new ArrayList<>();
  private final IdentityHashMap<Object, Draft> byEntity = new IdentityHashMap<>();

  /** For each object, its associations that persist will set from their other sides. */
  private final IdentityHashMap<Object, Set<Association>> implied = new IdentityHashMap<>();

  /** {@code first} sees each draft before its links are followed. */
  Drafts(Store store, Ignored ignored, Consumer<Draft> first) {
    this.beforeFollowing = first;
    this.store = store;
    this.model = store.model();
    this.ignored = ignored;
    this.lookup = new RowLookup(store, false);
  }

  /** The drafts in the order in which they were added. The list may grow while it is read. */
  List<Draft> all() {
    return all;
  }

  /** For each type of ancestor, the way to the first of that type. */
  Map<EntityType, String> paths() {
    Map<EntityType, String> paths = new HashMap<>();
    all.forEach(
        draft -> paths.computeIfAbsent(draft.type, type -> draft.from == null ? "" : draft.path()));
    return paths;
  }

  @Nullable Draft of(Object entity) {
    return byEntity.get(entity);
  }

  /** Finds out in sets which of the objects behind these entities have rows. */
  void askAhead(List<Object> entities) {
    lookup.askAhead(entities);
  }

  /** Adds an object, and the new ones that it leads to. */
  void add(Draft first) {
    int next = all.size();
    for (note(first); next < all.size(); next++) {
      Draft draft = all.get(next);
      beforeFollowing.accept(draft);
      for (Association association : draft.type.associations()) {
        if (!ignored.covers(draft.type, association)) {
          for (Object target : association.slot().loadedTargets(draft.entity)) {
            follow(draft, association, target);
          }
        }
      }
    }
  }

  private void follow(Draft owner, Association association, Object target) {
    EntityType type = model.find(target.getClass());
    if (type != null) {
      noteOtherSide(owner, association, target);
      if (!byEntity.containsKey(target) && existing(target) == null) {
        Draft.Maker maker =
            owner.given.containsKey(association.name()) ? Draft.Maker.CALLER : owner.maker;
        Draft madeFor = owner.madeFor == null ? null : owner;
        note(new Draft(target, type, maker, owner, association.name(), madeFor));
      }
    }
  }

  private void note(Draft draft) {
    if (byEntity.putIfAbsent(draft.entity, draft) == null) {
      all.add(draft);
      model.checkLimit(all.size());
    }
  }

  /** The managed instance of an object's row; null if the object is new. */
  @Nullable Object existing(Object entity) {
    if (store.context().contains(entity)) {
      return model.proxies().resolve(entity);
    }
    Object key = store.context().keyOf(entity);
    if (key == null) {
      return null;
    }
    Row row = new Row(model.typeOf(entity), key);
    if (!lookup.knows(row)) {
      lookup.askAhead(List.of(entity));
    }
    Object managed = lookup.managed(row);
    return managed == null && model.proxies().isUnloaded(entity) ? entity : managed;
  }

  void noteOtherSide(Draft owner, Association association, Object target) {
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

  /** Whether a to-one link has a target, or will get one from persist. */
  boolean hasTarget(Draft draft, Association link) {
    return link.slot().target(draft.entity) != null || isImplied(draft, link);
  }

  /** Whether persist will set the association from its other side, or from basic attributes. */
  boolean isImplied(Draft draft, Association association) {
    KeyAttributes keys = association.keyAttributes();
    return implied.getOrDefault(draft.entity, Set.of()).contains(association)
        || (keys != null && keys.areSet(draft.entity) && !association.is(Flag.SHARES_ID));
  }
}
