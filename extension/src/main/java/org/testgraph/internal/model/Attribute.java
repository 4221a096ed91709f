package org.testgraph.internal.model;

import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.SqlType;

/**
 * An attribute that is no association. An attribute inside an embeddable has a dotted name, and is
 * listed after the attribute that embeds it.
 *
 * @param javaType the attribute's type; for an element collection, the type of an element
 * @param column the column of a basic attribute or element
 * @param updatable whether the provider writes that column again when the attribute changes
 * @param parts the attributes of an element, if it is an embeddable
 */
public record Attribute(
    String name,
    Role role,
    Class<?> javaType,
    Limits limits,
    @Nullable Column column,
    boolean updatable,
    Annotations annotations,
    Accessor accessor,
    List<Attribute> parts) {

  /** What the attribute is for. */
  public enum Role {
    ASSIGNED_ID,
    /** Generated, or derived from an association. */
    PROVIDED_ID,
    VERSION,
    BASIC,
    /** Filled from an association, or by the database. */
    DERIVED,
    EMBEDDED,
    ELEMENTS
  }

  /** Whether rows may share a value. */
  public enum Uniqueness {
    NONE,
    WITH_OTHERS,
    ALONE;

    /**
     * The uniqueness of a column.
     *
     * @param keySizes for each primary or unique key that has the column, its number of columns
     */
    public static Uniqueness of(boolean declaredUnique, String definition, List<Integer> keySizes) {
      if (declaredUnique
          || keySizes.contains(1)
          || definition.toUpperCase(Locale.ROOT).contains("UNIQUE")) {
        return ALONE;
      }
      return keySizes.isEmpty() ? NONE : WITH_OTHERS;
    }
  }

  /**
   * The limits of the column. A length, precision or greatest value of 0 is unknown. An embeddable
   * is required if one of its columns is NOT NULL.
   *
   * @param omitsNull whether the provider leaves the column out of an insert, and does not write
   *     null
   */
  public record Limits(
      boolean required,
      int length,
      int precision,
      int scale,
      long most,
      Uniqueness unique,
      boolean omitsNull,
      SqlType type) {

    /** Finds the size, and the scale if any, in a column definition such as DECIMAL(9, 2). */
    private static final Pattern SIZE =
        Pattern.compile("^\\s*[A-Za-z][A-Za-z2 ]*\\(\\s*(\\d+)\\s*(?:,\\s*(\\d+)\\s*)?\\)");

    public static Limits none(boolean required) {
      return of(required, Uniqueness.NONE);
    }

    /** The limits of a column whose size and type are unknown. */
    public static Limits of(boolean required, Uniqueness unique) {
      return new Limits(required, 0, 0, 0, 0, unique, /* omitsNull= */ false, SqlType.UNKNOWN);
    }

    public Limits withSize(int newLength, int newPrecision, int newScale) {
      return new Limits(required, newLength, newPrecision, newScale, most, unique, omitsNull, type);
    }

    /** These limits with the size that a column definition states, if it states one. */
    public Limits withSizeIn(String definition) {
      Matcher size = SIZE.matcher(definition);
      if (!size.find()) {
        return this;
      }
      int first = (int) Math.min(Integer.MAX_VALUE, Long.parseLong(size.group(1)));
      return withSize(first, first, size.group(2) == null ? 0 : Integer.parseInt(size.group(2)));
    }

    /** These limits for a value that need not be unique. */
    public Limits shared() {
      return new Limits(required, length, precision, scale, most, Uniqueness.NONE, omitsNull, type);
    }

    public Limits omittingNull() {
      return new Limits(required, length, precision, scale, most, unique, true, type);
    }

    public Limits typed(SqlType real) {
      return new Limits(required, length, precision, scale, most, unique, omitsNull, real);
    }
  }

  /** Reads and writes the attribute as the provider would. */
  public interface Accessor {
    /** Whether the embeddables on the way to the attribute exist. */
    boolean isReachable(Object entity);

    @Nullable Object get(Object entity);

    /** Sets the value, making the embeddables on the way if need be. */
    void set(Object entity, @Nullable Object value, Journal journal);

    /** Makes an empty embeddable: the attribute's value, or one of its elements. */
    Object newEmbeddable();

    /**
     * Makes a value for an element collection; null for a map with elements, because their keys are
     * unknown.
     */
    @Nullable Object newCollection(List<Object> elements);
  }

  public boolean isId() {
    return role == Role.ASSIGNED_ID || role == Role.PROVIDED_ID;
  }

  /**
   * The attribute's value in an object, or null if it is unset. A primitive's 0 counts as unset.
   */
  public @Nullable Object valueIn(Object entity) {
    Object value = accessor.get(entity);
    return isPrimitiveZero(javaType, value) ? null : value;
  }

  /** Whether the value is the 0 that a primitive number holds until it is set. */
  public static boolean isPrimitiveZero(Class<?> type, @Nullable Object value) {
    return type.isPrimitive() && value instanceof Number number && number.longValue() == 0;
  }

  public Class<?> boxedType() {
    return javaType.isPrimitive() ? MethodType.methodType(javaType).wrap().returnType() : javaType;
  }

  /** One basic element of an element collection, as an attribute. */
  public Attribute element() {
    return constrainedBy(annotations.elements());
  }

  /**
   * An element, a field or a constructor's parameter within this attribute's value, as an attribute
   * with no column.
   */
  public Attribute part(String partName, Limits partLimits, Annotations partAnnotations) {
    return new Attribute(
        partName,
        Role.BASIC,
        partAnnotations.rawType(),
        partLimits,
        null,
        false,
        partAnnotations,
        accessor,
        List.of());
  }

  public Attribute constrainedBy(Annotations others) {
    return new Attribute(
        name, Role.BASIC, javaType, limits, column, updatable, others, accessor, List.of());
  }

  public Attribute with(Limits narrower, List<Attribute> narrowerParts) {
    return new Attribute(
        name, role, javaType, narrower, column, updatable, annotations, accessor, narrowerParts);
  }
}
