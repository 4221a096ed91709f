package org.testgraph.internal.hibernate.write;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hibernate.collection.spi.PersistentCollection;
import org.testgraph.internal.hibernate.internals.Entries;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.sql.RowDeleter;
import org.testgraph.internal.store.LinkReader;

/**
 * Hibernate closes a gap in an ordered join table by moving each member into the row before, which
 * fails where a member may be there only once. So such a list is written anew.
 */
final class ListPositions {
  private static final Predicate<Association> HAS_POSITIONS = ListPositions::hasPositions;

  private ListPositions() {}

  /**
   * {@code settled} tells the members whose fate a plan has decided, so that they are no orphans.
   */
  static void prepare(SessionStore store, Predicate<Object> settled) {
    for (Object owner : store.context().objectsWith(HAS_POSITIONS)) {
      EntityType type = store.model().typeOf(owner);
      for (Association list : type.associations()) {
        if (hasPositions(list)
            && list.slot().isLoaded(owner)
            && !store.context().isUnsaved(owner)
            && Entries.isManaged(store.entry(owner))
            && store.mapping().property(list).get(owner) instanceof PersistentCollection<?> wrapper
            && wrapper.isDirty()
            && wrapper.getStoredSnapshot() instanceof List<?> snapshot
            && store.shortcuts().canWriteById(list)
            && isShifted(store, owner, list, settled)) {
          new RowDeleter(store.reader(), store.database(), type)
              .deleteParts(list.tableFromReferrer().owner(), List.of(store.rowOf(owner)));
          snapshot.clear();
        }
      }
    }
  }

  private static boolean hasPositions(Association list) {
    return list.is(Flag.ORDERED) && list.storage() == Storage.JOIN_TABLE;
  }

  /** Whether members have moved, and the table has just the rows that the list was loaded with. */
  private static boolean isShifted(
      SessionStore store, Object owner, Association list, Predicate<Object> settled) {
    List<Object> before = store.tracking().previousMembers(owner, list);
    List<Object> now = list.slot().targets(owner);
    Set<Object> former = Identity.setOf(before);
    Set<Object> present = Identity.setOf(now);
    if (IntStream.range(0, Math.min(before.size(), now.size()))
            .noneMatch(i -> now.get(i) != before.get(i) && former.contains(now.get(i)))
        || (list.is(Flag.ORPHAN_REMOVAL)
            && !before.stream()
                .allMatch(member -> present.contains(member) || settled.test(member)))) {
      return false;
    }
    LinkReader.Found stored = store.reader().linksFrom(list, List.of(store.rowOf(owner)));
    return stored.hidden().isEmpty()
        && stored.visible().size() == before.size()
        && stored.visible().stream()
            .map(LinkEnds::target)
            .collect(Collectors.toSet())
            .equals(before.stream().map(store::rowOf).collect(Collectors.toSet()));
  }
}
