package org.testgraph.internal.persist;

import org.testgraph.internal.model.Association;
import org.testgraph.internal.store.Reference;

/** A link between two nodes. */
record Edge(Node owner, Association association, Node target) {

  Reference reference() {
    return new Reference(owner.entity, association, target.entity);
  }
}
