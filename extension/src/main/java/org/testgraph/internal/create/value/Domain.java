package org.testgraph.internal.create.value;

import java.util.List;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Attribute;

/**
 * Values for an attribute, numbered, so that the same number always gives the same value.
 *
 * @param isChoice whether they are a few alternatives, of which the first is the plainest
 */
public record Domain(long size, LongFunction<Object> values, boolean isChoice) {

  Domain(long size, LongFunction<Object> values) {
    this(size, values, false);
  }

  public Object at(long index) {
    return values.apply(index % size);
  }

  /** The same values, which start {@code offset} further on. */
  public Domain from(long offset) {
    return new Domain(size, index -> at(index + offset), isChoice);
  }

  Domain map(UnaryOperator<Object> conversion) {
    return new Domain(size, index -> conversion.apply(values.apply(index)), isChoice);
  }

  /**
   * The values that fit the column and the built-in constraints, patterns aside; null if the type
   * is the application's own.
   */
  public static @Nullable Domain usual(Attribute attribute) {
    Class<?> type = attribute.boxedType();
    if (type.isEnum()) {
      return choice(List.of(type.getEnumConstants()));
    }
    if (type == Boolean.class) {
      Annotations constraints = attribute.annotations();
      return choice(
          Stream.of(false, true)
              .filter(flag -> !constraints.has(flag ? "AssertFalse" : "AssertTrue"))
              .toList());
    }
    Domain domain = Numbers.domain(attribute, type);
    domain = domain != null ? domain : Texts.domain(attribute, type);
    domain = domain != null ? domain : Times.domain(attribute, type);
    return domain != null ? domain : OtherTypes.domain(attribute, type);
  }

  public static Domain choice(List<?> values) {
    return new Domain(values.size(), index -> values.get((int) index), true);
  }
}
