package org.testgraph.internal.create;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Store;

/**
 * Sees to it that a value from {@code withValue} is stored, although the application or the
 * provider replaces it.
 */
record Overwritten(Store store) {
  /** Comes between the callbacks and the inserts, and so saves a statement. */
  void mendObjects(List<Draft> drafts) {
    for (Draft draft : drafts) {
      if (draft.given.isEmpty()) {
        continue;
      }
      draft.given.forEach(
          (name, given) -> {
            Attribute basic = basic(draft, name, given.value());
            if (basic != null && !Objects.deepEquals(draft.get(basic), given.value())) {
              draft.set(basic, given.value(), store.journal());
            }
          });
    }
  }

  /**
   * Comes after the inserts, for what a generator, a later callback or a column's default has
   * replaced.
   */
  void mendRows(Drafts drafts) {
    for (Draft draft : drafts.all()) {
      if (!draft.given.isEmpty() && store.context().contains(draft.entity)) {
        Row row = store.rowOf(draft.entity);
        boolean mended = false;
        for (Map.Entry<String, GivenValues.Given> each : draft.given.entrySet()) {
          Object value = each.getValue().value();
          String name = each.getKey();
          mended |= mendBasic(draft, row, name, value) || mendLink(drafts, draft, name, value);
        }
        if (mended) {
          store.evict(row);
          store.loader().refresh(row);
        }
      }
    }
  }

  private boolean mendBasic(Draft draft, Row row, String name, @Nullable Object value) {
    Attribute basic = basic(draft, name, value);
    if (basic == null
        || basic.isId()
        || (basic.role() != Role.DERIVED && Objects.deepEquals(draft.get(basic), value))) {
      return false;
    }
    store.columns().overwrite(row, basic, value);
    return true;
  }

  private boolean mendLink(Drafts drafts, Draft draft, String name, @Nullable Object value) {
    Association link = draft.type.association(name);
    if (link == null
        || link.storage() != Storage.COLUMN
        || link.is(Flag.PART_OF_ID)
        || link.is(Flag.READ_ONLY)
        || (value == null && store.schema().isNeededToInsert(link))) {
      return false;
    }
    Object target = value == null ? null : drafts.existing(value);
    Object now = link.slot().target(draft.entity);
    if (Objects.equals(
        target == null ? null : store.rowOf(target), now == null ? null : store.rowOf(now))) {
      return false;
    }
    store.columns().overwrite(draft.entity, link, target);
    return true;
  }

  /** Null unless the name is that of one column, which can have the value. */
  private @Nullable Attribute basic(Draft draft, String name, @Nullable Object value) {
    return store.schema().attributes(draft.type).stream()
        .filter(each -> each.name().equals(name))
        .filter(each -> each.column() != null && each.role() != Role.ELEMENTS)
        .filter(each -> value != null || !(each.isId() || each.limits().required()))
        .filter(each -> value != null || !each.annotations().forbidNull())
        .findAny()
        .orElse(null);
  }
}
