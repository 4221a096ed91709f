package org.testgraph.internal.store;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.StoredLink;

/** Directs one flush. The provider writes whatever it is not told about in its usual way. */
public final class Flush {
  private final List<Consumer<Writer>> first = new ArrayList<>();
  private final Set<Object> kept = Identity.set();
  private final Map<StoredLink, Boolean> expected = new LinkedHashMap<>();
  private @Nullable Deleter deleter;
  private Set<Object> checked = Set.of();
  private boolean deep;
  private @Nullable Aggregate aggregate;

  /** Takes the place of the provider's deletes, after its updates. */
  @FunctionalInterface
  public interface Deleter {
    /**
     * Deletes the rows of its plan, and the objects that the context has as removed.
     *
     * @param planned the removed objects that a plan has seen to
     * @param others those that the application removed with no plan
     */
    void delete(Writer writer, List<Object> planned, List<Object> others);
  }

  /** Adds writes that come before the provider's own. */
  public void first(Consumer<Writer> writes) {
    first.add(writes);
  }

  public List<Consumer<Writer>> first() {
    return first;
  }

  public void deleter(Deleter deleter) {
    this.deleter = deleter;
  }

  public @Nullable Deleter deleter() {
    return deleter;
  }

  /** Objects that must survive although they left an association with orphan removal. */
  public Set<Object> kept() {
    return kept;
  }

  /**
   * Names a link that a plan relies on, and that no write by id repeats. The flush first locks and
   * checks it.
   *
   * @param mayBeNull whether it is enough that the foreign key names no other row
   */
  public void expect(StoredLink link, boolean mayBeNull) {
    expected.merge(link, mayBeNull, Boolean::logicalAnd);
  }

  public Map<StoredLink, Boolean> expected() {
    return expected;
  }

  /**
   * Names objects that are known to refer to managed ones only, so need no search for new ones.
   *
   * @param deep whether following their links by recursion could overflow the stack
   */
  public void checked(Set<Object> objects, boolean deep) {
    this.checked = objects;
    this.deep = deep;
  }

  public boolean isDeep() {
    return deep;
  }

  public Set<Object> checked() {
    return checked;
  }

  /** Objects whose root's version goes up if any of them changed, or {@code changed} says so. */
  public record Aggregate(Object root, List<Object> members, boolean changed) {}

  public void aggregate(Aggregate aggregate) {
    this.aggregate = aggregate;
  }

  public @Nullable Aggregate aggregate() {
    return aggregate;
  }
}
