package org.testgraph.internal.merge;

import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.store.Store;

/**
 * Keeps the links of a part's ignored associations through the copy of its values, which can reach
 * them by a basic attribute that maps the same column, or by the embeddable that has them.
 */
final class IgnoredLinks {
  private final Store store;
  private final Part part;
  private final Map<Association, List<Object>> embedded = new LinkedHashMap<>();
  private final IdentityHashMap<Attribute, @Nullable Object> keys = new IdentityHashMap<>(0);

  /** Notes the links as they are. */
  IgnoredLinks(Store store, Part part) {
    this.store = store;
    this.part = part;
    if (!part.ignored().isEmpty()) {
      Stream.concat(
              part.type().associations().stream(), store.schema().plainKeys(part.type()).stream())
          .filter(each -> part.ignored().covers(part.type(), each))
          .forEach(this::note);
    }
  }

  private void note(Association association) {
    if (association.plainKey() == null && association.name().contains(".")) {
      embedded.put(association, association.slot().targets(part.managed()));
    }
    for (Attribute attribute : part.type().attributes()) {
      if (association.storage() == Storage.COLUMN
          && attribute.role() != Role.ELEMENTS
          && !attribute.isId()
          && isIn(association, attribute.column())) {
        keys.put(attribute, attribute.accessor().get(part.managed()));
      }
    }
  }

  private static boolean isIn(Association association, @Nullable Column column) {
    return column != null
        && association.tableFromReferrer().target().columns().columns().stream()
            .anyMatch(
                each ->
                    each.table().is(column.table()) && each.name().equalsIgnoreCase(column.name()));
  }

  void putBack() {
    Object managed = part.managed();
    keys.forEach(
        (attribute, value) -> {
          if (!Objects.deepEquals(attribute.accessor().get(managed), value)) {
            attribute.accessor().set(managed, value, store.journal());
          }
        });
    embedded.forEach(
        (association, targets) -> {
          if (!association.is(Flag.MANY)) {
            association
                .slot()
                .set(managed, targets.isEmpty() ? null : targets.get(0), store.journal());
          } else if (association.slot().targets(managed).size() != targets.size()) {
            throw new GraphException(
                "Cannot merge the %s: %s is ignored, but the embeddable that has it is null, which would drop its members. Set the embeddable."
                    .formatted(part.type(), association));
          }
        });
  }
}
