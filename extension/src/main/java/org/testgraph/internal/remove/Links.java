package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Store;

/**
 * Finds links as they will be after the next flush, without flushing: what the database stores,
 * except where an object in memory has the association loaded and so knows better.
 */
final class Links {
  private final Store store;
  private final Context context;
  private final Map<Association, Map<Row, List<Link>>> inMemory = new HashMap<>();
  private final StoredLinks stored = new StoredLinks();
  private final Residents residents;

  Links(Store store) {
    this.store = store;
    this.context = store.context();
    this.residents = new Residents(store);
  }

  /** The links that the queries found, whatever the objects in memory say. */
  StoredLinks stored() {
    return stored;
  }

  /** The links of an owning association that lead to the targets. */
  List<Link> to(Association association, List<Row> targets) {
    List<Link> found = store.reader().linksTo(association, storedOnly(targets));
    stored.add(association, found);
    List<Link> links = new ArrayList<>();
    for (Link link : found) {
      if (!isOverruled(association, link)) {
        links.add(link);
      }
    }
    Map<Row, List<Link>> byTarget = inMemory.computeIfAbsent(association, this::scan);
    if (!byTarget.isEmpty()) {
      targets.forEach(target -> links.addAll(byTarget.getOrDefault(target, List.of())));
    }
    return links;
  }

  /** The links of an owning association that start at the owners. */
  List<Link> from(Association association, List<Row> owners) {
    List<Link> links = new ArrayList<>();
    List<Row> unloaded = new ArrayList<>();
    for (Row owner : owners) {
      Object entity = residents.find(owner);
      if (entity != null) {
        residents
            .targets(entity, association)
            .forEach(target -> links.add(new Link(owner, target)));
      }
      // A member that was dropped from such an association is an orphan, and goes as well.
      if (owner.isStored()
          && (entity == null
              || !residents.knows(entity, association)
              || association.is(Association.Flag.ORPHAN_REMOVAL))) {
        unloaded.add(owner);
      }
    }
    links.addAll(store.reader().linksFrom(association, unloaded));
    return links;
  }

  /** The links that an inverse side shows to the members, each from its holder. */
  List<Link> holders(Association inverse, List<Row> members) {
    Association owning = inverse.owningSide(members.get(0).type());
    if (owning == null) {
      return List.of();
    }
    return from(owning, members).stream()
        .filter(link -> link.target().type().declaresOrInherits(inverse))
        .map(Link::reversed)
        .toList();
  }

  /** The members that are not stored yet and that only the holders' inverse side links. */
  List<Link> unsavedMembers(Association inverse, List<Row> holders) {
    List<Link> links = new ArrayList<>();
    for (Row holder : holders) {
      Object entity = residents.find(holder);
      for (Object member : entity == null ? List.of() : inverse.slot().loadedTargets(entity)) {
        Association owning =
            context.isUnsaved(member) ? inverse.owningSide(store.model().typeOf(member)) : null;
        if (owning != null && owning.slot().loadedTargets(member).isEmpty()) {
          links.add(new Link(holder, store.rowOf(member)));
        }
      }
    }
    return links;
  }

  Residents residents() {
    return residents;
  }

  private boolean isOverruled(Association association, Link link) {
    Object owner = residents.find(link.owner());
    return owner != null && residents.knows(owner, association);
  }

  private Map<Row, List<Link>> scan(Association association) {
    Map<Row, List<Link>> byTarget = new HashMap<>();
    if (association.storage() != Storage.INVERSE) {
      for (Object entity : residents.having(association)) {
        for (Row target : residents.targets(entity, association)) {
          byTarget
              .computeIfAbsent(target, t -> new ArrayList<>())
              .add(new Link(residents.rowOf(entity), target));
        }
      }
    }
    return byTarget;
  }

  private static List<Row> storedOnly(List<Row> rows) {
    return rows.stream().filter(Row::isStored).toList();
  }
}
