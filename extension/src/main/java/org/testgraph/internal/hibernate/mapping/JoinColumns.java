package org.testgraph.internal.hibernate.mapping;

import java.util.List;
import org.hibernate.mapping.Value;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.mapping.JoinColumnRules;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;

/**
 * The columns of an association's foreign key, with Hibernate's facts for {@link JoinColumnRules}.
 *
 * @param holder the entity whose row has the columns
 * @param value the part of the mapping that has the columns
 * @param inserted whether the association is mapped as insertable
 * @param updated whether the association is mapped as updatable
 */
record JoinColumns(EntityMapping holder, Key key, Value value, boolean inserted, boolean updated) {
  boolean areWrittenByAssociation() {
    return (inserted || updated) && !outsideId().isEmpty();
  }

  JoinColumnRules<Column> rules(boolean sharesId) {
    if (outsideId().isEmpty()) {
      return JoinColumnRules.writtenById(sharesId);
    }
    if (areWrittenByAssociation()) {
      List<Column> own = outsideId().stream().filter(column -> !isFormula(column)).toList();
      return JoinColumnRules.writtenByAssociation(own, this::allowsNull, inserted, updated);
    }
    return JoinColumnRules.writtenByBasics(
        outsideId(),
        this::allowsNull,
        column -> holder.basicsOf(column).stream().anyMatch(JoinColumns::needsValue),
        column -> holder.basicsOf(column).stream().anyMatch(MappedProperty::isUpdated));
  }

  private List<Column> outsideId() {
    return key.columns().stream().filter(column -> holder.keyIndex(column) < 0).toList();
  }

  private boolean isFormula(Column column) {
    return value.getSelectables().get(key.columns().indexOf(column)).isFormula();
  }

  private boolean allowsNull(Column column) {
    return Names.isNullable(value, key.columns().indexOf(column));
  }

  private static boolean needsValue(MappedProperty basic) {
    return basic.isInserted()
        && (basic.access().type().isPrimitive()
            || basic.annotations().forbidNull()
            || AttributeReader.isDeclaredRequired(basic));
  }
}
