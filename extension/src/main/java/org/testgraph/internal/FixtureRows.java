package org.testgraph.internal;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.remove.RemoveRequest;
import org.testgraph.internal.remove.Rules;
import org.testgraph.internal.store.Store;

/**
 * What a fixture remembers: ids only, and only for as long as their inserts are not rolled back.
 */
final class FixtureRows implements Serializable {
  private static final long serialVersionUID = 1L;

  private record Id(Class<?> type, Object key) implements Serializable {
    static Id of(Row row) {
      return new Id(row.type().javaType(), row.key());
    }

    Row row(Model model) {
      return new Row(model.type(type), key);
    }
  }

  private final Set<Id> inserted = ConcurrentHashMap.newKeySet();
  private final Set<Id> uncommitted = ConcurrentHashMap.newKeySet();
  private final Set<Id> referenced = ConcurrentHashMap.newKeySet();

  private transient volatile @Nullable Origin origin;

  void remember(Store store, Save save, Origin from) {
    origin = from;
    List<Id> added =
        save.inserted().stream()
            .map(entity -> Id.of(store.rowOf(entity)))
            .filter(inserted::add)
            .toList();
    uncommitted.addAll(added);
    save.referenced().stream().map(entity -> Id.of(store.rowOf(entity))).forEach(referenced::add);
    // After a rollback the ids are free again, and may come to name somebody else's rows.
    store.afterCompletion(
        () -> added.forEach(uncommitted::remove),
        () -> {
          added.forEach(uncommitted::remove);
          added.forEach(inserted::remove);
        });
  }

  boolean isEmpty() {
    return inserted.isEmpty();
  }

  boolean hasCommitted() {
    return inserted.size() > uncommitted.size();
  }

  @Nullable Origin origin() {
    return origin;
  }

  /** Asks for the purge, and forgets the rows once that has committed. */
  RemoveRequest cleanUp(Store store, Rules rules) {
    List<Id> own = List.copyOf(inserted);
    store.afterCompletion(() -> own.forEach(inserted::remove), () -> {});
    Set<Row> spared =
        referenced.stream()
            .filter(id -> !inserted.contains(id))
            .map(id -> id.row(store.model()))
            .collect(Collectors.toSet());
    return RemoveRequest.ofFixture(
        store, own.stream().map(id -> id.row(store.model())).toList(), rules, spared);
  }
}
