package org.testgraph.internal.eclipselink.mapping;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.ListGetters;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.attribute.WrittenColumns;
import org.testgraph.internal.mapping.JoinColumnRules;
import org.testgraph.internal.model.Association.Flag;

/**
 * The columns of an association's foreign key, with EclipseLink's facts for {@link
 * JoinColumnRules}.
 *
 * @param holder the entity whose row has the columns
 */
record JoinColumns(
    EntityMapping holder,
    LinkFields.End key,
    MappedAttribute association,
    AbstractSession session) {
  JoinColumnRules<DatabaseField> rules() {
    List<DatabaseField> own = writtenByAssociation();
    List<DatabaseField> outsideId =
        key.columns().stream().filter(column -> holder.keyIndex(column) < 0).toList();
    if (outsideId.isEmpty() || !outsideId.containsAll(own)) {
      return JoinColumnRules.writtenById(sharesId());
    }
    if (own.isEmpty()) {
      return JoinColumnRules.writtenByBasics(
          outsideId, this::allowsNull, this::hasRequiredBasic, this::hasUpdatedBasic);
    }
    // EclipseLink also skips the columns of an embeddable that is overridden on another use only.
    boolean inserted =
        !(association.mapping() instanceof OneToOneMapping)
            || WrittenColumns.onInsert(association, session).containsAll(own);
    boolean updated =
        own.stream().allMatch(column -> WrittenColumns.isUpdated(association, column, session));
    return JoinColumnRules.writtenByAssociation(own, this::allowsNull, inserted, updated);
  }

  /**
   * The basic attributes that map the columns again; null if none do, or they are a generated id.
   */
  @Nullable BasicKeyAttributes basics() {
    return rules().flags().contains(Flag.SHARES_ID) && holder.descriptor().usesSequenceNumbers()
        ? null
        : BasicKeyAttributes.of(holder, key, writtenByAssociation().isEmpty(), session);
  }

  private List<DatabaseField> writtenByAssociation() {
    List<DatabaseField> own = new ArrayList<>(association.isReadOnly() ? List.of() : key.columns());
    if (association.mapping() instanceof OneToOneMapping one) {
      own.retainAll(ListGetters.fields(one, "getForeignKeyFields"));
    }
    return own;
  }

  private boolean sharesId() {
    return association.mapping() instanceof OneToOneMapping one
        && !one.derivesId()
        && association.isReadOnly()
        && !one.isManyToOneMapping()
        && key.columns().size() == holder.keyFields().size();
  }

  private boolean hasRequiredBasic(DatabaseField column) {
    return holder.basicsOf(column).stream()
        .filter(basic -> !basic.isReadOnly())
        .anyMatch(
            basic ->
                !basic.mapping().isOptional()
                    || basic.annotations().forbidNull()
                    || basic.mapping().getAttributeClassification().isPrimitive());
  }

  private boolean hasUpdatedBasic(DatabaseField column) {
    return holder.basicsOf(column).stream()
        .anyMatch(basic -> WrittenColumns.isUpdated(basic, column, session));
  }

  private boolean allowsNull(DatabaseField column) {
    List<MappedAttribute> all = holder.basicsOf(column);
    return column.isNullable()
        && !association.annotations().hasNotNullColumn()
        && all.stream().allMatch(basic -> basic.mapping().getField().isNullable())
        && all.stream().noneMatch(basic -> basic.annotations().hasNotNullColumn());
  }
}
