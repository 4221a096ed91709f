package org.testgraph;

/**
 * Shows what an operation would do, changing neither the database nor the objects.
 *
 * <pre>{@code
 * Plan plan = persister.preview().remove(parent);
 * if (!plan.isBlocked()) {
 *   System.out.println(plan);
 * }
 * }</pre>
 */
public interface Preview {

  /**
   * Plans {@link EntityPersister#persist}. No callback runs, so entities that a {@code PrePersist}
   * callback would add are not counted.
   *
   * @throws GraphException if the graph cannot be saved
   */
  Plan persist(Object root);

  /** Plans {@link EntityPersister#remove}. A blocked plan lists its blockers. */
  Plan remove(Object entity);

  /** Plans {@link EntityPersister#purge}. A blocked plan lists its blockers. */
  Plan purge(Object entity);
}
