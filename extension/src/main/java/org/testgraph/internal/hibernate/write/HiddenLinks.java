package org.testgraph.internal.hibernate.write;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.mapping.Value;
import org.hibernate.persister.collection.CollectionPersister;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.attribute.CollectionProperty;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.mapping.Features;
import org.testgraph.internal.hibernate.mapping.Keys;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Column;
import org.testgraph.internal.model.Groups;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.LinkTable;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.sql.LinkWriter;
import org.testgraph.internal.sql.TableQuery;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Reader;
import org.testgraph.internal.store.Step;

/**
 * Keeps the links to hidden rows that an object does not show. Hibernate writes all that it sees of
 * an object, and so would drop them with any change that a plan makes to it.
 */
final class HiddenLinks {
  /** Members that have left a collection which Hibernate must not write. */
  private record Loss(Object owner, Association association, List<Link> links) {}

  /** A foreign key, as the row has it, of a to-one that was loaded as null. */
  private record Unseen(Association association, List<Object> id, List<Object> values) {}

  private final List<Loss> losses = new ArrayList<>();
  private final List<Unseen> unseen = new ArrayList<>();

  /**
   * Looks at the objects that a plan has changed, and refuses what cannot be kept. It only reads.
   */
  void find(SessionStore store, Changes changes) {
    Set<Object> deleted = Identity.setOf(Removals.objectsOf(changes, store.context()));
    Set<Object> settled = Identity.setOf(deleted);
    changes.all(Step.Keep.class).forEach(keep -> settled.addAll(keep.entities()));
    Map<Association, List<List<Object>>> ids = new LinkedHashMap<>();
    for (Object owner : WriteChecks.storedAndTouched(store)) {
      for (Association association : store.model().typeOf(owner).associations()) {
        if (association.storage() == Storage.INVERSE
            || association.storage() == Storage.ENTRY
            || !association.slot().isLoaded(owner)
            || !mayHide(store, association)) {
          continue;
        }
        if (association.is(Flag.MANY)
            && !deleted.contains(owner)
            && store.journal().editsOf(owner).contains(association.name())) {
          findMembers(store, owner, association, settled);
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
    Value value = store.mapping().property(association).value();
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
      unseen.add(new Unseen(association, row.subList(0, width), row.subList(width, row.size())));
    }
  }

  /**
   * Hibernate deletes all the rows of a bag or an emptied collection, and puts back those it sees.
   */
  private void findMembers(
      SessionStore store, Object owner, Association association, Set<Object> settled) {
    MappedProperty property = store.mapping().property(association);
    org.hibernate.mapping.Collection many = (org.hibernate.mapping.Collection) property.value();
    if (!(property.get(owner) instanceof PersistentCollection<?> wrapper)
        || (association.isForeignKey() && store.schema().nullable(association).isEmpty())
        || !(wrapper.empty()
            || association.is(Flag.ORDERED)
            || wrapper.needsRecreate(store.mapping().persister(many)))) {
      return;
    }
    Row row = store.rowOf(owner);
    List<Object> before = store.tracking().previousMembers(owner, association);
    List<Object> now = association.slot().targets(owner);
    Set<Object> present = Identity.setOf(now);
    List<Object> lost = before.stream().filter(member -> !present.contains(member)).toList();
    boolean onlyLoses =
        now.size() + lost.size() == before.size() && Identity.setOf(before).containsAll(present);
    if (onlyLoses
        && !association.is(Flag.ORDERED)
        && store.shortcuts().hasPlainRows(row.type(), property)
        && (!association.is(Flag.ORPHAN_REMOVAL) || settled.containsAll(lost))) {
      losses.add(
          new Loss(
              owner,
              association,
              lost.stream().map(member -> new Link(row, store.rowOf(member))).toList()));
      return;
    }
    Reader.Found stored = store.reader().linksFrom(association, List.of(row));
    // Hibernate's own statement spares what the condition on the collection's table leaves out.
    boolean leavesOut =
        store.shortcuts().isRestricted(many)
            && !Features.isSet(many.getWhere())
            && stored.visible().size() > before.size();
    CollectionPersister persister = store.mapping().persister(many);
    if (!wrapper.empty()
        && wrapper.needsRecreate(persister)
        && persister.isAffectedByEnabledFilters(store.session())) {
      throw new GraphException(
          "%s is a bag under a filter or a tenant, and Hibernate refuses to write such a collection anew. Map it as a Set."
              .formatted(association));
    }
    if (leavesOut || !stored.hidden().isEmpty()) {
      throw new GraphException(
          "%s of the row with id %s has members that are hidden here, and Hibernate would drop their links when it writes that collection anew. Make the call where they are visible, or change the links with SQL."
              .formatted(association, store.idOf(owner)));
    }
  }

  /** Takes the lost members out one by one, and returns the owners, whose versions are to go up. */
  List<Object> beforeFlush(SessionStore store) {
    List<Object> owners = new ArrayList<>();
    for (Loss loss : losses) {
      if (store.context().contains(loss.owner) && !store.context().isRemoved(loss.owner)) {
        new LinkWriter(store, store.database()).takeOut(loss.association, loss.links);
        new CollectionProperty(store.mapping().property(loss.association), null)
            .markUnchanged(loss.owner);
        store.evict(store.rowOf(loss.owner));
        owners.add(loss.owner);
      }
    }
    losses.clear();
    return owners;
  }

  void afterFlush(SessionStore store) {
    unseen.forEach(
        key ->
            new LinkWriter(store, store.database()).restore(key.association, key.id, key.values));
    unseen.clear();
  }
}
