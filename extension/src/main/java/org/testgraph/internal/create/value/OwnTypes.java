package org.testgraph.internal.create.value;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.create.value.ArgumentSearch.Parameter;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Limits;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.store.Columns;

/**
 * Makes values of the application's own classes and records, by their constructors and factory
 * methods.
 */
public final class OwnTypes {
  private static final int DEEPEST = 4;
  private static final int MOST_MEMBERS = 100;

  private final Validation validation;
  private final Columns columns;
  private final Function<Class<?>, @Nullable Supplier<Object>> recipes;

  /** The classes whose values are being made, so that a class that holds itself comes to an end. */
  private final Set<Class<?>> open = new HashSet<>();

  /** {@code recipes} gives the caller's way to make a class, if there is one. */
  public OwnTypes(
      Validation validation,
      Columns columns,
      Function<Class<?>, @Nullable Supplier<Object>> recipes) {
    this.validation = validation;
    this.columns = columns;
    this.recipes = recipes;
  }

  Validation validation() {
    return validation;
  }

  Columns columns() {
    return columns;
  }

  /**
   * The ways to make a value for an attribute that has no usual ones, or none that will do. Each is
   * worked out when it is reached.
   */
  Stream<Supplier<Stream<Domain>>> ways(Attribute attribute) {
    Class<?> type = attribute.javaType();
    if (Containers.isOne(type)) {
      return Stream.of(() -> Containers.filled(attribute, /* least= */ 1, this::firstFor));
    }
    if (type.isAssignableFrom(String.class)) {
      return Stream.of(() -> Stream.of(Texts.strings(attribute)));
    }
    Supplier<Stream<Domain>> converted = () -> fromColumn(attribute);
    Supplier<Stream<Domain>> built = () -> built(attribute, type).stream();
    boolean isParsed =
        ColumnTexts.domain(attribute.limits()) != null && !attribute.limits().type().isJson();
    return isParsed ? Stream.of(converted, built) : Stream.of(built, converted);
  }

  private List<Domain> built(Attribute attribute, Class<?> type) {
    if (type.getName().startsWith("java.") || open.size() >= DEEPEST || !open.add(type)) {
      return List.of();
    }
    try {
      List<Domain> domains = new ArrayList<>();
      for (Executable maker :
          Makers.of(type, attribute.limits().type().isJson() || attribute.column() == null)) {
        if (maker.getParameterCount() > 0) {
          Stream.ofNullable(by(attribute, maker, name -> null)).forEach(domains::add);
        } else {
          Stream.ofNullable(withFields(attribute, maker, /* all= */ false)).forEach(domains::add);
          Stream.ofNullable(withFields(attribute, maker, /* all= */ true)).forEach(domains::add);
        }
      }
      Makers.subclasses(type).forEach(subclass -> domains.addAll(built(attribute, subclass)));
      List<Object> constants = Makers.constants(type).stream().filter(type::isInstance).toList();
      if (!constants.isEmpty()) {
        domains.add(Domain.choice(constants));
      }
      return domains;
    } finally {
      open.remove(type);
    }
  }

  /**
   * Embeddable records that are made in one call, from values that suit the columns of the {@code
   * mapped} attributes. {@code fixed} has the values that some of those must have.
   */
  public @Nullable Domain records(
      Attribute whole, List<Attribute> mapped, Map<String, Object> fixed) {
    return by(
        whole,
        RecordCopier.canonical(whole.javaType()),
        name ->
            mapped.stream()
                .filter(
                    each ->
                        each.name().equals(name) || each.name().equals(whole.name() + "." + name))
                .max(Comparator.comparing(each -> each.name().length()))
                .map(each -> mappedParameter(each, mapped, fixed))
                .orElse(null));
  }

  private Parameter mappedParameter(
      Attribute part, List<Attribute> mapped, Map<String, Object> fixed) {
    Object given = fixed.get(part.name());
    if (given != null) {
      return Parameter.always(Domain.choice(List.of(given)));
    }
    boolean optional =
        !part.isId()
            && !part.limits().required()
            && !part.annotations().forbidNull()
            && !part.javaType().isPrimitive();
    Domain inner =
        part.role() == Role.EMBEDDED && part.javaType().isRecord()
            ? records(part, mapped, fixed)
            : null;
    if (inner != null) {
      boolean isFixed =
          fixed.keySet().stream().anyMatch(name -> name.startsWith(part.name() + "."));
      return new Parameter(inner, List::of, optional && !isFixed);
    }
    Parameter usual = parameter(part, optional);
    return new Parameter(
        usual.usual(),
        () ->
            Stream.concat(
                    Nearby.to(part, List.copyOf(fixed.values())).stream(),
                    usual.others().get().stream())
                .toList(),
        usual.isOptional());
  }

  /** Copies the fields of one object into another of its class, and returns the latter. */
  public static Object copyFields(Object from, Object to) {
    try {
      for (Field field : Makers.fields(from.getClass())) {
        field.set(to, field.get(from));
      }
      return to;
    } catch (IllegalAccessException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private @Nullable Domain by(
      Attribute whole, Executable maker, Function<String, @Nullable Parameter> mapped) {
    List<String> names = Makers.parameterNames(maker);
    List<Parameter> parameters = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      Parameter known = mapped.apply(names.get(i));
      Type type = maker.getParameters()[i].getParameterizedType();
      parameters.add(
          known != null ? known : parameter(whole, maker.getDeclaringClass(), names.get(i), type));
    }
    return new ArgumentSearch(arguments -> Makers.call(maker, arguments), parameters).objects();
  }

  /**
   * Objects from a constructor without parameters, in which the unset fields get values if a
   * constraint needs that, or with {@code all} if they are null.
   */
  private @Nullable Domain withFields(Attribute whole, Executable maker, boolean all) {
    List<Field> fields = new ArrayList<>();
    List<Parameter> parameters = new ArrayList<>();
    for (Field field : Makers.fields(maker.getDeclaringClass())) {
      Annotations declared = Annotations.of(field.getDeclaringClass(), field.getName());
      if (!Modifier.isTransient(field.getModifiers())
          && (field.getType().isPrimitive()
              ? !declared.isEmpty()
              : all || Kotlin.isRequired(declared))) {
        fields.add(field);
        parameters.add(
            parameter(whole, field.getDeclaringClass(), field.getName(), field.getGenericType()));
      }
    }
    ArgumentSearch.Maker filling =
        values -> {
          Object made = Makers.call(maker, new Object[0]);
          for (int i = 0; i < values.length; i++) {
            Field field = fields.get(i);
            if (Objects.equals(field.get(made), RecordCopier.unset(field.getType()))) {
              field.set(made, values[i]);
            }
          }
          return made;
        };
    return new ArgumentSearch(filling, parameters).objects();
  }

  private Parameter parameter(Attribute whole, Class<?> declaring, String name, Type type) {
    Annotations declared = Annotations.of(declaring, name).declaredAs(type);
    return parameter(whole.part(name, Limits.none(true), declared), /* optional= */ false);
  }

  Parameter parameter(Attribute part, boolean optional) {
    Domain first = firstFor(part);
    if (first == null) {
      return Parameter.always(ArgumentSearch.NULL);
    }
    return new Parameter(
        first,
        () -> {
          Class<?> declaring = part.annotations().declaring();
          Candidates candidates = new Candidates(part, this, false);
          List<Domain> others = new ArrayList<>(List.of(first.from(1)));
          others.addAll(
              candidates.around(declaring == null ? List.of() : Makers.constants(declaring)));
          others.addAll(optional ? List.of(ArgumentSearch.NULL) : List.of());
          return others;
        },
        optional);
  }

  /** The first range of valid values for a part. */
  private @Nullable Domain firstFor(Attribute part) {
    Supplier<Object> recipe = recipes.apply(part.boxedType());
    if (recipe != null) {
      return new Domain(Integer.MAX_VALUE, index -> recipe.get());
    }
    Candidates candidates = new Candidates(part, this, false);
    return IntStream.iterate(0, number -> number + 1)
        .mapToObj(candidates::range)
        .takeWhile(Objects::nonNull)
        .filter(range -> range.size() > 0 && candidates.accept(range.at(0)))
        .findFirst()
        .orElse(null);
  }

  /** What the attribute's converter makes of values for its column. */
  private Stream<Domain> fromColumn(Attribute attribute) {
    Stream<Domain> plain =
        Stream.of(
            Texts.strings(attribute),
            Domain.choice(List.of("{}")),
            Domain.choice(List.of("[]")),
            new Domain(Short.MAX_VALUE, index -> index + 1),
            new Domain(Integer.MAX_VALUE, OtherTypes::uuid));
    return converted(attribute, Stream.concat(plain, Formats.all()));
  }

  /** Values for a rule on the attribute's column that names the {@code hints}. */
  Stream<Domain> around(Attribute attribute, List<?> hints) {
    if (Containers.isOne(attribute.javaType())) {
      Stream<Integer> sizes =
          hints.stream()
              .filter(BigDecimal.class::isInstance)
              .map(each -> ((BigDecimal) each).intValue())
              .flatMap(size -> Stream.of(size, size + 1))
              .filter(size -> size > 0 && size <= MOST_MEMBERS);
      Domain named = Domain.choice(hints.stream().filter(String.class::isInstance).toList());
      Function<Attribute, @Nullable Domain> words =
          part -> part.javaType() == String.class && named.size() > 0 ? named : null;
      return Stream.concat(Stream.of(1), sizes)
          .distinct()
          .flatMap(
              size ->
                  Stream.concat(
                      Containers.filled(attribute, size, words),
                      Containers.filled(attribute, size, this::firstFor)));
    }
    Function<Class<?>, Attribute> column =
        type ->
            attribute.part(
                attribute.name(), attribute.limits(), Annotations.none().declaredAs(type));
    Candidates texts = new Candidates(column.apply(String.class), this, /* validated= */ false);
    List<Domain> ranges = new ArrayList<>(texts.around(hints));
    Stream.of(Long.class, Integer.class, BigDecimal.class)
        .forEach(type -> ranges.addAll(Nearby.to(column.apply(type), hints)));
    return converted(attribute, ranges.stream());
  }

  private Stream<Domain> converted(Attribute attribute, Stream<Domain> ofColumn) {
    return ofColumn
        .filter(values -> values.size() > 0)
        .filter(
            values -> attribute.boxedType().isInstance(columns.converted(attribute, values.at(0))))
        .map(
            values ->
                values.map(
                    value ->
                        Objects.requireNonNullElseGet(
                            columns.converted(attribute, value),
                            () -> columns.converted(attribute, values.at(0)))));
  }
}
