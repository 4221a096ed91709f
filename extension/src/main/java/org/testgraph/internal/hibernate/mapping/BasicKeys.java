package org.testgraph.internal.hibernate.mapping;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.mapping.AbstractKeyAttributes;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;

/** The basic attributes that map the columns of a foreign key, as Hibernate converts them. */
public final class BasicKeys extends AbstractKeyAttributes<MappedProperty> {
  final EntityMapping holder;
  private final EntityMapping target;
  private final ForeignKey key;
  private final boolean mayWrite;

  private BasicKeys(EntityMapping holder, EntityMapping target, ForeignKey key, boolean mayWrite) {
    super(
        key.columns().columns().stream().map(Column::name).toList(),
        key.columns().columns().stream().map(holder::basicsOf).toList());
    this.holder = holder;
    this.target = target;
    this.key = key;
    this.mayWrite = mayWrite;
  }

  /**
   * Returns null if no basic attribute maps a column of the key.
   *
   * @param mayWrite whether no association writes the key
   */
  public static @Nullable BasicKeys of(
      EntityMapping holder, EntityMapping target, ForeignKey key, boolean mayWrite) {
    BasicKeys basics = new BasicKeys(holder, target, key, mayWrite);
    return basics.parts().isEmpty() ? null : basics;
  }

  @Override
  public boolean areWritten() {
    return mayWrite
        && parts().stream()
            .map(Part::property)
            .anyMatch(each -> each.isInserted() || each.isUpdated() || holder.isInId(each));
  }

  @Override
  protected Class<?> typeOf(MappedProperty property) {
    return property.access().type();
  }

  @Override
  protected boolean isInId(Part<MappedProperty> part) {
    return holder.isInId(part.property());
  }

  @Override
  protected @Nullable Object get(Object entity, Part<MappedProperty> part) {
    return part.property().get(entity);
  }

  @Override
  protected void set(
      Object entity, MappedProperty property, @Nullable Object value, Journal journal) {
    property.set(entity, value, journal);
  }

  @Override
  protected @Nullable Object toColumn(MappedProperty property, Object value) {
    return holder.typeOf(property).toColumn(value);
  }

  @Override
  protected @Nullable Object valueNaming(Object referenced, Part<MappedProperty> part) {
    Object value = target.value(referenced, key.referenced().columns().get(part.column()));
    return value == null ? null : holder.typeOf(part.property()).toAttribute(value);
  }

  @Override
  protected @Nullable Object keyFrom(IntFunction<@Nullable Object> columnValues) {
    return key.holdsId() ? target.key(columnValues) : null;
  }
}
