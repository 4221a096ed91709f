package org.testgraph;

/**
 * A persister that cleans up after a test: it remembers the rows inserted through it, and purges
 * them when it is closed.
 *
 * <pre>{@code
 * try (Fixture fixture = persister.fixture()) {
 *   Child child = fixture.create(Child.class, c -> c.setName("Ada"));
 *   // run the code under test, and let it commit
 * }   // the child and the ancestors made for it are gone
 * }</pre>
 *
 * <p>An injected fixture is closed when the bean that has it is destroyed.
 */
public interface Fixture extends EntityPersister, AutoCloseable {

  /** Returns a fixture with one more rule. It shares this one's rows, so close either. */
  @Override
  Fixture onRemove(Class<?> referrer, String attribute, RemoveAction action);

  /**
   * Purges the rows inserted through this fixture, with constraints left on, and for good even if
   * they are hidden or soft-deleted. Existing rows that its graphs only referred to are spared,
   * even where a cascade leads to them. It is safe to call twice, and after a rollback.
   */
  @Override
  void close();
}
