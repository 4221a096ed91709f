package org.testgraph.internal.sql.schema;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Tie;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.sql.catalog.Catalog;

/** Finds the {@link Tie}s of a type, in its mapped keys and in wider constraints. */
record TieReader(Catalog catalog) {
  List<Tie> of(EntityType type) {
    List<Tie> ties = new ArrayList<>();
    for (Association link : type.associations()) {
      if (link.storage() == Storage.COLUMN && link.table() != null && link.sameAs() == null) {
        ForeignKey key = link.tableFromReferrer().target();
        List<Column> own = catalog.stored(key.columns());
        List<Column> theirs = catalog.stored(key.referenced());
        if (own.size() > 1) {
          IntStream.range(0, own.size())
              .forEach(i -> ties.add(new Tie(link, own.get(i), theirs.get(i))));
        }
        for (KeyConstraint wider : catalog.keysFrom(key.columns().table())) {
          List<Column> columns = wider.columns().columns();
          List<Column> referenced = wider.referenced().columns();
          if (IntStream.range(0, own.size())
              .allMatch(
                  i ->
                      columns.contains(own.get(i))
                          && referenced.get(columns.indexOf(own.get(i))).equals(theirs.get(i)))) {
            IntStream.range(0, columns.size())
                .filter(i -> !own.contains(columns.get(i)))
                .forEach(i -> ties.add(new Tie(link, columns.get(i), referenced.get(i))));
          }
        }
      }
    }
    return List.copyOf(ties);
  }
}
