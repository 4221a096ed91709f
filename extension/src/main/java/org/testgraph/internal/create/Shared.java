package org.testgraph.internal.create;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Store;

/** Finds the one ancestor that a call has for each type from {@code sharing}. */
final class Shared {
  private final Store store;
  private final Drafts drafts;
  private final List<Class<?>> types;
  private final List<Object> reused;
  private final List<Object> roots;

  /** The ancestors of those types that the call has made. */
  private final List<Object> made = new ArrayList<>();

  /** For each wanted type, what the reused entities and all roots lead to. */
  private final Map<Class<?>, List<Object>> ofCall = new HashMap<>();

  Shared(Store store, Drafts drafts, Creation.Hints hints, List<Object> roots) {
    this.store = store;
    this.drafts = drafts;
    this.types = hints.shared();
    this.reused = hints.reused();
    this.roots = roots;
  }

  void note(Object ancestor) {
    if (isShared(ancestor) && made.stream().noneMatch(ancestor.getClass()::isInstance)) {
      made.add(ancestor);
    }
  }

  /**
   * What the owner's own graph leads to comes first, as the roots of one call may each have their
   * own.
   */
  List<Object> candidates(Draft owner, Class<?> wanted) {
    Predicate<EntityType> isShared =
        type -> types.stream().anyMatch(each -> each.isAssignableFrom(type.javaType()));
    if (types.isEmpty() || store.model().concreteTypes(wanted).stream().noneMatch(isShared)) {
      return List.of();
    }
    List<Object> way =
        Stream.iterate(owner, Objects::nonNull, draft -> draft.from)
            .map(draft -> draft.entity)
            .toList();
    List<Object> found = new ArrayList<>(nearest(way, wanted));
    found.addAll(
        ofCall.computeIfAbsent(
            wanted,
            each -> nearest(Stream.concat(reused.stream(), roots.stream()).toList(), wanted)));
    found.addAll(made);
    found.removeIf(each -> each == owner.entity);
    return found;
  }

  private boolean isShared(Object entity) {
    return types.stream().anyMatch(type -> type.isInstance(entity));
  }

  /** The first shared entity of the wanted type that to-one links lead to, if there is one. */
  private List<Object> nearest(List<Object> starts, Class<?> wanted) {
    Set<EntityType> leading = new HashSet<>(store.model().concreteTypes(wanted));
    List.copyOf(leading)
        .forEach(type -> leading.addAll(store.model().typesLeadingTo(type, any -> true)));
    Set<Object> seen = Identity.set();
    Deque<Object> queue = new ArrayDeque<>();
    starts.forEach(start -> queue.add(loaded(start)));
    while (!queue.isEmpty()) {
      for (Object parent : parentsOf(queue.poll(), leading)) {
        if (wanted.isInstance(parent) && isShared(parent)) {
          return List.of(parent);
        }
        if (seen.add(parent)) {
          queue.add(parent);
        }
      }
    }
    return List.of();
  }

  private List<Object> parentsOf(Object entity, Set<EntityType> leading) {
    EntityType type = store.model().typeOf(entity);
    List<Object> parents = new ArrayList<>();
    for (Association link : type.associations()) {
      if (link.storage() == Storage.COLUMN && (mayLeadOn(link, leading) || hasPlainKeys(link))) {
        link.slot().targets(entity).forEach(target -> parents.add(loaded(target)));
      }
    }
    for (Association key : store.schema().plainKeys(type)) {
      if (mayLeadOn(key, leading)) {
        parents.addAll(store.loader().load(store.reader().named(key, entity), false).values());
      }
    }
    return parents;
  }

  private boolean mayLeadOn(Association link, Set<EntityType> leading) {
    return !Collections.disjoint(store.model().concreteTypes(link.target()), leading);
  }

  /** The mapping does not know where the plain keys of the link's target lead. */
  private boolean hasPlainKeys(Association link) {
    return store.model().concreteTypes(link.target()).stream()
        .anyMatch(type -> !store.schema().plainKeys(type).isEmpty());
  }

  /** The managed instance of a detached object or a proxy. */
  private Object loaded(Object entity) {
    Object known =
        drafts.of(entity) != null
            ? entity
            : Objects.requireNonNullElse(drafts.existing(entity), entity);
    return store.model().proxies().isUnloaded(known)
        ? store.loader().loadOr(store.rowOf(known), known)
        : known;
  }
}
