package org.testgraph.internal.eclipselink.mapping;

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
 *
 * @param nullable the columns that are nulled to drop the link
 */
record JoinColumnRules(
    Set<Flag> flags, List<DatabaseField> nullable, @Nullable BasicKeyAttributes basics) {

  static JoinColumnRules of(
      EntityMapping holder,
      LinkFields.End referenced,
      MappedAttribute association,
      AbstractSession session) {
    List<DatabaseField> columns = referenced.columns();
    List<DatabaseField> own =
        association.isReadOnly()
            ? List.of()
            : association.mapping() instanceof OneToOneMapping one
                ? columns.stream()
                    .filter(ListGetters.fields(one, "getForeignKeyFields")::contains)
                    .toList()
                : columns;
    Set<Flag> flags = EnumSet.noneOf(Flag.class);
    List<DatabaseField> nullable;
    if (columns.stream().allMatch(column -> holder.keyIndex(column) >= 0)
        || own.stream().anyMatch(column -> holder.keyIndex(column) >= 0)) {
      nullable = List.of();
      flags.addAll(
          sharesId(holder, columns, association)
              ? Set.of(Flag.SHARES_ID, Flag.NOT_NULL_COLUMN, Flag.NOT_UPDATABLE)
              : Set.of(Flag.PART_OF_ID, Flag.REQUIRED, Flag.NOT_NULL_COLUMN, Flag.NOT_UPDATABLE));
    } else {
      List<DatabaseField> candidates =
          own.isEmpty()
              ? columns.stream().filter(column -> holder.keyIndex(column) < 0).toList()
              : own;
      nullable =
          candidates.stream()
              .filter(
                  column ->
                      !association.constraints().hasNotNullColumn() && allowsNull(holder, column))
              .toList();
      // An association nulls all the columns that it writes; basics can be nulled one by one.
      if (own.isEmpty() ? nullable.isEmpty() : nullable.size() < own.size()) {
        flags.addAll(Set.of(Flag.REQUIRED, Flag.NOT_NULL_COLUMN));
      }
      List<MappedAttribute> writers =
          nullable.stream()
              .flatMap(column -> holder.basicsOf(column).stream())
              .filter(attribute -> !attribute.isReadOnly())
              .toList();
      if (own.isEmpty()
          && writers.stream()
              .anyMatch(
                  attribute ->
                      !attribute.mapping().isOptional()
                          || attribute.constraints().forbidNull()
                          || BasicKeyAttributes.isPrimitive(attribute))) {
        flags.add(Flag.REQUIRED);
      }
      boolean updatable =
          own.isEmpty()
              ? candidates.stream()
                  .anyMatch(
                      column ->
                          holder.basicsOf(column).stream()
                              .anyMatch(
                                  attribute ->
                                      WrittenColumns.isUpdated(attribute, column, session)))
              : own.stream()
                  .allMatch(column -> WrittenColumns.isUpdated(association, column, session));
      // EclipseLink also skips the columns of an embeddable that is overridden on another use only.
      if (association.mapping() instanceof OneToOneMapping
          && !WrittenColumns.onInsert(association, session).containsAll(own)) {
        flags.add(Flag.LEFT_OUT_OF_INSERT);
        updatable = true;
      }
      if (!updatable) {
        flags.add(Flag.NOT_UPDATABLE);
      }
    }
    boolean generatedId =
        flags.contains(Flag.SHARES_ID) && holder.descriptor().usesSequenceNumbers();
    return new JoinColumnRules(
        flags,
        nullable,
        generatedId
            ? null
            : BasicKeyAttributes.of(holder, referenced, nullable, own.isEmpty(), session));
  }

  private static boolean sharesId(
      EntityMapping holder, List<DatabaseField> columns, MappedAttribute association) {
    return association.mapping() instanceof OneToOneMapping one
        && !one.derivesId()
        && association.isReadOnly()
        && !one.isManyToOneMapping()
        && columns.size() == holder.keyFields().size();
  }

  private static boolean allowsNull(EntityMapping holder, DatabaseField column) {
    return column.isNullable()
        && holder.basicsOf(column).stream()
            .allMatch(
                attribute ->
                    attribute.mapping().getField().isNullable()
                        && !attribute.constraints().hasNotNullColumn());
  }
}
