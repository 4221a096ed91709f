package org.testgraph;

import java.util.function.IntFunction;
import org.testgraph.internal.Arguments;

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
 * <p>An injected fixture is closed when the bean that has it is destroyed. In a test of Arquillian,
 * Quarkus or Spring, it is closed after each test method.
 */
public interface Fixture extends EntityPersister, AutoCloseable {

  /** Returns a fixture with one more rule. It shares this one's rows, so close either. */
  @Override
  Fixture onRemove(Class<?> referrer, String attribute, RemoveAction action);

  /** Returns a fixture with one more recipe. It shares this one's rows. */
  @Override
  default <T> Fixture withRecipe(Class<T> type, IntFunction<? extends T> recipe) {
    throw Arguments.unsupported(this, "withRecipe");
  }

  /** Returns a fixture with one more value. It shares this one's rows. */
  @Override
  default Fixture withValue(Class<?> type, String attribute, IntFunction<?> value) {
    throw Arguments.unsupported(this, "withValue");
  }

  /** Returns a fixture that shares ancestors of these types too. It shares this one's rows. */
  @Override
  default Fixture sharing(Class<?>... types) {
    throw Arguments.unsupported(this, "sharing");
  }

  /** Returns a fixture that reuses these entities too. It shares this one's rows. */
  @Override
  default Fixture reusing(Object... entities) {
    throw Arguments.unsupported(this, "reusing");
  }

  /** Returns a fixture that leaves one more association alone. It shares this one's rows. */
  @Override
  default Fixture ignoring(Class<?> type, String attribute) {
    throw Arguments.unsupported(this, "ignoring");
  }

  /**
   * Purges the rows inserted through this fixture, with constraints left on, and for good even if
   * they are hidden or soft-deleted. A row that is older than the one that it hangs on is spared,
   * even where a cascade leads to it: it is unlinked, or else it blocks the clean-up. It is safe to
   * call twice, and after a rollback.
   *
   * @throws GraphException if the data source now leads to another database than the one that has
   *     the rows, or the transaction is marked for rollback
   */
  @Override
  void close();
}
