package org.testgraph.internal.eclipselink.mapping;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.ListGetters;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.attribute.WrittenColumns;
import org.testgraph.internal.model.Association.Flag;

/**
 * What the mappings of a foreign key allow. Its columns may be written by the association, or by
 * basic attributes that map them again, and may be part of the id.
 */
final class JoinColumnRules {
  final Set<Flag> flags = EnumSet.noneOf(Flag.class);

  /** The columns that are nulled to drop the link. */
  final List<DatabaseField> nullable = new ArrayList<>();

  final @Nullable BasicKeyAttributes basics;
  private final EntityMapping holder;
  private final MappedAttribute association;
  private final AbstractSession session;

  JoinColumnRules(
      EntityMapping holder,
      LinkFields.End end,
      MappedAttribute association,
      AbstractSession session) {
    this.holder = holder;
    this.association = association;
    this.session = session;
    List<DatabaseField> columns = end.columns();
    List<DatabaseField> own = new ArrayList<>(association.isReadOnly() ? List.of() : columns);
    if (association.mapping() instanceof OneToOneMapping one) {
      own.retainAll(ListGetters.fields(one, "getForeignKeyFields"));
    }
    List<DatabaseField> outsideId = columns.stream().filter(c -> holder.keyIndex(c) < 0).toList();
    if (outsideId.isEmpty() || !outsideId.containsAll(own)) {
      flags.addAll(Set.of(Flag.NOT_NULL_COLUMN, Flag.NOT_UPDATABLE));
      flags.addAll(
          sharesId(columns) ? Set.of(Flag.SHARES_ID) : Set.of(Flag.PART_OF_ID, Flag.REQUIRED));
    } else if (own.isEmpty()) {
      writtenByBasics(outsideId);
    } else {
      writtenByAssociation(own);
    }
    boolean generated = flags.contains(Flag.SHARES_ID) && holder.descriptor().usesSequenceNumbers();
    basics =
        generated ? null : BasicKeyAttributes.of(holder, end, nullable, own.isEmpty(), session);
  }

  private boolean sharesId(List<DatabaseField> columns) {
    return association.mapping() instanceof OneToOneMapping one
        && !one.derivesId()
        && association.isReadOnly()
        && !one.isManyToOneMapping()
        && columns.size() == holder.keyFields().size();
  }

  /** An association nulls all the columns that it writes. */
  private void writtenByAssociation(List<DatabaseField> own) {
    own.stream().filter(this::allowsNull).forEach(nullable::add);
    if (nullable.size() < own.size()) {
      flags.addAll(Set.of(Flag.REQUIRED, Flag.NOT_NULL_COLUMN));
    }
    // EclipseLink also skips the columns of an embeddable that is overridden on another use only.
    if (association.mapping() instanceof OneToOneMapping
        && !WrittenColumns.onInsert(association, session).containsAll(own)) {
      flags.add(Flag.LEFT_OUT_OF_INSERT);
    } else if (!own.stream().allMatch(c -> WrittenColumns.isUpdated(association, c, session))) {
      flags.add(Flag.NOT_UPDATABLE);
    }
  }

  /** Basic attributes can be nulled one by one. */
  private void writtenByBasics(List<DatabaseField> columns) {
    flags.add(Flag.READ_ONLY);
    columns.stream().filter(this::allowsNull).forEach(nullable::add);
    if (nullable.isEmpty()) {
      flags.addAll(Set.of(Flag.REQUIRED, Flag.NOT_NULL_COLUMN));
    }
    flags.add(Flag.NOT_UPDATABLE);
    for (DatabaseField column : columns) {
      for (MappedAttribute basic : holder.basicsOf(column)) {
        boolean required =
            !basic.mapping().isOptional()
                || basic.annotations().forbidNull()
                || BasicKeyAttributes.isPrimitive(basic);
        if (required && !basic.isReadOnly() && nullable.contains(column)) {
          flags.add(Flag.REQUIRED);
        }
        if (WrittenColumns.isUpdated(basic, column, session)) {
          flags.remove(Flag.NOT_UPDATABLE);
        }
      }
    }
  }

  private boolean allowsNull(DatabaseField column) {
    List<MappedAttribute> all = holder.basicsOf(column);
    return column.isNullable()
        && !association.annotations().hasNotNullColumn()
        && all.stream().allMatch(basic -> basic.mapping().getField().isNullable())
        && all.stream().noneMatch(basic -> basic.annotations().hasNotNullColumn());
  }
}
