package org.testgraph.internal.store;

/**
 * A way in which one provider behaves and the other does not, and that a planner must allow for.
 */
public enum Habit {
  /**
   * {@code em.persist} at once inserts a row whose id the database gives, so callbacks see that id.
   */
  INSERTS_AT_PERSIST,
  /** The provider asks the members of a list for their hash codes. */
  HASHES_LIST_MEMBERS,
  /** The flush follows links by recursion, unless it is told what a save has walked. */
  FOLLOWS_LINKS_BY_RECURSION,
  /** The provider inserts a row that lacks a link which its mapping requires. */
  INSERTS_WITHOUT_REQUIRED_LINKS,
  /** The provider cannot load a row that has null for a primitive attribute. */
  FAILS_ON_NULL_PRIMITIVES
}
