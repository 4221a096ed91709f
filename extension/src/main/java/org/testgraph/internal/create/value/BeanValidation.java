package org.testgraph.internal.create.value;

import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Path;
import jakarta.validation.ValidationException;
import jakarta.validation.Validator;
import jakarta.validation.ValidatorFactory;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.create.value.Validation.Violation;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.store.Store;

/** The validator that the provider has: that of the unit's factory, or else the default one. */
final class BeanValidation implements Validation {
  private static final String PROPERTY = "jakarta.persistence.validation.";

  private final Model model;
  private final @Nullable Object factory;
  private final Class<?>[] groups;
  private final Map<Class<?>, Boolean> constrained = new ConcurrentHashMap<>();
  private final Map<Class<?>, Boolean> inXml = new ConcurrentHashMap<>();
  private @Nullable Validator validator;
  private boolean sought;

  private BeanValidation(Model model, @Nullable Object factory, Class<?>[] groups) {
    this.model = model;
    this.factory = factory;
    this.groups = groups;
  }

  static Validation of(Store store) {
    Object named = store.setting(PROPERTY + "group.pre-persist");
    ClassLoader loader = store.model().types().iterator().next().javaType().getClassLoader();
    Class<?>[] groups =
        named instanceof Class<?>[] given ? given : groups(Objects.toString(named, ""), loader);
    return new BeanValidation(store.model(), store.setting(PROPERTY + "factory"), groups);
  }

  private static Class<?>[] groups(String names, ClassLoader loader) {
    List<Class<?>> groups = new ArrayList<>();
    for (String name :
        Pattern.compile("[\\s,]+").splitAsStream(names).filter(each -> !each.isEmpty()).toList()) {
      try {
        groups.add(Class.forName(name, false, loader));
      } catch (ClassNotFoundException unknown) {
        // A provider that validates has refused such a unit already.
      }
    }
    return groups.toArray(Class<?>[]::new);
  }

  /** Built only when needed, because building a validator takes a good part of a second. */
  private synchronized @Nullable Validator validator() {
    if (!sought) {
      sought = true;
      try {
        validator =
            (factory instanceof ValidatorFactory own
                    ? own
                    : jakarta.validation.Validation.buildDefaultValidatorFactory())
                .getValidator();
      } catch (ValidationException noProvider) {
        validator = null;
      }
    }
    return validator;
  }

  @Override
  public Optional<Boolean> accepts(Annotations of, @Nullable Object value) {
    Class<?> declaring = of.declaring();
    Validator asked = declaring == null ? null : validator();
    if (asked == null) {
      return Optional.empty();
    }
    try {
      return Optional.of(asked.validateValue(declaring, of.property(), value, groups).isEmpty());
    } catch (IllegalArgumentException noSuchProperty) {
      return Optional.empty();
    } catch (ValidationException choked) {
      return Optional.of(false);
    }
  }

  @Override
  public List<Violation> violations(Object entity) {
    Validator asked =
        constrained.computeIfAbsent(entity.getClass(), Annotations::existOn) || groups.length > 0
            ? validator()
            : null;
    return asked == null ? List.of() : describe(asked.validate(entity, groups));
  }

  @Override
  public List<Violation> violationsIn(RuntimeException failure) {
    return failure instanceof ConstraintViolationException found
            && found.getConstraintViolations() != null
        ? describe(found.getConstraintViolations())
        : List.of();
  }

  /** A provider does not follow {@code Valid} to other entities. */
  private List<Violation> describe(Set<? extends ConstraintViolation<?>> found) {
    return found.stream()
        .filter(each -> !crossesAssociation(each))
        .map(BeanValidation::describe)
        .sorted(Comparator.comparing(Violation::property).thenComparing(Violation::reason))
        .toList();
  }

  private static Violation describe(ConstraintViolation<?> found) {
    Class<?> constraint = found.getConstraintDescriptor().getAnnotation().annotationType();
    String reason =
        "it breaks the constraint @%s (%s)"
            .formatted(constraint.getSimpleName(), found.getMessage());
    return new Violation(found.getRootBean(), name(found.getPropertyPath()), reason);
  }

  private boolean crossesAssociation(ConstraintViolation<?> violation) {
    String name = name(violation.getPropertyPath());
    return violation.getLeafBean() != violation.getRootBean()
        && (model.find(violation.getLeafBean().getClass()) != null
            || model.typeOf(violation.getRootBean()).associations().stream()
                .anyMatch(each -> name.startsWith(each.name() + ".")));
  }

  private static String name(Path path) {
    return StreamSupport.stream(path.spliterator(), false)
        .map(Path.Node::getName)
        .filter(name -> name != null && !name.startsWith("<"))
        .collect(Collectors.joining("."));
  }

  @Override
  public boolean knowsMoreOf(Class<?> type) {
    return groups.length > 0 || inXml.computeIfAbsent(type, Annotations::mayBeInXml);
  }
}
