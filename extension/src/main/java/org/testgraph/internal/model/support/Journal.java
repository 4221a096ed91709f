package org.testgraph.internal.model.support;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Records how to undo each change that a call makes to objects. */
public final class Journal {
  private final List<Runnable> undos = new ArrayList<>();

  /** The entities that have changed, with the attributes that a provider has named. */
  private final IdentityHashMap<Object, List<String>> edits = new IdentityHashMap<>(2);

  /** Notes that an entity is about to change, and tells whether that is its first change. */
  public boolean touch(Object entity) {
    return edits.putIfAbsent(entity, List.of()) == null;
  }

  /** Notes that an attribute is about to change, for a provider that will ask {@link #editsOf}. */
  public void touch(Object entity, String attribute) {
    edits.merge(
        entity,
        List.of(attribute),
        (known, one) -> known.contains(attribute) ? known : Groups.concat(known, one));
  }

  public List<String> editsOf(Object entity) {
    return edits.getOrDefault(entity, List.of());
  }

  public Set<Object> touched() {
    return edits.keySet();
  }

  public void onUndo(Runnable undo) {
    undos.add(undo);
  }

  /** Takes back every change, the latest first. */
  public void undo() {
    while (!undos.isEmpty()) {
      undos.remove(undos.size() - 1).run();
    }
    edits.clear();
  }
}
