package org.testgraph.internal.hibernate.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;

/**
 * The basic attributes that map the columns of a foreign key.
 *
 * @param complete whether each column has one, so that together they can name a row
 */
public record BasicKeys(
    EntityMapping holder,
    EntityMapping target,
    ForeignKey foreignKey,
    List<Part> parts,
    boolean complete,
    boolean areWritten)
    implements KeyAttributes {
  /** One attribute, and the position of its column in the foreign key. */
  public record Part(MappedProperty property, int column) {}

  public static @Nullable BasicKeys of(
      EntityMapping holder, EntityMapping target, ForeignKey key, boolean written) {
    List<Part> parts = new ArrayList<>();
    boolean complete = true;
    for (int i = 0; i < key.columns().columns().size(); i++) {
      List<MappedProperty> basics = holder.basicsOf(key.columns().columns().get(i));
      complete &= !basics.isEmpty();
      for (MappedProperty basic : basics) {
        parts.add(new Part(basic, i));
      }
    }
    boolean writers =
        written
            && parts.stream()
                .anyMatch(
                    part ->
                        part.property.isInserted()
                            || part.property.isUpdated()
                            || holder.isInId(part.property));
    return parts.isEmpty() ? null : new BasicKeys(holder, target, key, parts, complete, writers);
  }

  private static @Nullable Object attribute(Object entity, Part part) {
    Object value = part.property.get(entity);
    return part.property.access().type().isPrimitive()
            && value instanceof Number number
            && number.longValue() == 0
        ? null
        : value;
  }

  private @Nullable Object column(Object entity, int column) {
    for (Part part : parts) {
      Object value = part.column == column ? attribute(entity, part) : null;
      if (value != null) {
        return holder.typeOf(part.property).toColumn(value);
      }
    }
    return null;
  }

  private @Nullable Object wanted(Part part, Object referenced) {
    Object value = target.value(referenced, foreignKey.referenced().columns().get(part.column));
    return value == null ? null : holder.typeOf(part.property).toAttribute(value);
  }

  @Override
  public boolean areSet(Object entity) {
    return complete && parts.stream().allMatch(part -> column(entity, part.column) != null);
  }

  @Override
  public @Nullable Object key(Object entity) {
    return complete && foreignKey.holdsId() ? target.key(column -> column(entity, column)) : null;
  }

  @Override
  public boolean name(Object entity, Object referenced) {
    return parts.stream()
        .allMatch(part -> Objects.deepEquals(attribute(entity, part), wanted(part, referenced)));
  }

  @Override
  public boolean fill(Object entity, Object referenced, Journal journal) {
    boolean changed = false;
    for (Part part : parts) {
      Object wanted = wanted(part, referenced);
      Object present = attribute(entity, part);
      if (wanted != null
          && !Objects.deepEquals(wanted, present)
          && !(holder.isInId(part.property) && present != null)) {
        part.property.set(entity, wanted, journal);
        changed = true;
      }
    }
    return changed;
  }

  @Override
  public void clear(Object entity, List<Column> columns, Journal journal) {
    for (Part part : parts) {
      String name = foreignKey.columns().columns().get(part.column).name();
      if (columns.stream().anyMatch(column -> column.name().equalsIgnoreCase(name))
          && attribute(entity, part) != null) {
        part.property.set(entity, RecordCopier.unset(part.property.access().type()), journal);
      }
    }
  }
}
