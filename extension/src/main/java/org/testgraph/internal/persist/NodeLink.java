package org.testgraph.internal.persist;

import org.testgraph.internal.model.Association;
import org.testgraph.internal.store.ObjectLink;

/** A link between two nodes. */
record NodeLink(Node owner, Association association, Node target) {

  ObjectLink ofObjects() {
    return new ObjectLink(owner.entity, association, target.entity);
  }
}
