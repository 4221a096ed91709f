package org.testgraph.internal.snapshot;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.snapshot.MappedTables.Home;
import org.testgraph.internal.snapshot.MappedTables.Part;

/** The changed rows of one entity: its own, and those of its collections. */
final class ChangedEntity {
  /** What has become of an entity. */
  enum Fate {
    INSERTED,
    UPDATED,
    DELETED
  }

  final Map<Home, RowChange> own = new LinkedHashMap<>();

  /** For each collection that has changed, one row of it, before or now. */
  final Map<Part, Cells> collections = new LinkedHashMap<>();

  /** With the lowest type that the entity's changed rows tell. */
  Row row;

  /** The id's columns, by which entities are put in order. */
  final List<@Nullable Object> id;

  /** Whether an update has made the mapping hide the entity. */
  boolean flagged;

  ChangedEntity(Row row, List<@Nullable Object> id) {
    this.row = row;
    this.id = id;
  }

  /** Where the table has no key, an update comes as a row that is gone and a row that is new. */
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
