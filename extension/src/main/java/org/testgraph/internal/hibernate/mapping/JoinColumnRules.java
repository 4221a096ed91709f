package org.testgraph.internal.hibernate.mapping;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.hibernate.mapping.Value;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;

/**
 * What the mappings of a foreign key allow: the association's own, basic attributes' and the id's.
 */
final class JoinColumnRules {
  final Set<Flag> flags = EnumSet.noneOf(Flag.class);

  /** The columns that are nulled to drop the link. */
  final List<Column> nullable = new ArrayList<>();

  private final EntityMapping holder;
  private final boolean inserted;
  private final boolean updated;
  private final boolean written;

  /**
   * {@code value} has the columns in the mapping; {@code sharesId} is for a one-to-one on the id.
   */
  JoinColumnRules(
      EntityMapping holder,
      Key key,
      Value value,
      boolean inserted,
      boolean updated,
      boolean sharesId) {
    this.holder = holder;
    this.inserted = inserted;
    this.updated = updated;
    List<Column> columns = key.columns();
    List<Column> outsideId =
        columns.stream().filter(column -> holder.keyIndex(column) < 0).toList();
    this.written = (inserted || updated) && !outsideId.isEmpty();
    if (outsideId.isEmpty()) {
      flags.addAll(Set.of(Flag.NOT_NULL_COLUMN, Flag.NOT_UPDATABLE));
      flags.addAll(sharesId ? Set.of(Flag.SHARES_ID) : Set.of(Flag.PART_OF_ID, Flag.REQUIRED));
      return;
    }
    List<Column> own =
        outsideId.stream()
            .filter(
                column ->
                    !written || !value.getSelectables().get(columns.indexOf(column)).isFormula())
            .toList();
    own.stream()
        .filter(column -> Names.isNullable(value, columns.indexOf(column)))
        .forEach(nullable::add);
    if (written) {
      writtenByAssociation(own);
    } else {
      writtenByBasics(outsideId);
    }
  }

  boolean isWrittenByAssociation() {
    return written;
  }

  private void writtenByAssociation(List<Column> columns) {
    if (nullable.size() < columns.size()) {
      flags.addAll(Set.of(Flag.REQUIRED, Flag.NOT_NULL_COLUMN));
    }
    if (!inserted) {
      flags.add(Flag.LEFT_OUT_OF_INSERT);
    } else if (!updated) {
      flags.add(Flag.NOT_UPDATABLE);
    }
  }

  /** Basic attributes can be nulled one by one. */
  private void writtenByBasics(List<Column> columns) {
    flags.addAll(Set.of(Flag.READ_ONLY, Flag.NOT_UPDATABLE));
    if (nullable.isEmpty()) {
      flags.addAll(Set.of(Flag.REQUIRED, Flag.NOT_NULL_COLUMN));
    }
    for (Column column : columns) {
      for (MappedProperty basic : holder.basicsOf(column)) {
        boolean required =
            basic.access().type().isPrimitive()
                || basic.annotations().forbidNull()
                || AttributeReader.isDeclaredRequired(basic);
        if (required && basic.isInserted() && nullable.contains(column)) {
          flags.add(Flag.REQUIRED);
        }
        if (basic.isUpdated()) {
          flags.remove(Flag.NOT_UPDATABLE);
        }
      }
    }
  }
}
