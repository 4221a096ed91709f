package org.testgraph.internal.model.table;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where the database keeps an association: one table, with a key for each end. For a join column,
 * the table is an entity's own, in which one end is the row's own id.
 *
 * @param nullable the columns to null when a link goes; empty if the whole row goes
 * @param position the order column of a list, if it is nulled together with those columns
 */
public record LinkTable(
    ForeignKey owner, ForeignKey target, List<Column> nullable, @Nullable Column position) {

  /** A table in which a link goes with its whole row. */
  public static LinkTable between(ForeignKey owner, ForeignKey target) {
    return new LinkTable(owner, target, List.of(), null);
  }

  /** The same table, in which a link goes by nulling these columns. */
  public LinkTable nulling(List<Column> columns) {
    return new LinkTable(owner, target, columns, position);
  }

  public Table table() {
    return owner.columns().table();
  }

  public LinkTable reversed() {
    return new LinkTable(target, owner, nullable, position);
  }

  /**
   * Whether both tables have each end in the same columns, however their mappings spell the names.
   */
  public boolean hasSameColumns(LinkTable other) {
    return names(owner).equals(names(other.owner)) && names(target).equals(names(other.target));
  }

  private static Set<String> names(ForeignKey end) {
    return end.columns().columns().stream().map(Column::fullName).collect(Collectors.toSet());
  }
}
