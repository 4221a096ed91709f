package org.testgraph.internal.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Groups;

/**
 * Names a row without loading it. Rows of one hierarchy are equal if their keys are.
 *
 * @param key the provider's form of the primary key, or an {@link Unsaved}
 * @param version what a query saw in the row's version column, which a write by id repeats; {@link
 *     #NO_VERSION} if the row has no version, and null if no query has read the row itself
 */
public record Row(EntityType type, Object key, @Nullable Object version) {
  public static final Object NO_VERSION = "none";

  public Row(EntityType type, Object key) {
    this(type, key, null);
  }

  /** Names a managed object that has no row yet. */
  public static Row unsaved(EntityType type, Object entity) {
    return new Row(type, new Unsaved(entity));
  }

  /** Names a row that a query has found in its own table. */
  public static Row read(EntityType type, Object key, @Nullable Object version) {
    return new Row(type, key, version == null ? NO_VERSION : version);
  }

  /** The key without the trailing zeros that a database may add to a decimal. */
  public Object plainKey() {
    return key instanceof BigDecimal number && number.scale() > 0
        ? number.setScale(Math.max(0, number.stripTrailingZeros().scale()))
        : key;
  }

  public boolean isStored() {
    return !(key instanceof Unsaved);
  }

  /** Whether a query has found the row in its own table, so that a write can count on it. */
  public boolean wasRead() {
    return version != null;
  }

  public static List<Object> keys(Collection<Row> rows) {
    return rows.stream().map(Row::key).collect(Collectors.toCollection(ArrayList::new));
  }

  /** Groups rows by their type, in the order in which they come. */
  public static Map<EntityType, List<Row>> byType(Collection<Row> rows) {
    return Groups.by(rows, Row::type);
  }

  /** What a write by id repeats: the version that was read, or else {@link #NO_VERSION}. */
  public Object versionToRepeat() {
    return version == null ? NO_VERSION : version;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Row row
        && type.root() == row.type.root()
        && plainKey().equals(row.plainKey());
  }

  @Override
  public int hashCode() {
    return plainKey().hashCode() + 31 * type.root().getName().hashCode();
  }

  /** The provisional key of an object that has no row yet. It compares by the object's identity. */
  public record Unsaved(Object entity) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Unsaved unsaved && entity == unsaved.entity;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(entity);
    }

    @Override
    public String toString() {
      return "new";
    }
  }

  /**
   * A key's value as text that ignores case and outer blanks, so that two values are equal if some
   * database may match them.
   */
  public static String looseText(@Nullable Object value) {
    if (value instanceof BigDecimal number) {
      return number.stripTrailingZeros().toPlainString();
    }
    return value instanceof byte[] bytes
        ? Arrays.toString(bytes)
        : String.valueOf(value).strip().toLowerCase(Locale.ROOT);
  }

  /**
   * As {@link #looseText}, but a string stays as it is, so that two values are equal only if every
   * database matches them.
   */
  public static String exactText(@Nullable Object value) {
    return value instanceof String text ? text : looseText(value);
  }
}
