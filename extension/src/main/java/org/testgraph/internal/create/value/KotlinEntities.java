package org.testgraph.internal.create.value;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.create.value.ArgumentSearch.Parameter;
import org.testgraph.internal.create.value.KotlinClasses.Needed;
import org.testgraph.internal.create.value.KotlinClasses.Primary;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Limits;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.support.Journal;

/**
 * Makes Kotlin entities with their default values. The constructor that Kotlin's JPA plug-in adds
 * runs no initializer.
 */
public final class KotlinEntities {
  private final Model model;
  private final OwnTypes ownTypes;
  private final Function<EntityType, Object> blank;
  private final Map<EntityType, Optional<Domain>> ranges = new HashMap<>();

  /** {@code blank} makes an entity as the provider does. */
  public KotlinEntities(Model model, OwnTypes ownTypes, Function<EntityType, Object> blank) {
    this.model = model;
    this.ownTypes = ownTypes;
    this.blank = blank;
  }

  /**
   * The attributes that have no default are unset, unless an {@code init} block has refused their
   * usual values. Any other class is made as the provider would.
   */
  public Object make(EntityType type) {
    Optional<Domain> range = ranges.get(type);
    if (range == null) {
      ranges.put(type, Optional.empty()); // for a constructor that needs its own class
      range = primaryOf(type.javaType()).map(constructor -> by(type, constructor));
      ranges.put(type, range);
    }
    return range.map(each -> each.at(0)).orElseGet(() -> blank.apply(type));
  }

  /**
   * Makes a Kotlin embeddable with its default values, and with interim values in its other
   * attributes. Null unless the class has a Kotlin constructor that needs arguments.
   */
  public @Nullable Object embeddable(Attribute embedded) {
    Class<?> type = embedded.javaType();
    Primary constructor = primaryOf(type).orElse(null);
    if (constructor == null) {
      return null;
    }
    List<Parameter> parameters = new ArrayList<>();
    for (Needed each : constructor.needed()) {
      if (each.isNullable()
          || model.find(Annotations.none().declaredAs(each.type()).rawType()) != null) {
        parameters.add(Parameter.always(ArgumentSearch.NULL));
      } else {
        Annotations declared = Annotations.of(type, each.name()).declaredAs(each.type());
        parameters.add(
            ownTypes.parameter(embedded.part(each.name(), Limits.none(true), declared), false));
      }
    }
    Domain range = new ArgumentSearch(constructor.maker(), parameters).objects();
    return range == null ? null : range.at(0);
  }

  private static Optional<Primary> primaryOf(Class<?> type) {
    return Kotlin.isReadable(type) ? KotlinClasses.primaryConstructor(type) : Optional.empty();
  }

  /** The names of the parameters that {@link #embeddable} has given interim values. */
  public static List<String> withoutDefaults(Class<?> type) {
    return KotlinClasses.primaryConstructor(type).stream()
        .flatMap(constructor -> constructor.needed().stream())
        .map(Needed::name)
        .toList();
  }

  private @Nullable Domain by(EntityType type, Primary constructor) {
    List<Parameter> parameters =
        constructor.needed().stream().map(each -> parameter(type, each)).toList();
    List<@Nullable Object> usual = new ArrayList<>();
    parameters.forEach(
        each -> usual.add(each.usual().equals(ArgumentSearch.NULL) ? null : each.usual().at(0)));
    return new ArgumentSearch(
            arguments -> {
              Object entity = requireNonNull(constructor.maker().make(arguments));
              for (int i = 0; i < arguments.length; i++) {
                unset(type, entity, constructor.needed().get(i).name(), arguments[i], usual.get(i));
              }
              return entity;
            },
            parameters)
        .objects();
  }

  private Parameter parameter(EntityType type, Needed needed) {
    Annotations declared = Annotations.of(type.javaType(), needed.name()).declaredAs(needed.type());
    if (needed.isNullable()) {
      return Parameter.always(ArgumentSearch.NULL);
    }
    if (model.find(declared.rawType()) != null) {
      return Parameter.always(
          new Domain(1, index -> make(model.concreteTypes(declared.rawType()).get(0))));
    }
    Attribute any = type.attributes().get(0);
    Attribute mapped =
        type.attributes().stream()
            .filter(each -> each.name().equals(needed.name()) && each.role() == Role.BASIC)
            .findAny()
            .orElse(null);
    boolean isLink = type.association(needed.name()) != null;
    Annotations own = isLink ? Annotations.none().declaredAs(needed.type()) : declared;
    return ownTypes.parameter(
        mapped != null ? mapped : any.part(needed.name(), Limits.none(true), own), false);
  }

  private static void unset(
      EntityType type,
      Object entity,
      String name,
      @Nullable Object argument,
      @Nullable Object usual) {
    Association link = type.association(name);
    if (link != null && !link.is(Flag.MANY)) {
      link.slot().set(entity, null, new Journal());
    }
    for (Attribute each : type.attributes()) {
      boolean isPlain = argument != null && argument.getClass().getName().startsWith("java.");
      if (each.name().equals(name)
          && each.role() != Role.ELEMENTS
          && (!isPlain || Objects.equals(argument, usual) || each.role() == Role.PROVIDED_ID)) {
        each.accessor().set(entity, RecordCopier.unset(each.javaType()), new Journal());
      }
    }
  }
}
