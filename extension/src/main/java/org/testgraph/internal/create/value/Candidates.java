package org.testgraph.internal.create.value;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Attribute;

/** The values to try for one attribute, in order, and the judge of which are valid. */
public final class Candidates {
  private static final int MOST_RANGES = 8;

  private final Attribute attribute;
  private final Validation validation;
  private final OwnTypes ownTypes;
  private final Patterns patterns;
  private final boolean custom;
  private final boolean plain;
  private final @Nullable Domain usual;
  private final boolean isConverted;
  private final List<Domain> ranges = new ArrayList<>();
  private final Deque<Supplier<Stream<Domain>>> ways = new ArrayDeque<>();

  /**
   * With {@code validated}, the provider will check the value, perhaps by more than annotations.
   */
  public Candidates(Attribute attribute, OwnTypes ownTypes, boolean validated) {
    Annotations constraints = attribute.annotations();
    Class<?> declaring = constraints.declaring();
    this.attribute = attribute;
    this.ownTypes = ownTypes;
    this.validation = ownTypes.validation();
    this.patterns = Patterns.of(attribute);
    this.custom =
        !constraints.customs().isEmpty()
            || (validated && declaring != null && validation.knowsMoreOf(declaring));
    this.plain = !custom && constraints.patterns().isEmpty();
    this.usual = Domain.usual(attribute);
    boolean isComposed =
        usual == null
            || (Containers.isOne(attribute.javaType()) && !Texts.isText(attribute.javaType()));
    this.isConverted =
        isComposed
            || (attribute.javaType().isEnum() && !attribute.limits().type().labels().isEmpty());
    if (constraints.has("Null")) {
      return;
    }
    Stream.ofNullable(usual).forEach(ranges::add);
    if (isComposed) {
      ownTypes.ways(attribute).forEach(ways::add);
    } else if (!plain) {
      ways.add(() -> guesses(List.of()));
    }
  }

  /** Whether the usual values are sure to do. */
  public static boolean arePlain(Attribute attribute) {
    Annotations constraints = attribute.annotations();
    Domain usual = Domain.usual(attribute);
    return usual != null
        && usual.size() > 0
        && constraints.patterns().isEmpty()
        && constraints.customs().isEmpty()
        && !constraints.has("Null");
  }

  public boolean haveUsualValues() {
    return usual != null;
  }

  /** Whether only a validator can tell which values will do, null among them. */
  public boolean areCustom() {
    return custom;
  }

  /** The nth range of values to try; null after the last. */
  public @Nullable Domain range(int number) {
    while (number >= ranges.size() && !ways.isEmpty()) {
      ways.remove().get().forEach(ranges::add);
    }
    return number < ranges.size() ? ranges.get(number) : null;
  }

  private Stream<Domain> guesses(List<?> hints) {
    return Stream.concat(
        attribute.javaType() == String.class ? patterns.domains().stream() : Stream.empty(),
        new Guesses(attribute, hints).domains().stream());
  }

  /**
   * Ranges for a rule that is not among the constraints, and names the {@code hints}. Each starts
   * with a valid value.
   */
  public List<Domain> around(List<?> hints) {
    Stream<Domain> all =
        isConverted
            ? IntStream.range(0, MOST_RANGES).mapToObj(this::range).filter(Objects::nonNull)
            : guesses(hints);
    if (isConverted && attribute.column() != null && !attribute.javaType().isEnum()) {
      all = Stream.concat(all, ownTypes.around(attribute, hints));
    }
    return all.flatMap(
            range ->
                range.isChoice()
                    ? LongStream.range(0, range.size()).mapToObj(range::from)
                    : Stream.of(range))
        .filter(range -> range.size() > 0 && acceptAny(range.at(0)))
        .toList();
  }

  /** Whether a value from one of the ranges is valid. */
  public boolean accept(Object value) {
    return (plain && !isConverted) || acceptAny(value);
  }

  /** Whether a value from anywhere is valid. */
  public boolean acceptAny(Object value) {
    if (isConverted && !ownTypes.columns().canHold(attribute, value)) {
      return false;
    }
    List<String> labels = attribute.limits().type().labels();
    if (value instanceof String text && !labels.isEmpty() && !labels.contains(text)) {
      return false;
    }
    if (attribute.annotations().isEmpty() && !custom) {
      return fitsColumn(value);
    }
    if (!fitsColumn(value)
        || (value instanceof String text
            && (custom ? patterns.areTooHardFor(text) : !patterns.accept(text)))) {
      return false;
    }
    return validation
        .accepts(attribute.annotations(), value)
        .orElseGet(() -> attribute.annotations().customs().isEmpty() && acceptUnaided(value));
  }

  private boolean acceptUnaided(Object value) {
    return !(value instanceof String text)
        || (patterns.accept(text) && !(text.isBlank() && attribute.annotations().has("NotBlank")));
  }

  public boolean fitsColumn(Object value) {
    int length = attribute.limits().length();
    return !(value instanceof String text) || length == 0 || text.length() <= length;
  }

  /** Why no value is valid, once all have been tried. */
  public String obstacle() {
    if (usual == null) {
      return "it has the custom type %s, and none that its constructors or its converter gave could be stored"
          .formatted(attribute.javaType().getName());
    }
    Annotations constraints = attribute.annotations();
    String names =
        Stream.concat(constraints.customs().stream(), constraints.patterns().stream())
            .map(each -> "@" + each.annotationType().getSimpleName())
            .distinct()
            .collect(Collectors.joining(" and "));
    if (names.isEmpty()) {
      return "no value fits both its column and its constraints";
    }
    return !constraints.customs().isEmpty() && validation.accepts(constraints, null).isEmpty()
        ? "it has the constraint %s, and there is no Validator to ask about that".formatted(names)
        : "it has the constraint %s, and none of the values that were tried meets that and fits the column"
            .formatted(names);
  }
}
