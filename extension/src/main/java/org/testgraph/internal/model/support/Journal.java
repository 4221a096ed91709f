package org.testgraph.internal.model.support;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Records how to undo each change that a call makes to objects. */
public final class Journal {
  private final List<Runnable> undos = new ArrayList<>();
  private Set<Object> touched = Identity.set();
  private final IdentityHashMap<Object, Set<String>> edits = new IdentityHashMap<>(2);

  /** Notes that an entity is about to change, and tells whether that is its first change. */
  public boolean touch(Object entity) {
    return touched.add(entity);
  }

  /** Notes that an attribute is about to change, for a provider that will ask {@link #editsOf}. */
  public void touch(Object entity, String attribute) {
    touch(entity);

    edits.computeIfAbsent(entity, each -> new HashSet<>()).add(attribute);
  }

  public Set<String> editsOf(Object entity) {
    return edits.getOrDefault(entity, Set.of());
  }

  public Set<Object> touched() {
    return touched;
  }

  public void onUndo(Runnable undo) {
    undos.add(undo);
  }

  /** Takes back every change, the latest first. */
  public void undo() {
    while (!undos.isEmpty()) {
      undos.remove(undos.size() - 1).run();
    }
    touched = Identity.set();
    edits.clear();
  }
}
