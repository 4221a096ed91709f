package org.testgraph.internal.model;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.Column;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKey;
import jakarta.persistence.OneToOne;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.OnRemove;
import org.testgraph.RemoveAction;

/**
 * The annotations on an attribute's field and getter. Bean Validation's are read by name, because
 * its API need not be on the class path.
 */
public final class Annotations {
  private static final String BUILT_IN = "jakarta.validation.constraints.";
  private static final String CONSTRAINT = "jakarta.validation.Constraint";

  private final List<Annotation> constraints = new ArrayList<>();
  private final List<Annotation> all = new ArrayList<>();
  private @Nullable RemoveAction onRemove;
  private boolean mappedAsToOne;
  private boolean mappedBy;
  private boolean notNullColumn;
  private @Nullable Class<?> declaring;
  private String property = "";
  private @Nullable Annotations elements;
  private Type type = Object.class;

  private Annotations() {}

  public static Annotations none() {
    return new Annotations();
  }

  public static Annotations of(Class<?> declaring, String attribute) {
    Annotations result = new Annotations();
    result.declaring = declaring;
    result.property = attribute;
    result.readMembers(declaring, attribute::equals);
    return result;
  }

  /**
   * These annotations for a value of the type {@code declared}, which overrides the property's
   * type.
   */
  public Annotations declaredAs(Type declared) {
    Annotations result = new Annotations();
    result.constraints.addAll(constraints);
    result.declaring = declaring;
    result.property = property;
    result.elements = elements;
    result.type = declared;
    return result;
  }

  /** Whether the class or one of its members may have a constraint, in an annotation or in XML. */
  public static boolean existOn(Class<?> type) {
    return mayBeInXml(type) || !beyond(type, Set.of()).isEmpty();
  }

  public static boolean mayBeInXml(Class<?> type) {
    return type.getResource("/META-INF/validation.xml") != null;
  }

  /** Whether the class itself, or a member other than the given ones, has a constraint. */
  private static boolean existBeyond(Class<?> type, Set<String> attributes) {
    return beyond(type, attributes).stream().anyMatch(c -> !isBuiltIn(c, "NotNull"));
  }

  private static List<Annotation> beyond(Class<?> type, Set<String> attributes) {
    Annotations result = new Annotations();
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      result.read(each.getDeclaredAnnotations());
    }
    result.readMembers(type, name -> !attributes.contains(name));
    return result.constraints;
  }

  private void readMembers(Class<?> type, Predicate<String> wanted) {
    for (Class<?> each = type; each != null && each != Object.class; each = each.getSuperclass()) {
      Stream.of(each.getDeclaredFields())
          .filter(field -> wanted.test(field.getName()))
          .forEach(field -> read(field.getDeclaredAnnotations(), field.getAnnotatedType()));
      for (Method method : each.getDeclaredMethods()) {
        String name = method.getName().replaceFirst("^(get|is)(?=.)", "");
        if (method.getParameterCount() == 0 && !name.equals(method.getName())) {
          boolean acronym = name.length() > 1 && Character.isUpperCase(name.charAt(1));
          if (wanted.test(
              acronym ? name : Character.toLowerCase(name.charAt(0)) + name.substring(1))) {
            read(method.getDeclaredAnnotations(), method.getAnnotatedReturnType());
          }
        }
      }
    }
  }

  private void read(Annotation[] annotations, AnnotatedType declared) {
    read(annotations);
    type = type == Object.class ? declared.getType() : type;
    if (declared instanceof AnnotatedParameterizedType container) {
      AnnotatedType[] arguments = container.getAnnotatedActualTypeArguments();
      elements = elements();
      if (arguments.length > 0) {
        elements.read(arguments[arguments.length - 1].getDeclaredAnnotations());
      }
    }
  }

  private void read(Annotation[] annotations) {
    for (Annotation annotation : annotations) {
      all.add(annotation);
      if (annotation instanceof OnRemove rule) {
        onRemove = onRemove == null ? rule.value() : onRemove;
      } else if (annotation instanceof ManyToOne || annotation instanceof OneToOne) {
        mappedAsToOne = true;
        mappedBy |= annotation instanceof OneToOne one && !one.mappedBy().isEmpty();
      } else if (annotation instanceof JoinColumn || annotation instanceof Column) {
        notNullColumn |= Boolean.FALSE.equals(member(annotation, "nullable"));
      } else if (definition(annotation) != null) {
        if (isInDefaultGroup(annotation)) {
          constraints.add(annotation);
          read(annotation.annotationType().getDeclaredAnnotations());
        }
      } else if (annotation.annotationType().getSimpleName().equals("List")
          && member(annotation, "value") instanceof Annotation[] repeated) {
        read(repeated);
      }
    }
  }

  private static @Nullable Annotation definition(Annotation annotation) {
    for (Annotation meta : annotation.annotationType().getDeclaredAnnotations()) {
      if (meta.annotationType().getName().equals(CONSTRAINT)) {
        return meta;
      }
    }
    return null;
  }

  private static boolean isInDefaultGroup(Annotation annotation) {
    return !(member(annotation, "groups") instanceof Class<?>[] groups)
        || groups.length == 0
        || Stream.of(groups).anyMatch(g -> g.getName().equals("jakarta.validation.groups.Default"));
  }

  private static boolean isBuiltIn(Annotation annotation, String simpleName) {
    return annotation.annotationType().getName().equals(BUILT_IN + simpleName);
  }

  public static @Nullable Object member(Annotation annotation, String name) {
    try {
      Method method = annotation.annotationType().getMethod(name);
      method.trySetAccessible();
      return method.invoke(annotation);
    } catch (ReflectiveOperationException noSuchMember) {
      return null;
    }
  }

  public @Nullable RemoveAction onRemove() {
    return onRemove;
  }

  /**
   * Whether a word or a pattern is in the text of any annotation, which has its class and its
   * members.
   */
  public boolean mention(String regex) {
    Pattern word = Pattern.compile("\\b" + regex + "(?!\\w)");
    return all.stream().anyMatch(each -> word.matcher(each.toString()).find());
  }

  /** The attribute of its members by which a map is keyed; empty if there is none. */
  public String mapKey() {
    return all.stream()
        .filter(MapKey.class::isInstance)
        .map(each -> ((MapKey) each).name())
        .findAny()
        .orElse("");
  }

  public boolean hasToOneAnnotation() {
    return mappedAsToOne;
  }

  /** Whether the attribute is declared as the inverse side of a one-to-one. */
  public boolean hasMappedBy() {
    return mappedBy;
  }

  /** Whether the attribute's single column is declared with {@code nullable=false}. */
  public boolean hasNotNullColumn() {
    return notNullColumn;
  }

  /** Whether one of the named built-in constraints is present. */
  public boolean has(String... simpleNames) {
    return !constraints.isEmpty()
        && constraints.stream()
            .anyMatch(each -> Stream.of(simpleNames).anyMatch(name -> isBuiltIn(each, name)));
  }

  /** The given member of each occurrence of a built-in constraint, as text. */
  public List<String> values(String simpleName, String member) {
    return constraints.stream()
        .filter(constraint -> isBuiltIn(constraint, simpleName))
        .map(constraint -> String.valueOf(member(constraint, member)))
        .toList();
  }

  public boolean forbidNull() {
    return has("NotNull", "NotEmpty", "NotBlank");
  }

  public int minSize() {
    if (constraints.isEmpty()) {
      return 0;
    }
    int least = has("NotEmpty", "NotBlank") ? 1 : 0;
    return values("Size", "min").stream().mapToInt(Integer::parseInt).reduce(least, Math::max);
  }

  public int maxSize() {
    return values("Size", "max").stream()
        .mapToInt(Integer::parseInt)
        .reduce(Integer.MAX_VALUE, Math::min);
  }

  public boolean isEmpty() {
    return constraints.isEmpty();
  }

  /** The class to ask a validator about, if these are a property's own constraints. */
  public @Nullable Class<?> declaring() {
    return declaring;
  }

  public String property() {
    return property;
  }

  /** The type as it is declared, with its arguments. */
  public Type type() {
    return type;
  }

  public Class<?> rawType() {
    return erased(type);
  }

  private static Class<?> erased(Type type) {
    if (type instanceof ParameterizedType generic) {
      return erased(generic.getRawType());
    }
    if (type instanceof WildcardType wildcard) {
      return erased(wildcard.getUpperBounds()[0]);
    }
    return type instanceof Class<?> plain ? plain : Object.class;
  }

  /** The annotations on the type of a collection's elements. */
  public Annotations elements() {
    return elements == null ? none() : elements;
  }

  /** The constraints with a regular expression, except an Email that has none of its own. */
  public List<Annotation> patterns() {
    return constraints.stream()
        .filter(
            c ->
                isBuiltIn(c, "Pattern")
                    || (isBuiltIn(c, "Email") && !".*".equals(member(c, "regexp"))))
        .toList();
  }

  /** The constraints whose meaning cannot be read from their members. */
  public List<Annotation> customs() {
    return constraints.stream().filter(Annotations::isCustom).toList();
  }

  private static boolean isCustom(Annotation constraint) {
    Class<? extends Annotation> type = constraint.annotationType();
    if (type.getName().startsWith(BUILT_IN)) {
      return false;
    }
    boolean composed =
        Stream.of(type.getDeclaredAnnotations()).anyMatch(a -> definition(a) != null);
    boolean overrides =
        Stream.of(type.getDeclaredMethods()).anyMatch(m -> m.getAnnotations().length > 0);
    return !composed
        || overrides
        || (member(requireNonNull(definition(constraint)), "validatedBy") instanceof Class<?>[] by
            && by.length > 0);
  }

  /** Takes the rule that the provider's mapping implies, unless {@link OnRemove} gives one. */
  public void implyRule(@Nullable RemoveAction rule) {
    onRemove = onRemove == null ? rule : onRemove;
  }

  /**
   * Whether the loss of a link could break a constraint. With validation in XML, the answer is
   * always yes.
   *
   * @param declaring the classes of the entity's embeddables
   */
  public static boolean mayBindLinks(
      Class<?> entity, Stream<Class<?>> declaring, List<Attribute> attributes) {
    Set<String> basics =
        attributes.stream()
            .map(attribute -> attribute.name().replaceFirst(".*\\.", ""))
            .collect(Collectors.toSet());
    return mayBeInXml(entity)
        || Stream.concat(Stream.of(entity), declaring)
            .distinct()
            .anyMatch(each -> existBeyond(each, basics));
  }
}
