package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Store;

/**
 * Gathers the objects that the next flush will know: those in the persistence context, and new ones
 * that it will reach by cascade. It takes one entity hierarchy at a time, so that a small removal
 * does not pay for all the other objects in a large context.
 */
final class ObjectCensus {
  private final Model model;
  private final Context context;
  private final Map<EntityType, List<Object>> byType = new LinkedHashMap<>();
  private final Set<Class<?>> gathered = new HashSet<>();
  private final Set<Object> cascaded = Identity.set();

  /** The context's objects when all were gathered; null until then. */
  private @Nullable Set<Object> managed;

  /** {@code newObjects} are about to be inserted, whether or not a cascade leads to them. */
  ObjectCensus(Store store, List<Object> newObjects) {
    this.model = store.model();
    this.context = store.context();
    if (!newObjects.isEmpty()) {
      gatherAll();
      Set<Object> known = requireNonNull(managed);
      add(newObjects.stream().filter(each -> !known.contains(each) && cascaded.add(each)).toList());
    }
  }

  /** Must come before anything is loaded that is not to count. */
  void gatherAll() {
    if (managed == null) {
      List<Object> all = context.objects();
      managed = Identity.setOf(all);
      add(gathered.isEmpty() ? all : all.stream().filter(this::isStillToGather).toList());
    }
  }

  private boolean isStillToGather(Object entity) {
    EntityType type = model.find(entity.getClass());
    return type != null && !gathered.contains(type.root());
  }

  /** The objects of the types that pass the test. */
  Map<EntityType, List<Object>> of(Predicate<EntityType> test) {
    for (EntityType type : managed == null ? model.types() : List.<EntityType>of()) {
      if (test.test(type)) {
        gather(type);
      }
    }
    Map<EntityType, List<Object>> chosen = new LinkedHashMap<>(byType);
    chosen.keySet().removeIf(test.negate());
    chosen.replaceAll((type, objects) -> List.copyOf(objects));
    return chosen;
  }

  /** Whether an object of the context counts: it was not loaded after all were gathered. */
  boolean counts(Object entity) {
    return managed == null || managed.contains(entity);
  }

  /** Whether the object is not in the context, and the flush will insert it. */
  boolean isCascadedTo(Object entity) {
    if (managed == null && !context.contains(entity)) {
      gatherAll();
    }
    return cascaded.contains(entity);
  }

  /** Gathers a type's hierarchy, and each hierarchy that could cascade to a new object of it. */
  private void gather(EntityType wanted) {
    Deque<Class<?>> roots = new ArrayDeque<>(List.of(wanted.root()));
    while (!roots.isEmpty()) {
      Class<?> root = roots.poll();
      if (gathered.add(root)) {
        add(context.objectsOf(root));
        model.concreteTypes(root).stream()
            .flatMap(type -> type.referrers().stream())
            .filter(referrer -> referrer.is(Flag.CASCADE_PERSIST))
            .flatMap(link -> model.types().stream().filter(owner -> owner.declaresOrInherits(link)))
            .forEach(owner -> roots.add(owner.root()));
      }
    }
  }

  private void add(List<Object> objects) {
    List<Object> queue = new ArrayList<>(objects);
    for (int next = 0; next < queue.size(); next++) {
      Object entity = queue.get(next);
      EntityType type = model.find(entity.getClass());
      if (type == null) {
        continue;
      }
      Groups.add(byType, type, entity);
      for (Association association : type.associations()) {
        if (association.is(Flag.CASCADE_PERSIST)) {
          for (Object target : association.slot().loadedTargets(entity)) {
            if (!context.contains(target) && cascaded.add(target)) {
              queue.add(target);
            }
          }
        }
      }
    }
  }
}
