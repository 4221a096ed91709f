package org.testgraph.internal.sql;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.sql.schema.RealSchema;
import org.testgraph.internal.store.Columns;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Inventory;
import org.testgraph.internal.store.Isolation;
import org.testgraph.internal.store.Reader;
import org.testgraph.internal.store.RowSets;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.Store;

/** The part of a {@link Store} that is plain SQL, and so the same for each provider. */
public interface SqlStore extends Store {
  Database database();

  @Override
  default Reader reader() {
    return new SetReader(this, database(), Integer.MAX_VALUE);
  }

  @Override
  default RowSets rowSets() {
    return new SetQueries(this, database());
  }

  @Override
  default Isolation isolation() {
    return database().readMode();
  }

  @Override
  default Inventory inventory() {
    return new SqlInventory(this, database());
  }

  @Override
  default Schema schema() {
    return new RealSchema(this, database());
  }

  @Override
  default Columns columns() {
    return new ColumnValues(this, database());
  }

  /**
   * Locks the links, and throws unless they are as expected; see {@link LinkCheck}. A stale link
   * may have come from a cache, so {@code evict} gets its rows.
   */
  default void checkLinks(Map<RowLink, Boolean> expected, Consumer<List<Row>> evict) {
    RowLink changed =
        expected.isEmpty() ? null : new LinkCheck(model(), database()).findChanged(expected);
    if (changed != null) {
      evict.accept(List.of(changed.referrer(), changed.referenced()));
      throw Conflicts.relinked(changed.association(), context().describe(changed.link().owner()));
    }
  }
}
