package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Reader;

/** The links that the database has to the rows of a removal, by association. */
final class StoredLinks {
  private final Map<Association, List<Link>> links = new LinkedHashMap<>();

  /** Queries every link that leads to one of the rows, but for those from other, hidden rows. */
  static StoredLinks query(Reader reader, Set<Row> rows) {
    StoredLinks stored = new StoredLinks();
    BiConsumer<Association, Reader.Found> add =
        (association, found) -> {
          stored.add(association, found.visible());
          stored.add(
              association,
              found.hidden().stream()
                  .filter(link -> rows.contains(link.owner()) && rows.contains(link.target()))
                  .toList());
        };
    Row.byType(rows)
        .forEach(
            (type, ofType) -> {
              for (Association referrer : type.referrers()) {
                if (referrer.storage() != Association.Storage.INVERSE) {
                  add.accept(referrer, reader.linksTo(referrer, ofType));
                }
              }
              for (Association association : type.associations()) {
                if (association.storage() == Association.Storage.TARGET_COLUMN) {
                  add.accept(association, reader.linksFrom(association, ofType));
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

  List<Link> of(Association association) {
    return links.getOrDefault(association, List.of());
  }

  void forEach(BiConsumer<Association, List<Link>> action) {
    links.forEach(action);
  }
}
