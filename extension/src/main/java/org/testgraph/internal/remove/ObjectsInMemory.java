package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.EntityTables.Inheritance;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Store;

/** The rows and the links of the objects that the next flush will know. */
final class ObjectsInMemory {
  private final Store store;
  private final Context context;
  private final ObjectCensus census;
  private final Map<Row, List<Row>> stored = new HashMap<>();

  /** {@code newObjects} are about to be inserted, whether or not a cascade leads to them. */
  ObjectsInMemory(Store store, List<Object> newObjects) {
    this.store = store;
    this.context = store.context();
    this.census = new ObjectCensus(store, newObjects);
  }

  /** The objects of the types that have one of the associations. */
  Map<EntityType, List<Object>> having(Collection<Association> associations) {
    return associations.isEmpty() ? Map.of() : census.of(type -> hasAny(type, associations));
  }

  /** Uses no stream, because the hook calls this method for every type at every removal. */
  private static boolean hasAny(EntityType type, Collection<Association> associations) {
    for (Association association : associations) {
      if (type.declaresOrInherits(association)) {
        return true;
      }
    }
    return false;
  }

  /** The links that the objects show. */
  List<LinkEnds> linksOf(Association association) {
    List<LinkEnds> links = new ArrayList<>();
    for (Object entity : Groups.flat(having(List.of(association)).values(), each -> each)) {
      // Applications move plain keys by bulk updates, so only the object's own change counts.
      if (association.plainKey() == null
          || store.tracking().hasUnflushedChange(entity, association)) {
        targets(entity, association)
            .forEach(target -> links.add(new LinkEnds(rowOf(entity), target)));
      }
    }
    return links;
  }

  /** What is loaded from here on may come from a stale cache, and so has no say over the rows. */
  void beforeLoading() {
    census.gatherAll();
  }

  /** The row's object, unless it was loaded after {@link #beforeLoading}. */
  @Nullable Object find(Row row) {
    if (row.key() instanceof Row.Unsaved unsaved) {
      return unsaved.entity();
    }
    Object entity = context.find(row);
    return entity != null && census.counts(entity) ? entity : null;
  }

  Row rowOf(Object entity) {
    return census.isCascadedTo(entity)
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
      beforeLoading();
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
    if (plain) {
      return List.of(named);
    }
    beforeLoading();
    return store.reader().existing(List.of(named));
  }

  private static boolean isWrittenFromBasics(Association association) {
    KeyAttributes basics = association.keyAttributes();
    return basics != null && basics.areWritten() && association.storage() == Storage.COLUMN;
  }
}
