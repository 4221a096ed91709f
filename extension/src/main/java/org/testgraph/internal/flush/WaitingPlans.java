package org.testgraph.internal.flush;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Deletes;

/** The plans that a persistence context has been told of, and that wait for their flush. */
public final class WaitingPlans {
  private List<Deletes> deletes = new ArrayList<>();
  private final ExpectedLinks expected = new ExpectedLinks();
  private final Set<Object> removed = Identity.set();
  private final Set<Object> kept = Identity.set();

  public void add(Context context, Changes changes) {
    if (!changes.equals(Changes.NONE)) {
      deletes.add(changes.allDeletes());
      kept.addAll(changes.preparation().kept());
      expected.add(context, changes);
    }
  }

  public boolean isEmpty() {
    return deletes.isEmpty();
  }

  public Deletes deletes() {
    if (deletes.size() > 1) { // a flush asks several times
      deletes = new ArrayList<>(List.of(Deletes.joined(deletes)));
    }
    return isEmpty() ? Deletes.NONE : deletes.get(0);
  }

  public ExpectedLinks expected() {
    return expected;
  }

  /**
   * Hands over the links to lock whose referrers are still in the context. The application may have
   * cleared it since the hook ran.
   */
  public Map<RowLink, Boolean> takeLockedIn(Context context) {
    Map<RowLink, Boolean> links = expected.takeLocked();
    links.keySet().removeIf(link -> context.find(link.referrer()) == null);
    return links;
  }

  /** The removed objects that a plan has seen to. The provider adds each as it is marked. */
  public Set<Object> removed() {
    return removed;
  }

  /** The objects that must survive although they have left an association with orphan removal. */
  public Set<Object> kept() {
    return kept;
  }

  public void clear() {
    deletes.clear();
    removed.clear();
    kept.clear();
    expected.clear();
  }
}
