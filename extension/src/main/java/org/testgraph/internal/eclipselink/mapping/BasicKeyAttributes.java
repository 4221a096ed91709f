package org.testgraph.internal.eclipselink.mapping;

import java.util.List;
import java.util.function.IntFunction;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.BasicAccessor;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.mapping.AbstractKeyAttributes;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.ForeignKey;

/** The basic attributes that map the columns of a foreign key, as EclipseLink converts them. */
public final class BasicKeyAttributes extends AbstractKeyAttributes<MappedAttribute> {
  private final LinkFields.End key;
  private final List<Boolean> columnsInId;
  private final boolean mayWrite;
  private final AbstractSession session;

  private BasicKeyAttributes(
      EntityMapping holder, LinkFields.End key, boolean mayWrite, AbstractSession session) {
    super(
        key.columns().stream().map(DatabaseField::getName).toList(),
        key.columns().stream().map(holder::basicsOf).toList());
    this.key = key;
    this.columnsInId = key.columns().stream().map(column -> holder.keyIndex(column) >= 0).toList();
    this.mayWrite = mayWrite;
    this.session = session;
  }

  /**
   * Returns null if no basic attribute maps a column of the key.
   *
   * @param mayWrite whether no association writes the key
   */
  static @Nullable BasicKeyAttributes of(
      EntityMapping holder, LinkFields.End key, boolean mayWrite, AbstractSession session) {
    BasicKeyAttributes basics = new BasicKeyAttributes(holder, key, mayWrite, session);
    return basics.parts().isEmpty() ? null : basics;
  }

  /** The attributes of a foreign key that only the schema has; null if there are none. */
  public static @Nullable BasicKeyAttributes ofPlainKey(
      UnitMapping unit, EntityType holder, ForeignKey key) {
    EntityMapping target = unit.entity(unit.model().type(key.entity()));
    List<DatabaseField> columns =
        key.columns().columns().stream().map(unit.tables()::field).toList();
    List<DatabaseField> referenced =
        key.referenced().columns().stream().map(unit.tables()::field).toList();
    LinkFields.End end = LinkFields.End.of(target, columns, referenced);
    return of(unit.entity(holder), end, /* mayWrite= */ true, unit.session());
  }

  @Override
  public boolean areWritten() {
    return mayWrite && parts().stream().anyMatch(part -> !part.property().isReadOnly());
  }

  @Override
  protected Class<?> typeOf(MappedAttribute basic) {
    return basic.mapping().getAttributeClassification();
  }

  @Override
  protected boolean isInId(Part<MappedAttribute> part) {
    return columnsInId.get(part.column());
  }

  @Override
  protected @Nullable Object get(Object holder, Part<MappedAttribute> part) {
    MappedAttribute basic = part.property();
    return isInId(part) ? basic.raw(holder) : new BasicAccessor(basic).get(holder);
  }

  @Override
  protected void set(
      Object holder, MappedAttribute basic, @Nullable Object value, Journal journal) {
    new BasicAccessor(basic).set(holder, value, journal);
  }

  @Override
  protected @Nullable Object toColumn(MappedAttribute basic, Object value) {
    return ((AbstractDirectMapping) basic.mapping()).getFieldValue(value, session);
  }

  @Override
  protected @Nullable Object valueNaming(Object referenced, Part<MappedAttribute> part) {
    Object value = key.entity().value(referenced, key.referenced().get(part.column()));
    AbstractDirectMapping basic = (AbstractDirectMapping) part.property().mapping();
    return value == null ? null : basic.getObjectValue(value, session);
  }

  @Override
  protected @Nullable Object keyFrom(IntFunction<@Nullable Object> columnValues) {
    return key.byKey() ? key.entity().key(columnValues) : null;
  }
}
