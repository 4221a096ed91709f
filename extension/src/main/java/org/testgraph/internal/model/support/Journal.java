package org.testgraph.internal.model.support;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Records how to undo each change that a call makes to objects. */
public final class Journal {
  private final List<Runnable> undos = new ArrayList<>();
  private @Nullable Set<Object> touched;
  private @Nullable IdentityHashMap<Object, Set<String>> edits;

  /** Notes that an entity is about to change, and tells whether that is its first change. */
  public boolean touch(Object entity) {
    if (touched == null) {
      touched = Identity.set();
    }
    return touched.add(entity);
  }

  /** The same, for a provider that will ask which attributes have changed. */
  public void touch(Object entity, String attribute) {
    touch(entity);
    if (edits == null) {
      edits = new IdentityHashMap<>();
    }
    edits.computeIfAbsent(entity, each -> new HashSet<>(2)).add(attribute);
  }

  public Set<String> editsOf(Object entity) {
    return edits == null ? Set.of() : edits.getOrDefault(entity, Set.of());
  }

  public Set<Object> touched() {
    return touched == null ? Set.of() : touched;
  }

  public void onUndo(Runnable undo) {
    undos.add(undo);
  }

  /** Takes back every change, the latest first. */
  public void undo() {
    while (!undos.isEmpty()) {
      undos.remove(undos.size() - 1).run();
    }
    touched = null;
    edits = null;
  }
}
