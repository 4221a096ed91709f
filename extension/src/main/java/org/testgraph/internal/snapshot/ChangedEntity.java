package org.testgraph.internal.snapshot;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.snapshot.MappedTables.Home;
import org.testgraph.internal.snapshot.MappedTables.Part;

/** The changed rows of one entity, in its own tables and in the tables of its collections. */
final class ChangedEntity {
  /** What has become of an entity. */
  enum Fate {
    INSERTED,
    UPDATED,
    DELETED
  }

  final Map<Home, RowChange> own = new LinkedHashMap<>();

  /** For each collection that has changed, one sample row from before or after the change. */
  final Map<Part, Cells> collections = new LinkedHashMap<>();

  /** The entity's row, with the most specific type that its changed rows reveal. */
  Row row;

  /** The values of the id's columns, by which entities are put in order. */
  final List<@Nullable Object> id;

  /** Whether an update has made the mapping hide the entity. */
  boolean flagged;

  ChangedEntity(Row row, List<@Nullable Object> id) {
    this.row = row;
    this.id = id;
  }

  /**
   * Adds a change to one of the entity's own rows. In a table with no key, an update arrives as a
   * deleted row and a new row, which are joined here.
   */
  void add(Home home, RowChange change) {
    own.merge(
        home,
        change,
        (one, other) ->
            new RowChange(
                one.table(),
                one.before() == null ? other.before() : one.before(),
                one.now() == null ? other.now() : one.now()));
  }

  void narrowTo(EntityType type) {
    if (MappedTables.depth(type) > MappedTables.depth(row.type())) {
      row = new Row(type, row.key());
    }
  }

  Fate fate() {
    for (Map.Entry<Home, RowChange> each : own.entrySet()) {
      RowChange change = each.getValue();
      if (each.getKey().main() && !change.isUpdate()) {
        return change.before() == null ? Fate.INSERTED : Fate.DELETED;
      }
    }
    return flagged ? Fate.DELETED : Fate.UPDATED;
  }
}
