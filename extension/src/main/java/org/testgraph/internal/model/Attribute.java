package org.testgraph.internal.model;

import java.lang.invoke.MethodType;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.SqlType;

/**
 * An attribute that is no association. One inside an embeddable has a dotted name, and follows the
 * attribute that embeds it.
 *
 * @param javaType its type; for an element collection, the type of an element
 * @param column that of a basic attribute or element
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
    ALONE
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
    public Limits(
        boolean required, int length, int precision, int scale, long most, Uniqueness unique) {
      this(required, length, precision, scale, most, unique, false, SqlType.UNKNOWN);
    }

    /** Finds the size, and the scale if any, in a column definition such as DECIMAL(9, 2). */
    public static final Pattern SIZE =
        Pattern.compile("^\\s*[A-Za-z][A-Za-z2 ]*\\(\\s*(\\d+)\\s*(?:,\\s*(\\d+)\\s*)?\\)");

    public static Limits none(boolean required) {
      return new Limits(required, 0, 0, 0, 0, Uniqueness.NONE);
    }

    /** The same, for a value that need not be unique. */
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

    /** Makes a value for an element collection; null for a map, whose keys it cannot tell. */
    @Nullable Object newCollection(List<Object> elements);
  }

  public boolean isId() {
    return role == Role.ASSIGNED_ID || role == Role.PROVIDED_ID;
  }

  /** What an object has in it; null if that is unset, as a primitive's 0 is. */
  public @Nullable Object valueIn(Object entity) {
    Object value = accessor.get(entity);
    return javaType.isPrimitive() && value instanceof Number number && number.longValue() == 0
        ? null
        : value;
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
  public Attribute part(String partName, Limits partLimits, Annotations partConstraints) {
    return new Attribute(
        partName,
        Role.BASIC,
        partConstraints.rawType(),
        partLimits,
        null,
        false,
        partConstraints,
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
