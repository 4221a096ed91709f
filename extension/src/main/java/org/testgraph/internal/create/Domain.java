package org.testgraph.internal.create;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Constraints;

/**
 * The valid values of an attribute, numbered, so that the same number always gives the same value.
 *
 * @param isChoice whether they are a few alternatives, of which the first is the plainest
 */
record Domain(long size, LongFunction<Object> values, boolean isChoice) {

  Domain(long size, LongFunction<Object> values) {
    this(size, values, false);
  }

  Object at(long index) {
    return values.apply(index % size);
  }

  Domain map(UnaryOperator<Object> conversion) {
    return new Domain(size, index -> conversion.apply(values.apply(index)), isChoice);
  }

  static Domain of(Attribute attribute, String name) {
    Optional<String> obstacle = obstacle(attribute);
    if (obstacle.isPresent()) {
      throw Basics.cannotFill(name, obstacle.get());
    }
    return requireNonNull(find(attribute));
  }

  /** Why no value can be made up, if that is so. */
  static Optional<String> obstacle(Attribute attribute) {
    Optional<String> opaque = attribute.constraints().opaque();
    if (opaque.isPresent()) {
      return opaque.map(constraint -> "it has the constraint " + constraint);
    }
    Domain domain = find(attribute);
    if (domain == null) {
      return Optional.of("it has the custom type " + attribute.javaType().getName());
    }
    return domain.size > 0 && !attribute.constraints().has("Null")
        ? Optional.empty()
        : Optional.of("no value fits both its column and its constraints");
  }

  private static @Nullable Domain find(Attribute attribute) {
    Class<?> type = attribute.boxedType();
    if (type.isEnum()) {
      return choice(List.of(type.getEnumConstants()));
    }
    if (type == Boolean.class) {
      Constraints constraints = attribute.constraints();
      return choice(
          Stream.of(false, true)
              .filter(flag -> !constraints.has(flag ? "AssertFalse" : "AssertTrue"))
              .toList());
    }
    if (type == UUID.class) {
      return new Domain(Integer.MAX_VALUE, index -> new UUID(0x4000, Long.MIN_VALUE + index + 1));
    }
    Domain domain = Numbers.domain(attribute, type);
    domain = domain != null ? domain : Texts.domain(attribute, type);
    return domain != null ? domain : Times.domain(attribute, type);
  }

  private static Domain choice(List<?> values) {
    return new Domain(values.size(), index -> values.get((int) index), true);
  }
}
