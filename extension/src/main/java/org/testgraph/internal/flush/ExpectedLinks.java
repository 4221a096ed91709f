package org.testgraph.internal.flush;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Deletes;
import org.testgraph.internal.store.Step.OldRow;
import org.testgraph.internal.store.Step.Unlink;

/** The links that changes rely on, by the way in which each is checked. */
public final class ExpectedLinks {
  private final Map<RowLink, Boolean> locked = new LinkedHashMap<>();
  private final Map<Row, RowLink> repeated = new HashMap<>();

  public void add(Context context, Changes changes) {
    changes.preparation().checks().forEach(check -> lock(check.link(), check.mayBeNull()));
    Deletes deletes = changes.allDeletes();
    for (OldRow each : deletes.rows()) {
      RowLink link = each.link();
      Row row = each.row();
      if (link != null
          && link.association().isForeignKey()
          && link.referrer().equals(row)
          && context.find(row) == null) {
        repeated.put(row, link);
      } else if (link != null) {
        lock(link, false);
      }
    }
    for (Unlink unlink : deletes.unlinks()) {
      boolean nulled =
          unlink.kind() == Unlink.Kind.OWNER_STAYS
              && unlink.association().storage() == Storage.COLUMN;
      for (LinkEnds link : unlink.links()) {
        if (nulled && context.find(link.owner()) != null && !unlink.unflushed().contains(link)) {
          lock(new RowLink(unlink.association(), link), true);
        }
      }
    }
  }

  private void lock(RowLink link, boolean mayBeNull) {
    locked.merge(link, mayBeNull, Boolean::logicalAnd);
  }

  public void clear() {
    locked.clear();
    repeated.clear();
  }

  /** Hands over the links to lock before the first write, each with whether null will do too. */
  public Map<RowLink, Boolean> takeLocked() {
    Map<RowLink, Boolean> links = new LinkedHashMap<>(locked);
    locked.clear();
    return links;
  }

  /** For a row that goes by id, the foreign key of its own that its delete repeats. */
  public Map<Row, RowLink> repeated() {
    return repeated;
  }
}
