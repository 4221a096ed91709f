package org.testgraph.internal.persist;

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
}
