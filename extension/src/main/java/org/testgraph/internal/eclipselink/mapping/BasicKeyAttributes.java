package org.testgraph.internal.eclipselink.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.eclipselink.attribute.BasicAccessor;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;

/**
 * The basic attributes that map the columns of a foreign key.
 *
 * @param complete whether each column has one, so that together they can name a row
 */
public record BasicKeyAttributes(
    List<KeyAttribute> attributes,
    LinkFields.End referenced,
    boolean complete,
    boolean areWritten,
    AbstractSession session)
    implements KeyAttributes {

  /** One attribute, and the position of its column in the foreign key. */
  public record KeyAttribute(
      MappedAttribute attribute, int column, boolean inId, boolean nullable) {}

  static @Nullable BasicKeyAttributes of(
      EntityMapping holder,
      LinkFields.End referenced,
      List<DatabaseField> nullable,
      boolean written,
      AbstractSession session) {
    List<KeyAttribute> attributes = new ArrayList<>();
    boolean complete = true;
    for (int i = 0; i < referenced.columns().size(); i++) {
      DatabaseField column = referenced.columns().get(i);
      List<MappedAttribute> basics = holder.basicsOf(column);
      complete &= !basics.isEmpty();
      for (MappedAttribute attribute : basics) {
        attributes.add(
            new KeyAttribute(
                attribute, i, holder.keyIndex(column) >= 0, nullable.contains(column)));
      }
    }
    boolean writers =
        written && attributes.stream().anyMatch(basic -> !basic.attribute.isReadOnly());
    return attributes.isEmpty()
        ? null
        : new BasicKeyAttributes(attributes, referenced, complete, writers, session);
  }

  /** Those for a foreign key that only the schema has. */
  public static @Nullable BasicKeyAttributes ofPlainKey(
      UnitMapping unit, EntityType holder, ForeignKey key) {
    EntityMapping target = unit.entity(unit.model().type(key.entity()));
    List<DatabaseField> columns =
        key.columns().columns().stream().map(unit.tables()::field).toList();
    List<DatabaseField> referenced =
        key.referenced().columns().stream().map(unit.tables()::field).toList();
    return of(
        unit.entity(holder),
        LinkFields.End.of(target, columns, referenced),
        List.of(),
        true,
        unit.session());
  }

  static boolean isPrimitive(MappedAttribute attribute) {
    return attribute.mapping().getAttributeClassification().isPrimitive();
  }

  private @Nullable Object attribute(Object holder, KeyAttribute basic) {
    Object value =
        basic.inId ? basic.attribute.raw(holder) : new BasicAccessor(basic.attribute).get(holder);
    return isPrimitive(basic.attribute) && value instanceof Number number && number.longValue() == 0
        ? null
        : value;
  }

  private @Nullable Object column(Object holder, int column) {
    for (KeyAttribute basic : attributes) {
      Object value = basic.column == column ? attribute(holder, basic) : null;
      if (value != null) {
        return ((AbstractDirectMapping) basic.attribute.mapping()).getFieldValue(value, session);
      }
    }
    return null;
  }

  private @Nullable Object wanted(KeyAttribute basic, Object target) {
    Object value = referenced.entity().value(target, referenced.referenced().get(basic.column));
    return value == null
        ? null
        : ((AbstractDirectMapping) basic.attribute.mapping()).getObjectValue(value, session);
  }

  @Override
  public boolean areSet(Object holder) {
    return complete && attributes.stream().allMatch(basic -> column(holder, basic.column) != null);
  }

  @Override
  public @Nullable Object key(Object holder) {
    return complete && referenced.byKey()
        ? referenced.entity().key(column -> column(holder, column))
        : null;
  }

  @Override
  public boolean name(Object holder, Object target) {
    return attributes.stream()
        .allMatch(basic -> Objects.equals(attribute(holder, basic), wanted(basic, target)));
  }

  @Override
  public boolean fill(Object holder, Object target, Journal journal) {
    boolean changed = false;
    for (KeyAttribute basic : attributes) {
      Object wanted = wanted(basic, target);
      Object present = attribute(holder, basic);
      if (wanted != null && !wanted.equals(present) && !(basic.inId && present != null)) {
        new BasicAccessor(basic.attribute).set(holder, wanted, journal);
        changed = true;
      }
    }
    return changed;
  }

  @Override
  public void clear(Object holder, List<Column> columns, Journal journal) {
    for (KeyAttribute basic : attributes) {
      String name = referenced.columns().get(basic.column).getName();
      if (columns.stream().anyMatch(column -> column.name().equalsIgnoreCase(name))
          && attribute(holder, basic) != null) {
        Object nothing = RecordCopier.unset(basic.attribute.mapping().getAttributeClassification());
        new BasicAccessor(basic.attribute).set(holder, nothing, journal);
      }
    }
  }
}
