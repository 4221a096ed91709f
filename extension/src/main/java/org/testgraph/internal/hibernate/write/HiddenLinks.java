package org.testgraph.internal.hibernate.write;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.mapping.Value;
import org.hibernate.persister.collection.CollectionPersister;
import org.testgraph.GraphException;
import org.testgraph.internal.attribute.EntrySlot;
import org.testgraph.internal.hibernate.attribute.CollectionProperty;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.attribute.ToOneSlot;
import org.testgraph.internal.hibernate.mapping.Features;
import org.testgraph.internal.hibernate.mapping.Keys;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.sql.LinkWriter;
import org.testgraph.internal.sql.TableQuery;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.LinkReader;

/**
 * Keeps the links to hidden rows that an object does not show. Hibernate writes all that it sees of
 * an object, and so would drop these links whenever a plan changes the object.
 */
final class HiddenLinks {
  /**
   * A collection that a plan has edited; {@code settled} are the members whose fate it has decided.
   */
  private record Edited(Object owner, Association association, Set<Object> settled) {}

  /** A foreign key, as the row has it, of a to-one that was loaded as null. */
  private record Unseen(Row owner, Association association, List<Object> id, List<Object> values) {}

  private final List<Edited> edited = new ArrayList<>();
  private final List<Unseen> unseen = new ArrayList<>();

  /**
   * Looks at the objects that a plan has changed, and refuses what cannot be kept. It only reads.
   */
  void find(SessionStore store, Changes changes, List<Object> touched) {
    if (touched.isEmpty()) {
      return;
    }
    Set<Object> deleted = Identity.setOf(changes.deletedObjects(store.context()));
    Set<Object> settled = Identity.setOf(deleted);
    settled.addAll(changes.preparation().kept());
    Map<Association, List<List<Object>>> ids = new LinkedHashMap<>();
    for (Object owner : touched) {
      for (Association association : store.model().typeOf(owner).associations()) {
        if (association.storage() == Storage.INVERSE
            || !association.slot().isLoaded(owner)
            || !mayHide(store, association)) {
          continue;
        }
        boolean isEdited =
            !deleted.contains(owner)
                && store
                    .journal()
                    .editsOf(owner)
                    .contains(store.mapping().property(association).name());
        if (isEdited && association.storage() == Storage.ENTRY) {
          checkEntries(store, owner, association);
        } else if (isEdited && association.is(Flag.MANY)) {
          edited.add(new Edited(owner, association, settled));
          linksToTakeOut(store, edited.get(edited.size() - 1)); // refuses before any write
        } else if (association.storage() == Storage.COLUMN
            && !association.is(Flag.NOT_UPDATABLE)
            && !association.is(Flag.READ_ONLY)
            && !association.tableFromReferrer().nullable().isEmpty()
            && association.slot().target(owner) == null
            && store.tracking().previousTarget(owner, association) == null) {
          Groups.add(ids, association, Keys.values(store.rowOf(owner).key()));
        }
      }
    }
    ids.forEach((association, owners) -> findKeys(store, association, owners));
  }

  private static boolean mayHide(SessionStore store, Association association) {
    Value value =
        association.slot() instanceof EntrySlot entry && entry.inner() instanceof ToOneSlot inner
            ? inner.property().value()
            : store.mapping().property(association).value();
    return (value instanceof org.hibernate.mapping.Collection many
            && store.shortcuts().isRestricted(many))
        || (value instanceof org.hibernate.mapping.ManyToOne one && one.isIgnoreNotFound())
        || store.model().concreteTypes(association.target()).stream()
            .anyMatch(store.shortcuts()::hidesRows);
  }

  private void findKeys(SessionStore store, Association association, List<List<Object>> owners) {
    LinkTable table = association.tableFromReferrer();
    int width = table.owner().columns().columns().size();
    List<Column> columns =
        Stream.of(table.owner(), table.target())
            .flatMap(end -> end.columns().columns().stream())
            .toList();
    for (List<Object> row :
        new TableQuery(store.database(), table.owner().columns(), owners).values(columns)) {
      EntityType type = store.model().type(association.owner());
      Row owner = new Row(type, requireNonNull(store.database().key(type, row.toArray(), 0)));
      unseen.add(
          new Unseen(owner, association, row.subList(0, width), row.subList(width, row.size())));
    }
  }

  /** Hibernate would write an element anew with null for each link that it could not load. */
  private static void checkEntries(SessionStore store, Object owner, Association association) {
    LinkTable table = association.tableFromReferrer();
    Key holder = table.owner().columns();
    List<Object> id =
        table.owner().referenced().columns().stream()
            .map(column -> store.database().columnValue(store.model().typeOf(owner), owner, column))
            .filter(Objects::nonNull)
            .toList();
    List<Column> key = table.target().columns().columns();
    long stored =
        id.size() < holder.columns().size()
            ? 0
            : new TableQuery(store.database(), holder, List.of(id))
                .countBy(key).stream()
                    .filter(group -> group.values(key).stream().allMatch(Objects::nonNull))
                    .mapToLong(TableQuery.Group::count)
                    .sum();
    if (stored > store.tracking().previousMembers(owner, association).size()) {
      throw refusal(store, owner, association);
    }
  }

  /**
   * Hibernate deletes all the rows of a bag or an emptied collection, and puts back those that it
   * sees. Returns the links to take out in place of that; none leaves the collection to Hibernate.
   */
  private static List<LinkEnds> linksToTakeOut(SessionStore store, Edited edit) {
    Object owner = edit.owner;
    Association association = edit.association;
    MappedProperty property = store.mapping().property(association);
    org.hibernate.mapping.Collection many = (org.hibernate.mapping.Collection) property.value();
    CollectionPersister persister = store.mapping().persister(many);
    if (!(property.get(owner) instanceof PersistentCollection<?> wrapper)
        || !wrapper.isDirty()
        || (association.isForeignKey() && store.schema().nullable(association).isEmpty())
        || !(wrapper.empty() || association.is(Flag.ORDERED) || wrapper.needsRecreate(persister))) {
      return List.of();
    }
    Row row = store.rowOf(owner);
    List<Object> before = store.tracking().previousMembers(owner, association);
    List<Object> now = association.slot().targets(owner);
    Set<Object> present = Identity.setOf(now);
    List<Object> lost = before.stream().filter(member -> !present.contains(member)).toList();
    boolean onlyLoses =
        !lost.isEmpty()
            && counts(now).equals(counts(before.stream().filter(present::contains).toList()));
    if (onlyLoses
        && !association.is(Flag.ORDERED)
        && store.shortcuts().hasPlainRows(row.type(), property)
        && (!association.is(Flag.ORPHAN_REMOVAL) || edit.settled.containsAll(lost))) {
      return lost.stream().map(member -> new LinkEnds(row, store.rowOf(member))).toList();
    }
    if (!wrapper.empty()
        && wrapper.needsRecreate(persister)
        && persister.isAffectedByEnabledFilters(store.session())) {
      throw new GraphException(
          "%s is a bag under a filter or a tenant, and Hibernate refuses to write such a collection anew. Map it as a Set."
              .formatted(association));
    }
    LinkReader.Found stored = store.reader().linksFrom(association, List.of(row));
    // Hibernate's own statement spares what the condition on the collection's table leaves out.
    boolean leavesOut =
        store.shortcuts().isRestricted(many)
            && !Features.isSet(many.getWhere())
            && stored.visible().size() > before.size();
    if (leavesOut || !stored.hidden().isEmpty()) {
      throw refusal(store, owner, association);
    }
    return List.of();
  }

  private static Map<Object, Long> counts(List<Object> members) {
    return members.stream().collect(Collectors.groupingBy(Row.Unsaved::new, Collectors.counting()));
  }

  private static GraphException refusal(SessionStore store, Object owner, Association association) {
    return new GraphException(
        "%s of the row with id %s has members that are hidden here, and Hibernate would drop their links when it writes that collection anew. Make the call where they are visible, or change the links with SQL."
            .formatted(association, store.idOf(owner)));
  }

  /**
   * Takes the lost members out one by one, and returns the owners, whose versions are to go up. It
   * judges each collection anew, because the application may have edited it since the hook ran.
   */
  List<Object> beforeFlush(SessionStore store) {
    List<Object> owners = new ArrayList<>();
    for (Edited edit : edited) {
      List<LinkEnds> links =
          store.context().contains(edit.owner) && !store.context().isRemoved(edit.owner)
              ? linksToTakeOut(store, edit)
              : List.of();
      if (!links.isEmpty()) {
        new LinkWriter(store, store.database()).takeOut(edit.association, links);
        new CollectionProperty(store.mapping().property(edit.association))
            .markUnchanged(edit.owner);
        store.evict(store.rowOf(edit.owner));
        owners.add(edit.owner);
      }
    }
    edited.clear();
    return owners;
  }

  /**
   * Puts each key back, unless the application has given its object a target since the hook ran.
   */
  void afterFlush(SessionStore store) {
    for (Unseen key : unseen) {
      Object owner = store.context().find(key.owner);
      if (owner != null && key.association.slot().target(owner) == null) {
        new LinkWriter(store, store.database()).restore(key.association, key.id, key.values);
      }
    }
    unseen.clear();
  }
}
