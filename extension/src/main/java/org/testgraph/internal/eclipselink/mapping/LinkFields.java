package org.testgraph.internal.eclipselink.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.table.LinkTable;

/**
 * A {@link LinkTable} in EclipseLink's own tables and fields.
 *
 * @param nullable the columns to null when a link goes; empty if the whole row goes
 */
public record LinkFields(DatabaseTable table, End owner, End target, List<DatabaseField> nullable) {

  /**
   * The columns that name one end's row.
   *
   * @param referenced for each column, the entity's column that it repeats
   * @param byKey whether the referenced columns are the primary key, and in its order
   */
  public record End(
      EntityMapping entity,
      List<DatabaseField> columns,
      List<DatabaseField> referenced,
      boolean byKey) {

    static End of(
        EntityMapping entity, List<DatabaseField> columns, List<DatabaseField> referenced) {
      List<DatabaseField> ordered = new ArrayList<>();
      for (int index = 0; index < entity.keyFields().size(); index++) {
        for (int i = 0; i < columns.size(); i++) {
          if (entity.keyIndex(referenced.get(i)) == index && ordered.size() == index) {
            ordered.add(columns.get(i));
          }
        }
      }
      return ordered.size() == entity.keyFields().size() && ordered.size() == columns.size()
          ? new End(entity, ordered, entity.keyFields(), /* byKey= */ true)
          : new End(entity, List.copyOf(columns), List.copyOf(referenced), /* byKey= */ false);
    }

    static End of(EntityMapping entity, Map<DatabaseField, DatabaseField> pairs) {
      return of(entity, List.copyOf(pairs.keySet()), List.copyOf(pairs.values()));
    }

    /** The end that is the row itself, in one of its entity's tables. */
    static End self(EntityMapping entity, DatabaseTable table) {
      return new End(entity, entity.keyFieldsIn(table), entity.keyFields(), /* byKey= */ true);
    }

    boolean hasColumnsOf(End other) {
      Predicate<DatabaseField> shared =
          mine ->
              other.columns.stream().anyMatch(c -> c.getName().equalsIgnoreCase(mine.getName()));
      return columns.size() == other.columns.size() && columns.stream().allMatch(shared);
    }
  }

  LinkFields reversed() {
    return new LinkFields(table, target, owner, nullable);
  }

  boolean isSameAs(@Nullable LinkFields other) {
    return other != null
        && EntityMapping.same(table, other.table)
        && owner.hasColumnsOf(other.owner)
        && target.hasColumnsOf(other.target);
  }
}
