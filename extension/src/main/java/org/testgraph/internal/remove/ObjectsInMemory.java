package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityTables.Inheritance;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Groups;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Store;

/**
 * The objects that the next flush will know: those in the persistence context, and new ones that it
 * will reach by cascade.
 */
final class ObjectsInMemory {
  private final Store store;
  private final Context context;
  private final Map<EntityType, List<Object>> byType = new LinkedHashMap<>();
  private final Set<Object> known;
  private final Set<Object> cascaded = Identity.set();
  private final Set<Class<?>> hierarchies = new HashSet<>();
  private final Map<Row, List<Row>> stored = new HashMap<>();

  /** {@code newObjects} are about to be inserted, whether or not a cascade leads to them. */
  ObjectsInMemory(Store store, List<Object> newObjects) {
    this.store = store;
    this.context = store.context();
    List<Object> queue = new ArrayList<>(context.objects());
    known = Identity.setOf(queue);
    newObjects.stream()
        .filter(entity -> !known.contains(entity) && cascaded.add(entity))
        .forEach(queue::add);
    for (int next = 0; next < queue.size(); next++) {
      Object entity = queue.get(next);
      EntityType type = store.model().find(entity.getClass());
      if (type == null) {
        continue;
      }
      Groups.add(byType, type, entity);
      hierarchies.add(type.root());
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

  Map<EntityType, List<Object>> byType() {
    return byType;
  }

  List<Object> having(Association association) {
    List<Object> owners = new ArrayList<>();
    byType.keySet().stream()
        .filter(type -> type.declaresOrInherits(association))
        .map(byType::get)
        .forEach(owners::addAll);
    return owners;
  }

  /** The row's object, unless that was loaded after these were gathered. */
  @Nullable Object find(Row row) {
    if (row.key() instanceof Row.Unsaved unsaved) {
      return unsaved.entity();
    }
    Object entity = hierarchies.contains(row.type().root()) ? context.find(row) : null;
    return known.contains(entity) ? entity : null;
  }

  Row rowOf(Object entity) {
    return cascaded.contains(entity)
        ? Row.unsaved(store.model().typeOf(entity), entity)
        : store.rowOf(entity);
  }

  /** Whether the object's own state decides what the next flush leaves in the association. */
  boolean knows(Object entity, Association association) {
    return association.slot().isLoaded(entity) || isWrittenFromBasics(association);
  }

  /** The rows that the object links to, as far as it knows. */
  List<Row> targets(Object entity, Association association) {
    List<Object> loaded = association.slot().loadedTargets(entity);
    KeyAttributes basics = association.keyAttributes();
    if (basics != null
        && isWrittenFromBasics(association)
        && (loaded.isEmpty() || !basics.name(entity, loaded.get(0)))) {
      Object key = basics.key(entity);
      if (key != null) {
        Row named = new Row(store.model().type(association.target()), key);
        Object managed = context.find(named);
        return managed != null
            ? List.of(rowOf(managed))
            : stored.computeIfAbsent(named, this::read);
      }
      if (association.plainKey() != null) {
        return store.reader().named(association, entity);
      }
      loaded = basics.areSet(entity) ? association.slot().targets(entity) : List.of();
    }
    List<Row> rows = new ArrayList<>();
    for (Object target : loaded) {
      if (store.model().find(target.getClass()) != null) {
        rows.add(rowOf(target));
      }
    }
    return rows;
  }

  /** A number names just one row, and in a type with no subclasses, that needs no query. */
  private List<Row> read(Row named) {
    boolean plain =
        named.key() instanceof Number
            && named.type().tables().inheritance() == Inheritance.NONE
            && !store.shortcuts().hidesRows(named.type());
    return plain ? List.of(named) : store.reader().existing(List.of(named));
  }

  private static boolean isWrittenFromBasics(Association association) {
    KeyAttributes basics = association.keyAttributes();
    return basics != null && basics.areWritten() && association.storage() == Storage.COLUMN;
  }
}
