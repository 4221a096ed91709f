package org.testgraph.internal;

import java.util.List;
import java.util.Map;
import org.testgraph.Diff;
import org.testgraph.Diff.Change;
import org.testgraph.internal.snapshot.EntityChanges;

/** The public diff. Each method asks {@link EntityChanges} on a store of the snapshot's unit. */
record GraphDiff(GraphSnapshot snapshot, EntityChanges changes) implements Diff {

  @Override
  public boolean isEmpty() {
    return changes.isEmpty();
  }

  @Override
  public <T> List<T> inserted(Class<T> type) {
    Arguments.present(type, "type");
    return snapshot.ask("Diff.inserted", store -> changes.inserted(store, type));
  }

  @Override
  public <T> List<T> updated(Class<T> type) {
    Arguments.present(type, "type");
    return snapshot.ask("Diff.updated", store -> changes.updated(store, type));
  }

  @Override
  public List<Object> deleted(Class<?> type) {
    Arguments.present(type, "type");
    return snapshot.read("Diff.deleted", store -> changes.deleted(store, type));
  }

  @Override
  public Map<String, Change> changes(Object entity) {
    Arguments.present(entity, "entity");
    return snapshot.read("Diff.changes", store -> changes.changes(store, entity));
  }

  @Override
  public String toString() {
    return changes.toString();
  }
}
