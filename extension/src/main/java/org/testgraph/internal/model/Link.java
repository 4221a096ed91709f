package org.testgraph.internal.model;

/** One row's reference to another, through some association of the owner. */
public record Link(Row owner, Row target) {

  /** The same link as its inverse side shows it. */
  public Link reversed() {
    return new Link(/* owner= */ target, /* target= */ owner);
  }
}
