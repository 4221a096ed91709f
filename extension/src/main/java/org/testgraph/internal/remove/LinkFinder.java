package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.table.EntityTables.Inheritance;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.LinkReader;
import org.testgraph.internal.store.LinkReader.Found;
import org.testgraph.internal.store.Store;

/**
 * Finds links as they will be after the next flush, without flushing: what the database stores,
 * except where an object in memory has an unflushed change and so knows better.
 */
final class LinkFinder {
  private final Store store;
  private final Context context;
  private final LinkReader reader;
  private final Map<Association, Map<Row, List<LinkEnds>>> inMemory = new HashMap<>();
  private final Map<Association, List<LinkEnds>> stored = new LinkedHashMap<>();
  private final Map<Row, Row> erased = new HashMap<>();
  private final Map<Object, Boolean> changed = new HashMap<>();
  private final Map<Object, Set<Object>> previous = new HashMap<>();

  private final boolean comparesObjects;
  final ObjectsInMemory objects;

  /** The rows whose objects differ from the database in a link, with no change to explain it. */
  final Set<Row> contradicted = new LinkedHashSet<>();

  LinkFinder(Store store, RemoveRequest request, LinkReader reader) {
    this.reader = reader;
    this.store = store;
    this.context = store.context();
    this.comparesObjects = request.scope() == RemoveRequest.Scope.FIXTURE;
    this.objects = new ObjectsInMemory(store, List.of());
    request.erased().forEach(row -> erased.put(row, row));
  }

  /** The links that the database has, or will have, when the deletes begin. */
  Map<Association, List<LinkEnds>> stored() {
    return stored;
  }

  /** The links of an owning association that lead to the targets. */
  Found to(Association association, List<Row> targets) {
    Found found =
        record(association, reader(association).linksTo(association, storedOnly(targets)));
    Map<Row, List<LinkEnds>> byTarget = inMemory.computeIfAbsent(association, this::scan);
    Set<LinkEnds> shown = new LinkedHashSet<>();
    if (!byTarget.isEmpty()) {
      targets.forEach(target -> shown.addAll(byTarget.getOrDefault(target, List.of())));
    }
    List<LinkEnds> links = new ArrayList<>();
    for (LinkEnds link : found.visible()) {
      Object owner = objects.find(link.owner());
      // If no change of the application's explains the missing link, the object is stale.
      if (owner == null
          || !objects.knows(owner, association)
          || (!shown.contains(link) && isFlushed(new RowLink(association, link)))) {
        links.add(link);
      }
    }
    if (comparesObjects) {
      compare(association, found, shown);
    }
    links.addAll(shown);
    if (association.storage() == Storage.COLUMN && !shown.isEmpty()) {
      // Such an owner's changes are written even if it is deleted, so they count for the order.
      found.visible().forEach(shown::remove);
      shown.stream()
          .filter(link -> link.owner().isStored() && link.target().isStored())
          .filter(link -> store.shortcuts().keepsLastState(link.owner().type()))
          .forEach(link -> Groups.add(stored, association, link));
    }
    return new Found(links, found.hidden());
  }

  private void compare(Association association, Found found, Set<LinkEnds> shown) {
    Set<LinkEnds> inDatabase = new HashSet<>(found.visible());
    inDatabase.addAll(found.hidden());
    List<LinkEnds> differing = new ArrayList<>(found.visible());
    differing.removeIf(link -> shown.contains(link) || association.plainKey() != null);
    shown.stream().filter(link -> !inDatabase.contains(link)).forEach(differing::add);
    for (LinkEnds link : differing) {
      Object owner = objects.find(link.owner());
      if (owner != null
          && objects.knows(owner, association)
          && isFlushed(new RowLink(association, link))) {
        contradicted.add(link.owner());
      }
    }
  }

  /** The stored links of a one-way one-to-many that start at the holders. */
  Found storedFrom(Association association, List<Row> holders) {
    return record(association, reader(association).linksFrom(association, storedOnly(holders)));
  }

  /** Notes the stored links. A fixture's own rows are not hidden from it. */
  private Found record(Association association, Found found) {
    List<LinkEnds> visible = new ArrayList<>(found.visible());
    List<LinkEnds> hidden = new ArrayList<>();
    for (LinkEnds link : found.hidden()) {
      if (erased.containsKey(association.referrer(link))) {
        Row owner = erased.getOrDefault(link.owner(), link.owner());
        visible.add(new LinkEnds(owner, erased.getOrDefault(link.target(), link.target())));
      } else {
        hidden.add(link);
      }
    }
    visible.forEach(link -> Groups.add(stored, association, link));
    return new Found(visible, hidden);
  }

  /** The links of an association whose members only the provider can tell. It loads the owners. */
  List<LinkEnds> loadedFrom(Association association, List<Row> owners) {
    List<LinkEnds> links = new ArrayList<>();
    objects.beforeLoading();
    Map<Row, Object> loaded = store.loader().load(storedOnly(owners), true);
    for (Row owner : owners) {
      Object entity = owner.isStored() ? loaded.get(owner) : objects.find(owner);
      if (entity != null) {
        context.bypassCache(entity, association);
        List<Object> members = association.slot().targets(entity);
        members.forEach(member -> links.add(new LinkEnds(owner, objects.rowOf(member))));
      }
    }
    if (association.mappedBy() != null && store.shortcuts().canReadKeys(association)) {
      // The list may be stale, so a member's own side has the last word.
      Set<LinkEnds> named = new HashSet<>();
      List<Row> targets = links.stream().map(LinkEnds::target).toList();
      Row.byType(targets).forEach((type, members) -> named.addAll(holders(association, members)));
      links.removeIf(link -> link.target().isStored() && !named.contains(link));
    }
    return links;
  }

  /** Whether the database must have the link, because no unflushed change accounts for it. */
  boolean isFlushed(RowLink stored) {
    LinkEnds link = stored.link();
    if (!link.owner().isStored() || !link.target().isStored()) {
      return false;
    }
    Object owner = objects.find(link.owner());
    return owner == null
        || !changed.computeIfAbsent(
            List.of(stored.association(), link.owner()),
            key -> store.tracking().hasUnflushedChange(owner, stored.association()));
  }

  /** As {@link #isFlushed}, or else the link was in its collection before that was changed. */
  boolean isStored(RowLink stored) {
    Association association = stored.association();
    LinkEnds link = stored.link();
    Object owner = objects.find(link.owner());
    boolean flushed = isFlushed(stored);
    if (flushed || owner == null || !association.is(Flag.MANY)) {
      return flushed;
    }
    Function<Object, Set<Object>> members =
        key -> Identity.setOf(store.tracking().previousMembers(owner, association));
    return previous
        .computeIfAbsent(List.of(association, link.owner()), members)
        .contains(objects.find(link.target()));
  }

  /** The links of an owning association that start at the owners. */
  List<LinkEnds> from(Association association, List<Row> owners) {
    List<LinkEnds> links = new ArrayList<>();
    List<Row> unloaded = new ArrayList<>();
    for (Row owner : owners) {
      Object entity = objects.find(owner);
      if (entity != null) {
        objects
            .targets(entity, association)
            .forEach(target -> links.add(new LinkEnds(owner, target)));
      }
      // A member that was dropped from such an association is an orphan, and goes as well.
      if (owner.isStored()
          && (entity == null
              || !objects.knows(entity, association)
              || association.is(Flag.ORPHAN_REMOVAL))) {
        unloaded.add(owner);
      }
    }
    if (comparesObjects
        && (association.is(Flag.CASCADE_REMOVE)
            || association.storage() == Storage.TARGET_COLUMN)) {
      List<Row> loaded =
          storedOnly(owners).stream().filter(owner -> objects.find(owner) != null).toList();
      compare(
          association, reader(association).linksFrom(association, loaded), new HashSet<>(links));
    }
    links.addAll(reader(association).linksFrom(association, unloaded).visible());
    return links;
  }

  /** The links that an inverse side shows to the members, each from its holder. */
  List<LinkEnds> holders(Association inverse, List<Row> members) {
    Association owning = inverse.owningSide(members.get(0).type());
    if (owning == null) {
      return List.of();
    }
    return from(owning, members).stream()
        .filter(link -> link.target().type().declaresOrInherits(inverse))
        .map(LinkEnds::reversed)
        .toList();
  }

  /** The members that are not stored yet and that only the holders' inverse side links. */
  List<LinkEnds> unsavedMembers(Association inverse, List<Row> holders) {
    List<LinkEnds> links = new ArrayList<>();
    for (Row holder : holders) {
      Object entity = objects.find(holder);
      for (Object member : entity == null ? List.of() : inverse.slot().loadedTargets(entity)) {
        Association owning =
            context.isUnsaved(member) ? inverse.owningSide(store.model().typeOf(member)) : null;
        if (owning != null && owning.slot().loadedTargets(member).isEmpty()) {
          links.add(new LinkEnds(holder, store.rowOf(member)));
        }
      }
    }
    return links;
  }

  private Map<Row, List<LinkEnds>> scan(Association association) {
    return association.storage() == Storage.INVERSE
        ? Map.of()
        : Groups.by(objects.linksOf(association), LinkEnds::target);
  }

  /** The reader, which may load the rows of a type to tell which of them are hidden. */
  private LinkReader reader(Association association) {
    for (EntityType type : store.model().types()) {
      if ((type.root().isAssignableFrom(association.owner())
              || type.root().isAssignableFrom(association.target())
              || association.owner().isAssignableFrom(type.javaType())
              || association.target().isAssignableFrom(type.javaType()))
          && (store.shortcuts().hidesRows(type)
              || type.tables().inheritance() == Inheritance.BY_CONTENT)) {
        objects.beforeLoading();
      }
    }
    return reader;
  }

  private static List<Row> storedOnly(List<Row> rows) {
    return rows.stream().filter(Row::isStored).toList();
  }
}
