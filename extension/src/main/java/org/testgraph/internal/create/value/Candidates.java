package org.testgraph.internal.create.value;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Constraints;

/** The values to try for one attribute, in order, and the judge of which are valid. */
public final class Candidates {
  private final Attribute attribute;
  private final Validation validation;
  private final Patterns patterns;
  private final boolean custom;
  private final boolean plain;
  private final @Nullable Domain usual;
  private @Nullable List<Domain> others;

  /**
   * With {@code validated}, the provider will check the value, perhaps by more than annotations.
   */
  public Candidates(Attribute attribute, Validation validation, boolean validated) {
    Constraints constraints = attribute.constraints();
    Class<?> declaring = constraints.declaring();
    this.attribute = attribute;
    this.validation = validation;
    this.patterns = Patterns.of(attribute);
    this.custom =
        !constraints.customs().isEmpty()
            || (validated && declaring != null && validation.knowsMoreOf(declaring));
    this.plain = !custom && constraints.patterns().isEmpty();
    this.usual = Domain.usual(attribute);
  }

  /** Whether the usual values are sure to do. */
  public static boolean arePlain(Attribute attribute) {
    Constraints constraints = attribute.constraints();
    Domain usual = Domain.usual(attribute);
    return usual != null
        && usual.size() > 0
        && constraints.patterns().isEmpty()
        && constraints.customs().isEmpty()
        && !constraints.has("Null");
  }

  /** Whether only a validator can tell which values will do, null among them. */
  public boolean areCustom() {
    return custom;
  }

  /** The nth range of values to try; null after the last. */
  public @Nullable Domain range(int number) {
    if (usual == null || attribute.constraints().has("Null") || (plain && number > 0)) {
      return null;
    }
    if (number == 0) {
      return usual;
    }
    if (others == null) {
      others =
          new ArrayList<>(attribute.javaType() == String.class ? patterns.domains() : List.of());
      others.addAll(new Guesses(attribute).domains());
    }
    return number <= others.size() ? others.get(number - 1) : null;
  }

  /** Whether a value from one of the ranges is valid. */
  public boolean accept(Object value) {
    if (plain) {
      return true;
    }
    if (!fitsColumn(value)
        || (value instanceof String text
            && (custom ? patterns.areTooHardFor(text) : !patterns.accept(text)))) {
      return false;
    }
    return validation
        .accepts(attribute.constraints(), value)
        .orElseGet(() -> attribute.constraints().customs().isEmpty() && acceptUnaided(value));
  }

  private boolean acceptUnaided(Object value) {
    return !(value instanceof String text)
        || (patterns.accept(text) && !(text.isBlank() && attribute.constraints().has("NotBlank")));
  }

  public boolean fitsColumn(Object value) {
    int length = attribute.limits().length();
    return !(value instanceof String text) || length == 0 || text.length() <= length;
  }

  /** Why no value is valid, once that has turned out. */
  public String obstacle() {
    if (usual == null) {
      return "it has the custom type " + attribute.javaType().getName();
    }
    Constraints constraints = attribute.constraints();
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
