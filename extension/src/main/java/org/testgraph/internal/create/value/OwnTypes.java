package org.testgraph.internal.create.value;


import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
      return Stream.of(() -> Containers.filled(attribute, this::firstFor));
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
          Stream.of(false, true)
              .flatMap(all -> Stream.ofNullable(withFields(attribute, maker, all)))
              .forEach(domains::add);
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
   * mapped} attributes.
   */
  public @Nullable Domain records(Attribute whole, List<Attribute> mapped) {
    return by(
        whole,
        Makers.canonical(whole.javaType()),
        name ->
            mapped.stream()
                .filter(
                    each ->
                        each.name().equals(name) || each.name().equals(whole.name() + "." + name))
                .max(Comparator.comparing(each -> each.name().length()))
                .map(each -> mappedParameter(each, mapped))
                .orElse(null));
  }

  private ArgumentSearch.Parameter mappedParameter(Attribute part, List<Attribute> mapped) {
    boolean optional =
        !part.isId()
            && !part.limits().required()
            && !part.annotations().forbidNull()
            && !part.javaType().isPrimitive();
    Domain inner =
        part.role() == Role.EMBEDDED && part.javaType().isRecord() ? records(part, mapped) : null;
    return inner == null
        ? parameter(part, optional)
        : new ArgumentSearch.Parameter(inner, List::of, optional);
  }

  private @Nullable Domain by(
      Attribute whole,
      Executable maker,
      Function<String, ArgumentSearch.@Nullable Parameter> mapped) {
    List<String> names = Makers.parameterNames(maker);
    List<ArgumentSearch.Parameter> parameters = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      ArgumentSearch.Parameter known = mapped.apply(names.get(i));
      parameters.add(
          known != null
              ? known
              : parameter(
                  part(
                      whole,
                      maker.getDeclaringClass(),
                      names.get(i),
                      maker.getParameters()[i].getParameterizedType()),
                  false));
    }
    return new ArgumentSearch(arguments -> Makers.call(maker, arguments), parameters).objects();
  }

  /**
   * Objects from a constructor without parameters, in which the required fields that are null get
   * values, or {@code all} that are.
   */
  private @Nullable Domain withFields(Attribute whole, Executable maker, boolean all) {
    List<Field> fields =
        Makers.fields(maker.getDeclaringClass()).stream()
            .filter(
                field ->
                    all
                        || Kotlin.isRequired(
                            Annotations.of(field.getDeclaringClass(), field.getName())))
            .toList();
    return new ArgumentSearch(
            values -> {
              Object made = Makers.call(maker, new Object[0]);
              for (int i = 0; i < values.length; i++) {
                if (fields.get(i).get(made) == null) {
                  fields.get(i).set(made, values[i]);
                }
              }
              return made;
            },
            fields.stream()
                .map(
                    field ->
                        parameter(
                            part(
                                whole,
                                field.getDeclaringClass(),
                                field.getName(),
                                field.getGenericType()),
                            false))
                .toList())
        .objects();
  }

  private static Attribute part(Attribute whole, Class<?> declaring, String name, Type type) {
    return whole.part(name, Limits.none(true), Annotations.of(declaring, name).declaredAs(type));
  }

  ArgumentSearch.Parameter parameter(Attribute part, boolean optional) {
    Domain first = firstFor(part);
    if (first == null) {
      return new ArgumentSearch.Parameter(ArgumentSearch.NULL, List::of, false);
    }
    return new ArgumentSearch.Parameter(
        first,
        () -> {
          Class<?> declaring = part.annotations().declaring();
          Candidates candidates = new Candidates(part, this, false);
          return Stream.of(
                  Stream.of(first.from(1)),
                  candidates
                      .around(declaring == null ? List.of() : Makers.constants(declaring))
                      .stream(),
                  Stream.of(ArgumentSearch.NULL).filter(none -> optional))
              .flatMap(each -> each)
              .toList();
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
    return Stream.concat(
            Stream.of(
                Texts.strings(attribute),
                Domain.choice(List.of("{}")),
                Domain.choice(List.of("[]")),
                new Domain(Short.MAX_VALUE, index -> index + 1),
                new Domain(Integer.MAX_VALUE, OtherTypes::uuid)),
            Formats.all())
        .filter(
            values ->
                values.size() > 0
                    && attribute.boxedType().isInstance(columns.converted(attribute, values.at(0))))
        .map(
            values ->
                values.map(
                    value ->
                        Objects.requireNonNullElseGet(
                            columns.converted(attribute, value),
                            () -> columns.converted(attribute, values.at(0)))));
  }
}
