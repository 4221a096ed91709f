package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Reader;

/** The links that the database has to the rows of a removal, by association. */
final class StoredLinks {
  private final Map<Association, List<Link>> links = new LinkedHashMap<>();

  /** Queries every link that leads to one of the rows. */
  static StoredLinks query(Reader reader, Collection<Row> rows) {
    StoredLinks stored = new StoredLinks();
    Row.byType(rows)
        .forEach(
            (type, ofType) -> {
              for (Association referrer : type.referrers()) {
                if (referrer.storage() != Association.Storage.INVERSE) {
                  stored.add(referrer, reader.linksTo(referrer, ofType));
                }
              }
              for (Association association : type.associations()) {
                if (association.storage() == Association.Storage.TARGET_COLUMN) {
                  stored.add(association, reader.linksFrom(association, ofType));
                }
              }
            });
    return stored;
  }

  void add(Association association, List<Link> found) {
    if (!found.isEmpty()) {
      links.computeIfAbsent(association, a -> new ArrayList<>()).addAll(found);
    }
  }

  void forEach(BiConsumer<Association, List<Link>> action) {
    links.forEach(action);
  }
}
