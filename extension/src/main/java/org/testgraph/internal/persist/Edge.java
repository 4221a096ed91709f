package org.testgraph.internal.persist;

import org.testgraph.internal.model.Association;
import org.testgraph.internal.store.Writer;

/** A link between two nodes. */
record Edge(Node owner, Association association, Node target) {

  Writer.Reference reference() {
    return new Writer.Reference(owner.entity, association, target.entity);
  }
}
