package org.testgraph.demo.api;

import org.jspecify.annotations.Nullable;

/** A request that is refused, with what to tell the client. */
final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final int status;
  final @Nullable String field;

  Problem(int status, @Nullable String field, String detail) {
    super(detail, null, false, false);
    this.status = status;
    this.field = field;
  }

  static Problem inField(String field, String complaint) {
    return new Problem(400, field, field + " " + complaint + ".");
  }
}
