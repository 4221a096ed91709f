package org.testgraph.internal.create.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Attribute;

/** Makes numbers that fit a column and the built-in constraints, from 1 upward if they may. */
public final class Numbers {
  private static final BigDecimal FAR = BigDecimal.valueOf(Long.MAX_VALUE);
  private static final BigDecimal ROOMY = BigDecimal.valueOf(1000);

  /** A number type: the most that it holds exactly, and how to make one. */
  private record Kind(long most, boolean whole, Function<BigDecimal, Object> from) {}

  private static final Map<Class<?>, Kind> KINDS =
      Map.of(
          Byte.class, new Kind(Byte.MAX_VALUE, true, BigDecimal::byteValue),
          Short.class, new Kind(Short.MAX_VALUE, true, BigDecimal::shortValue),
          Integer.class, new Kind(Integer.MAX_VALUE, true, BigDecimal::intValue),
          Long.class, new Kind(Long.MAX_VALUE, true, BigDecimal::longValue),
          BigInteger.class, new Kind(Long.MAX_VALUE, true, BigDecimal::toBigInteger),
          Float.class, new Kind(1 << 24, false, BigDecimal::floatValue),
          Double.class, new Kind(1L << 53, false, BigDecimal::doubleValue),
          BigDecimal.class, new Kind(Long.MAX_VALUE, false, number -> number));

  private BigDecimal low;
  private BigDecimal high;
  private final BigDecimal step;

  private Numbers(Attribute attribute, BigDecimal most, int scale) {
    step = BigDecimal.ONE.movePointLeft(scale);
    low = most.negate();
    high = most;
    Annotations constraints = attribute.annotations();
    if (attribute.limits().precision() > 0) {
      limitDigits(attribute.limits().precision() - attribute.limits().scale());
    }
    if (attribute.limits().most() > 0) {
      atMost(BigDecimal.valueOf(attribute.limits().most()), true);
      atLeast(BigDecimal.valueOf(-attribute.limits().most()), true);
    }
    if (attribute.limits().type().isUnsigned()) {
      atLeast(BigDecimal.ZERO, true);
    }
    constraints
        .values("Digits", "integer")
        .forEach(digits -> limitDigits(Integer.parseInt(digits)));
    bounds(constraints, "Min", this::atLeast);
    bounds(constraints, "DecimalMin", this::atLeast);
    bounds(constraints, "Max", this::atMost);
    bounds(constraints, "DecimalMax", this::atMost);
    if (constraints.has("Positive", "PositiveOrZero")) {
      atLeast(BigDecimal.ZERO, !constraints.has("Positive"));
    }
    if (constraints.has("Negative", "NegativeOrZero")) {
      atMost(BigDecimal.ZERO, !constraints.has("Negative"));
    }
  }

  static boolean areAskedFor(Annotations constraints) {
    return constraints.has("Digits", "Min", "Max", "DecimalMin", "DecimalMax")
        || constraints.has("Positive", "PositiveOrZero", "Negative", "NegativeOrZero");
  }

  public static boolean allowZero(Attribute attribute) {
    Numbers range = new Numbers(attribute, FAR, 0);
    return range.low.signum() <= 0 && range.high.signum() >= 0;
  }

  static @Nullable Domain domain(Attribute attribute, Class<?> type) {
    Kind kind = KINDS.get(type);
    return kind == null
        ? null
        : domain(attribute, BigDecimal.valueOf(kind.most), kind.whole)
            .map(number -> kind.from.apply((BigDecimal) number));
  }

  /**
   * The numbers that fit, from {@code first} on in steps of {@code stride}; null for another type.
   */
  static @Nullable Domain from(Attribute attribute, BigDecimal first, BigDecimal stride) {
    Kind kind = KINDS.get(attribute.boxedType());
    if (kind == null) {
      return null;
    }
    int scale =
        kind.whole ? 0 : attribute.limits().precision() > 0 ? attribute.limits().scale() : 4;
    Numbers range = new Numbers(attribute, BigDecimal.valueOf(kind.most), scale);
    boolean fits =
        first.compareTo(range.low) >= 0
            && first.compareTo(range.high) <= 0
            && Math.max(first.stripTrailingZeros().scale(), stride.stripTrailingZeros().scale())
                <= scale;
    BigDecimal end = stride.signum() > 0 ? range.high : range.low;
    BigDecimal steps = end.subtract(first).divide(stride, 0, RoundingMode.FLOOR);
    return new Domain(
        fits ? steps.add(BigDecimal.ONE).min(FAR).longValue() : 0,
        index -> kind.from.apply(first.add(stride.multiply(BigDecimal.valueOf(index)))));
  }

  /** Whole numbers, unless there are few of them and the attribute can have fractions. */
  static Domain domain(Attribute attribute, BigDecimal most, boolean whole) {
    Numbers range = new Numbers(attribute, most, 0);
    boolean scaleIsKnown = attribute.limits().precision() > 0;
    if (!whole
        && (range.count().signum() <= 0 || (scaleIsKnown && range.count().compareTo(ROOMY) < 0))) {
      int scale =
          attribute.annotations().values("Digits", "fraction").stream()
              .mapToInt(Integer::parseInt)
              .reduce(scaleIsKnown ? attribute.limits().scale() : 4, Math::min);
      range = new Numbers(attribute, most, scale);
    }
    return range.toDomain();
  }

  private BigDecimal count() {
    return high.subtract(low).divide(step, 0, RoundingMode.FLOOR).add(BigDecimal.ONE);
  }

  private Domain toDomain() {
    BigDecimal count = count();
    BigDecimal span = count.multiply(step);
    BigDecimal start = BigDecimal.ONE.max(low).min(high);
    BigDecimal stride = high.signum() > 0 ? step : step.negate();
    return new Domain(
        count.max(BigDecimal.ZERO).min(FAR).longValue(),
        index -> {
          BigDecimal value = start.add(stride.multiply(BigDecimal.valueOf(index)));
          return value.compareTo(high) > 0 ? value.subtract(span) : value;
        });
  }

  private static void bounds(
      Annotations constraints, String name, BiConsumer<BigDecimal, Boolean> bound) {
    List<String> values = constraints.values(name, "value");
    List<String> inclusive = constraints.values(name, "inclusive");
    for (int i = 0; i < values.size(); i++) {
      bound.accept(new BigDecimal(values.get(i)), !inclusive.get(i).equals("false"));
    }
  }

  private void limitDigits(int digits) {
    BigDecimal beyond = BigDecimal.ONE.movePointRight(digits);
    atLeast(beyond.negate(), false);
    atMost(beyond, false);
  }

  private void atLeast(BigDecimal bound, boolean inclusive) {
    BigDecimal least = bound.setScale(step.scale(), RoundingMode.CEILING);
    low = low.max(!inclusive && least.compareTo(bound) == 0 ? least.add(step) : least);
  }

  private void atMost(BigDecimal bound, boolean inclusive) {
    BigDecimal most = bound.setScale(step.scale(), RoundingMode.FLOOR);
    high = high.min(!inclusive && most.compareTo(bound) == 0 ? most.subtract(step) : most);
  }
}
