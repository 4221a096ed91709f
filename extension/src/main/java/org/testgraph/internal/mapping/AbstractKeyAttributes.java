package org.testgraph.internal.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.Column;

/**
 * The rules for the basic attributes that map the columns of a foreign key. A provider's subclass
 * reads, writes and converts a single attribute.
 *
 * @param <P> the provider's form of an attribute
 */
public abstract class AbstractKeyAttributes<P> implements KeyAttributes {
  /** One attribute, and the position of its column in the foreign key. */
  public record Part<P>(P property, int column) {}

  private final List<String> columnNames;
  private final List<Part<P>> parts = new ArrayList<>();

  /** Whether each column has an attribute, so that the attributes together can name a row. */
  private final boolean complete;

  protected AbstractKeyAttributes(List<String> columnNames, List<List<P>> basicsByColumn) {
    this.columnNames = columnNames;
    this.complete = basicsByColumn.stream().noneMatch(List::isEmpty);
    for (int column = 0; column < basicsByColumn.size(); column++) {
      for (P basic : basicsByColumn.get(column)) {
        parts.add(new Part<>(basic, column));
      }
    }
  }

  protected abstract Class<?> typeOf(P property);

  protected abstract boolean isInId(Part<P> part);

  protected abstract @Nullable Object get(Object holder, Part<P> part);

  protected abstract void set(Object holder, P property, @Nullable Object value, Journal journal);

  /** Converts a value of the attribute to the value of its column. */
  protected abstract @Nullable Object toColumn(P property, Object value);

  /** The value with which the attribute names {@code referenced}; null if it is not known yet. */
  protected abstract @Nullable Object valueNaming(Object referenced, Part<P> part);

  /** Makes the referenced row's key from the columns' values; null unless they hold its id. */
  protected abstract @Nullable Object keyFrom(IntFunction<@Nullable Object> columnValues);

  public List<Part<P>> parts() {
    return parts;
  }

  /** The attributes that get their values from the association whose foreign key they map. */
  public List<P> filledBy(Association association) {
    boolean required = association.is(Flag.REQUIRED);
    if (!required && association.is(Flag.SHARES_ID)) {
      return List.of(); // An optional partner on a shared id cannot be relied on to give that id.
    }
    List<Column> nullable = association.tableFromReferrer().nullable();
    return parts.stream()
        .filter(part -> required || mapsOneOf(part, nullable))
        .map(Part::property)
        .toList();
  }

  private boolean mapsOneOf(Part<P> part, List<Column> columns) {
    return columns.stream()
        .map(Column::name)
        .anyMatch(columnNames.get(part.column)::equalsIgnoreCase);
  }

  private @Nullable Object valueIn(Object holder, Part<P> part) {
    Object value = get(holder, part);
    return Attribute.isPrimitiveZero(typeOf(part.property), value) ? null : value;
  }

  private @Nullable Object columnValue(Object holder, int column) {
    for (Part<P> part : parts) {
      Object value = part.column == column ? valueIn(holder, part) : null;
      if (value != null) {
        return toColumn(part.property, value);
      }
    }
    return null;
  }

  @Override
  public boolean areSet(Object holder) {
    return complete && parts.stream().allMatch(part -> columnValue(holder, part.column) != null);
  }

  @Override
  public @Nullable Object key(Object holder) {
    return complete ? keyFrom(column -> columnValue(holder, column)) : null;
  }

  @Override
  public boolean name(Object holder, Object referenced) {
    return parts.stream()
        .allMatch(part -> Objects.deepEquals(valueIn(holder, part), valueNaming(referenced, part)));
  }

  @Override
  public boolean fill(Object holder, Object referenced, Journal journal) {
    boolean changed = false;
    for (Part<P> part : parts) {
      Object wanted = valueNaming(referenced, part);
      Object present = valueIn(holder, part);
      boolean isSetId = present != null && isInId(part);
      if (wanted != null && !Objects.deepEquals(wanted, present) && !isSetId) {
        set(holder, part.property, wanted, journal);
        changed = true;
      }
    }
    return changed;
  }

  @Override
  public void clear(Object holder, List<Column> columns, Journal journal) {
    for (Part<P> part : parts) {
      if (mapsOneOf(part, columns) && valueIn(holder, part) != null) {
        set(holder, part.property, RecordCopier.unset(typeOf(part.property)), journal);
      }
    }
  }
}
