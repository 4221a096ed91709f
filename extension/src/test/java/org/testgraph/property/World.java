package org.testgraph.property;

import static org.testgraph.testing.Attributes.get;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.testgraph.testing.Unit;

/** The reference: rows and links as sets, and the rules of removal in their plainest form. */
record World(Map<RowId, Long> versions, Set<Tie> ties) {
  record RowId(Class<?> type, long id) {
    static RowId of(Object entity) {
      return new RowId(entity.getClass(), (Long) get(entity, "id"));
    }

    @Override
    public String toString() {
      return type.getSimpleName() + id;
    }
  }

  record Tie(RowId from, Relation relation, RowId to) {}

  record Outcome(Set<RowId> deleted, Set<RowId> unlinked, boolean blocked) {}

  static World read(Unit unit) {
    World world = new World(new LinkedHashMap<>(), new LinkedHashSet<>());
    for (Class<?> type : Relation.TYPES) {
      forEachPair(
          unit,
          "SELECT id, $version FROM " + type.getSimpleName(),
          (id, version) -> world.versions.put(new RowId(type, id), version));
    }
    for (Relation relation : Relation.values()) {
      forEachPair(
          unit,
          relation.query(),
          (from, to) ->
              world.ties.add(
                  new Tie(new RowId(relation.from, from), relation, new RowId(relation.to, to))));
    }
    return world;
  }

  private static void forEachPair(Unit unit, String query, BiConsumer<Long, Long> action) {
    unit.rows(query + " ORDER BY 1, 2").stream()
        .map(row -> row.split(" ", 2))
        .forEach(row -> action.accept(Long.valueOf(row[0]), Long.valueOf(row[1])));
  }

  List<RowId> rows(Class<?> type) {
    return versions.keySet().stream().filter(row -> type.isAssignableFrom(row.type)).toList();
  }

  boolean hasTie(Predicate<Tie> wanted) {
    return ties.stream().anyMatch(wanted);
  }

  Outcome outcome(Collection<RowId> roots, boolean purge) {
    Set<RowId> deleted = new HashSet<>(roots);
    for (int known = 0; known < deleted.size(); ) {
      known = deleted.size();
      for (Tie tie : ties) {
        if (deleted.contains(tie.to)
            && (tie.relation.ownerGoesWithTarget() || (purge && tie.relation.required()))) {
          deleted.add(tie.from);
        }
        if (deleted.contains(tie.from) && tie.relation.targetGoesWithOwner()) {
          deleted.add(tie.to);
        }
      }
    }
    List<Tie> cut =
        ties.stream()
            .filter(tie -> deleted.contains(tie.to) && !deleted.contains(tie.from))
            .toList();
    return new Outcome(
        deleted,
        cut.stream().map(Tie::from).collect(Collectors.toSet()),
        cut.stream().anyMatch(tie -> tie.relation.required() || tie.relation.restricts()));
  }

  void apply(Outcome outcome) {
    versions.keySet().removeAll(outcome.deleted);
    outcome.unlinked.forEach(row -> versions.merge(row, 1L, Long::sum));
    ties.removeIf(tie -> outcome.deleted.contains(tie.from) || outcome.deleted.contains(tie.to));
  }
}
