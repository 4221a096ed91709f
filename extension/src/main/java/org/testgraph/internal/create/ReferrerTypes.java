package org.testgraph.internal.create;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.remove.PurgeReach;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Store;

/** Tells which classes of a hierarchy need a row of their own in {@code createReferrers}. */
final class ReferrerTypes {
  private final Store store;
  private final Instances instances;
  private final PurgeReach reach;

  /** The classes that got no row, because their link has room for one row only. */
  final Set<Changes.UnfilledLink> leftOut = new LinkedHashSet<>();

  ReferrerTypes(Store store, Instances instances, PurgeReach reach) {
    this.store = store;
    this.instances = instances;
    this.reach = reach;
  }

  /**
   * The type that {@code create} would choose, and each further type that has the link in another
   * table, or that goes and has foreign keys leading to it which the earlier types lack.
   */
  List<EntityType> of(
      Class<?> declared, Predicate<EntityType> isWanted, Predicate<EntityType> goes) {
    List<EntityType> types = new ArrayList<>(store.model().concreteTypes(declared));
    types.removeIf(isWanted.negate());
    if (types.size() > 1) {
      EntityType usual = instances.concreteType(declared, /* madeFor= */ null);
      types.sort(Comparator.comparing(type -> type != usual));
    }
    Set<Object> covered = new HashSet<>();
    types.removeIf(type -> !covered.addAll(reachOf(type, goes)));
    return types;
  }

  /** Notes each of the wanted types for which the link's present rows cannot stand in. */
  void noteLeftOut(
      Association link,
      List<EntityType> wanted,
      Collection<Object> present,
      Predicate<EntityType> goes) {
    Set<Object> covered = new HashSet<>();
    present.forEach(entity -> covered.addAll(reachOf(store.model().typeOf(entity), goes)));
    for (EntityType type : wanted) {
      if (!covered.containsAll(reachOf(type, goes))) {
        leftOut.add(
            new Changes.UnfilledLink(
                type,
                link,
                "The link %s has room for one row only, so no %s was made, and the keys that only a %<s has are not filled. Test those with a row of your own."
                    .formatted(link, type)));
      }
    }
  }

  /** The tables and the links that a row of the type puts to the test. */
  private List<?> reachOf(EntityType type, Predicate<EntityType> goes) {
    if (!goes.test(type)) {
      return List.of(type.tables().id().table());
    }
    return Stream.<Collection<?>>of(
            type.tables().ids(),
            type.tables().parts().values(),
            store.schema().referrers(type),
            type.associations().stream()
                .filter(
                    own -> reach.takesTarget(own, type) || own.storage() == Storage.TARGET_COLUMN)
                .toList())
        .flatMap(Collection::stream)
        .toList();
  }
}
