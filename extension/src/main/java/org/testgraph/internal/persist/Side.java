package org.testgraph.internal.persist;

import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Journal;

/** One association of one node. */
record Side(Node node, Association association) {

  Slot slot() {
    return association.slot();
  }

  boolean isLoaded() {
    return slot().isLoaded(node.entity);
  }

  void replace(Slot.Replacement replacement, Journal journal) {
    slot().replace(node.entity, replacement, journal);
  }

  /** Written out, because a record's own equals is slow until the JIT has compiled it. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Side that && node == that.node && association.equals(that.association);
  }

  @Override
  public int hashCode() {
    return 31 * node.hashCode() + association.hashCode();
  }
}
