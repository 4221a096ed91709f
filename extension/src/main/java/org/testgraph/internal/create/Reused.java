package org.testgraph.internal.create;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.PlainKey;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.LinkReader;
import org.testgraph.internal.store.Store;

/** The entities from {@code reusing}, and which of them can be the target of a link. */
final class Reused {
  private final Store store;
  private final Drafts drafts;
  final List<Object> entities;

  /**
   * For each link that gives a target to one row only, the targets that this call has given out.
   */
  private final Map<Association, Set<Object>> given = new HashMap<>();

  /** The entities that no further link may lead to. */
  final Set<Object> barred = Identity.set();

  Reused(Store store, Drafts drafts, List<Object> entities) {
    this.store = store;
    this.drafts = drafts;
    this.entities = entities;
  }

  /** The first candidate that can be the far end of the association, and is not yet present. */
  @Nullable Object findAmong(
      List<Object> candidates, Class<?> wanted, Association via, List<Object> present) {
    for (Object entity : candidates) {
      if (wanted.isAssignableFrom(store.model().typeOf(entity).javaType())) {
        Object target = Objects.requireNonNullElse(drafts.existing(entity), entity);
        Predicate<Object> isSame =
            each -> each == entity || each == target || drafts.existing(each) == target;
        if (!barred.contains(target)
            && present.stream().noneMatch(isSame)
            && reserve(via, target)) {
          return target;
        }
      }
    }
    return null;
  }

  /** Whether one more row can have the target. If just one row can, this one is to be that row. */
  boolean reserve(Association via, Object target) {
    return !isExclusive(via) || take(via, target);
  }

  private boolean isExclusive(Association via) {
    PlainKey key = via.plainKey();
    if (key != null) {
      List<String> names = key.attributes().stream().map(Attribute::name).toList();
      return store.schema().attributes(store.model().type(via.owner())).stream()
          .filter(real -> names.contains(real.name()))
          .anyMatch(real -> real.limits().unique() == Uniqueness.ALONE);
    }
    if (via.storage() == Storage.TARGET_COLUMN || via.storage() == Storage.ENTRY) {
      return false;
    }
    return !via.is(Flag.SHARED_TARGETS)
        || (via.is(Flag.PART_OF_ID)
            && via.columnNames().size()
                == via.tableFromReferrer().owner().columns().columns().size());
  }

  private boolean take(Association via, Object target) {
    if (!given.computeIfAbsent(via, each -> Identity.set()).add(target)) {
      return false;
    }
    Row row = store.rowOf(target);
    if (!row.isStored() || !store.context().contains(target)) {
      return true;
    }
    LinkReader.Found links = store.reader().linksTo(via, List.of(row));
    return links.visible().isEmpty() && links.hidden().isEmpty();
  }
}
