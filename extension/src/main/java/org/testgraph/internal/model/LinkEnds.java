package org.testgraph.internal.model;

/** One row's reference to another, through some association of the owner. */
public record LinkEnds(Row owner, Row target) {

  /** The same link as its inverse side shows it. */
  public LinkEnds reversed() {
    return new LinkEnds(/* owner= */ target, /* target= */ owner);
  }
}
