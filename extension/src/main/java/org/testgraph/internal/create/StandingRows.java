package org.testgraph.internal.create;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Store;

/** The rows that take the place of new ancestors, for the types of which no more can exist. */
final class StandingRows {
  private static final int MOST = 100;

  private final Store store;
  private final Set<EntityType> usedUp;
  private final Map<EntityType, List<Object>> rows = new HashMap<>();

  /** {@code usedUp} has the types for which an earlier attempt has found no free unique value. */
  StandingRows(Store store, Set<EntityType> usedUp) {
    this.store = store;
    this.usedUp = usedUp;
  }

  /**
   * Stored rows in the order of their ids, or else what this call has made; none if more of the
   * type can be made.
   */
  List<Object> of(Class<?> wanted) {
    List<EntityType> types = store.model().concreteTypes(wanted);
    boolean isReadOnly = types.stream().allMatch(type -> type.has(Trait.READ_ONLY));
    return types.stream()
        .filter(type -> isReadOnly || usedUp.contains(type))
        .flatMap(type -> rows.computeIfAbsent(type, this::load).stream())
        .toList();
  }

  void note(Draft made) {
    if (usedUp.contains(made.type)) {
      rows.computeIfAbsent(made.type, this::load).add(made.entity);
    }
  }

  private List<Object> load(EntityType type) {
    Comparator<String> byLength =
        Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder());
    Comparator<Row> byId =
        Comparator.comparing(row -> String.join(" ", store.inventory().textOf(row)), byLength);
    List<Row> first = store.reader().all(type).stream().sorted(byId).limit(MOST).toList();
    Map<Row, Object> loaded = store.loader().load(first, false);
    return first.stream()
        .flatMap(row -> Stream.ofNullable(loaded.get(row)))
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
