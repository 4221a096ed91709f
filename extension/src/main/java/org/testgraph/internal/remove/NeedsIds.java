package org.testgraph.internal.remove;

import org.testgraph.internal.model.EntityType;

/** Ends an attempt at a large removal, because the rows of a hierarchy must go by id after all. */
final class NeedsIds extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final transient EntityType hierarchy;

  NeedsIds(EntityType hierarchy) {
    super(null, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    this.hierarchy = hierarchy;
  }
}
