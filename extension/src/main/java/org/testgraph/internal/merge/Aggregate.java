package org.testgraph.internal.merge;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.model.Proxies;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.persist.RowLookup;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Store;

/** A root and all that it owns, each with its managed instance. Reading it changes nothing. */
final class Aggregate {
  private final Store store;
  private final Ignored ignored;
  private final Context context;
  private final RowLookup lookup;
  private final Proxies proxies;
  private final List<Part> parts = new ArrayList<>();
  private final Set<Object> sources = Identity.set();
  private final List<SecondCopy> secondCopies = new ArrayList<>();

  /** The steps up, which wait until all that is below the root is known. */
  private final List<Runnable> above = new ArrayList<>();

  private List<Part> unexpanded = new ArrayList<>();
  private boolean isAbove;
  private final IdentityHashMap<Object, Row> derivedRows = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Part> byManaged = new IdentityHashMap<>();

  /** For a managed object and one of its associations, the parts whose other side names it. */
  private final IdentityHashMap<Object, Map<String, List<Object>>> implied =
      new IdentityHashMap<>();

  Aggregate(Store store, Ignored ignored, Object root) {
    this.ignored = ignored;
    this.store = store;
    this.context = store.context();
    this.lookup = new RowLookup(store, true);
    this.proxies = store.model().proxies();
    store.model().typeOf(root);
    ask(List.of(proxies.resolve(root)));
    if (proxies.isUnloaded(managed(root))) {
      throw new GraphException(
          "Cannot merge the reference to the %s with id %s: there is no such row."
              .formatted(store.model().typeOf(root), store.idOf(root)));
    }
    add(root, null, null);
    walk();
    // Only now, so that whatever also lies below the root counts as that.
    isAbove = true;
    above.forEach(Runnable::run);
    walk();
    secondCopies.forEach(copy -> copy.check(store, this));
  }

  private void walk() {
    while (!unexpanded.isEmpty()) {
      List<Part> wave = unexpanded;
      unexpanded = new ArrayList<>();
      List<Object> targets = new ArrayList<>();
      for (Part part : wave) {
        for (Association association : part.followed()) {
          for (Object target : association.slot().loadedTargets(part.source())) {
            deriveRow(part, association, target);
            targets.add(target);
          }
        }
      }
      ask(targets);
      wave.forEach(this::expand);
    }
  }

  List<Part> parts() {
    return parts;
  }

  Part root() {
    return parts.get(0);
  }

  /** The rows of the parts below the root. */
  Set<Row> memberRows() {
    return parts.stream()
        .skip(1)
        .filter(part -> !part.isNew())
        .map(part -> store.rowOf(part.managed()))
        .collect(Collectors.toSet());
  }

  @Nullable Part partOf(Object managed) {
    return byManaged.get(managed);
  }

  /** The managed instance of an object's row, or the object itself if it is new. */
  Object managed(Object given) {
    Object entity = proxies.resolve(given);
    Row row = unmanagedRow(entity);
    Object managed = row == null ? null : managed(row);
    return managed != null && store.model().typeOf(entity).javaType().isInstance(managed)
        ? managed
        : entity;
  }

  @Nullable Object managed(Row row) {
    lookup.ask(List.of(row));
    return lookup.managed(row);
  }

  /** The parts whose side of a two-way association names {@code managed}. */
  List<Object> implied(Object managed, Association association) {
    return implied.getOrDefault(managed, Map.of()).getOrDefault(association.name(), List.of());
  }

  /** A member may take its id from the holder that lists it, without naming that holder. */
  private void deriveRow(Part holder, Association inverse, Object member) {
    EntityType type = store.model().find(member.getClass());
    Association owning = type == null || context.contains(member) ? null : inverse.owningSide(type);
    if (owning != null
        && owning.is(Flag.PART_OF_ID)
        && owning.slot().isLoaded(member)
        && owning.slot().target(member) == null) {
      Journal trial = new Journal();
      owning.slot().set(member, holder.managed(), trial);
      Row row = unmanagedRow(member);
      trial.undo();
      if (row != null) {
        derivedRows.put(member, row);
      }
    }
  }

  private @Nullable Row unmanagedRow(Object entity) {
    if (derivedRows.containsKey(entity)) {
      return derivedRows.get(entity);
    }
    EntityType type = store.model().find(entity.getClass());
    // A proxy is loaded too, so that each row has one object throughout the merge.
    boolean inHand = context.contains(entity) && !proxies.isUnloaded(entity);
    Object key = type == null || inHand ? null : context.keyOf(entity);
    return type == null || key == null ? null : new Row(type, key);
  }

  private void ask(List<Object> entities) {
    lookup.ask(entities.stream().map(this::unmanagedRow).filter(Objects::nonNull).toList());
  }

  private void add(Object given, @Nullable Part from, @Nullable Association via) {
    Object source = proxies.isUnloaded(given) ? managed(given) : proxies.resolve(given);
    EntityType type = store.model().find(source.getClass());
    Object managed = managed(source);
    if (type == null
        || proxies.isUnloaded(source)
        || !sources.add(source)
        || (context.isRemoved(managed) && !parts.isEmpty())) {
      return; // the persist planner refuses those that are no entities, have no row, or are removed
    }
    type.checkUnderstood();
    boolean isNew = managed == source && !context.contains(source);
    Part part = new Part(source, managed, type, isNew, isAbove, ignored);
    VersionCheck.check(store, part, parts.isEmpty());
    if (part.isCopy()) {
      type.checkWritable();
      if (context.isRemoved(managed) || managed.getClass() != source.getClass()) {
        String state =
            context.isRemoved(managed)
                ? "being removed. Flush first, then persist it as a new object"
                : "a " + managed.getClass().getSimpleName() + ". Pass an object of that class";
        throw new GraphException(
            "Cannot merge the %s with id %s: its row is %s."
                .formatted(type, store.idOf(managed), state));
      }
    }
    Part first = byManaged.putIfAbsent(managed, part);
    if (first == null || part.isCopy()) {
      store.loadEditedCollections(source);
      unexpanded.add(part);
    }
    if (first == null) {
      parts.add(part);
    } else {
      secondCopies.add(new SecondCopy(first, part, requireNonNull(from), requireNonNull(via)));
    }
    store.model().checkLimit(parts.size());
  }

  private void expand(Part part) {
    for (Association association : part.followed()) {
      boolean owns = association.is(Flag.CASCADE_MERGE) || association.is(Flag.CASCADE_REMOVE);
      for (Object target : association.slot().loadedTargets(part.source())) {
        EntityType type = store.model().find(target.getClass());
        if (type == null) {
          continue;
        }
        if (owns && !type.has(EntityType.Trait.READ_ONLY)) {
          if (!isAbove && leadsUp(association, part.type(), type)) {
            above.add(() -> add(target, part, association));
          } else {
            add(target, part, association);
          }
        }
        Association owning = association.owningSide(type);
        for (Association other :
            owning != null ? List.of(owning) : type.inversesOf(association, part.type())) {
          implied
              .computeIfAbsent(managed(target), t -> new HashMap<>())
              .computeIfAbsent(other.name(), name -> new ArrayList<>())
              .add(part.managed());
        }
      }
    }
  }

  /** Whether the target is no part of the owner: it is shared with others, or is what owns it. */
  private static boolean leadsUp(Association association, EntityType owner, EntityType target) {
    if (association.is(Flag.CASCADE_REMOVE)) {
      return association.is(Flag.SHARED_TARGETS) && !association.is(Flag.MANY);
    }
    return association.is(Flag.SHARED_TARGETS)
        || association.is(Flag.PART_OF_ID)
        || (!association.is(Flag.MANY)
            && target.inversesOf(association, owner).stream()
                .anyMatch(back -> back.is(Flag.CASCADE_REMOVE)));
  }
}
