package org.testgraph.internal.model;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.table.Table;

/** The mapping of one persistence unit. It is read once, and shared by every call on the unit. */
public final class Model {
  public static final String LIMIT_PROPERTY = "testgraph.max-entities";

  private static final int DEFAULT_LIMIT = 1_000_000;

  private final String unitName;
  private final int limit;
  private final Proxies proxies;
  private final List<EntityType> typesOnParts;
  private final Map<Class<?>, EntityType> types = new LinkedHashMap<>();
  private final Map<Class<?>, AtomicLong> counters = new ConcurrentHashMap<>();

  private final Map<Class<?>, Object> services = new ConcurrentHashMap<>();
  private final Map<Class<?>, List<EntityType>> concreteTypes = new ConcurrentHashMap<>();
  private final Map<Predicate<Association>, Set<EntityType>> typesWith = new ConcurrentHashMap<>();

  public Model(String unitName, int limit, Proxies proxies, Collection<EntityType> entityTypes) {
    this.proxies = proxies;
    this.unitName = unitName;
    this.limit = limit;
    entityTypes.forEach(type -> types.put(type.javaType(), type));
    Surroundings surroundings = new Surroundings(entityTypes);
    entityTypes.forEach(type -> type.connect(surroundings));
    typesOnParts =
        entityTypes.stream()
            .filter(type -> type.sharesTableWithParts() && type.javaType() == type.root())
            .toList();
  }

  public String unitName() {
    return unitName;
  }

  /** The most entities that one call may handle. */
  public int limit() {
    return limit;
  }

  public Proxies proxies() {
    return proxies;
  }

  public Collection<EntityType> types() {
    return types.values();
  }

  /**
   * The tables of the entities, of their links and of their elements, as the mapping names them.
   */
  public Set<Table> tables() {
    Set<Table> tables = new LinkedHashSet<>();
    for (EntityType type : concreteTypes(Object.class)) {
      type.tables().ids().forEach(id -> tables.add(id.table()));
      type.tables().parts().values().forEach(key -> tables.add(key.columns().table()));
      type.associations().stream()
          .flatMap(link -> Stream.ofNullable(link.table()))
          .forEach(link -> tables.add(link.table()));
    }
    tables.removeIf(table -> table.sql().startsWith("(")); // a query that stands for a table
    return tables;
  }

  public @Nullable EntityType find(Class<?> javaType) {
    EntityType type = types.get(javaType);
    return type != null ? type : types.get(proxies.entityClass(javaType));
  }

  /** Returns the type of an argument, which must be an entity class of this unit. */
  public EntityType type(Class<?> javaType) {
    EntityType type = find(javaType);
    if (type == null) {
      throw new IllegalArgumentException(
          "%s is not an entity of the persistence unit '%s'. Pass an entity, or list the class in the unit."
              .formatted(javaType.getName(), unitName));
    }
    return type;
  }

  public EntityType typeOf(Object entity) {
    EntityType own = types.get(entity.getClass());
    return own != null ? own : type(proxies.resolve(entity).getClass());
  }

  /** Returns the entity types that can have rows and are, extend or implement {@code javaType}. */
  public List<EntityType> concreteTypes(Class<?> javaType) {
    List<EntityType> known = concreteTypes.get(javaType);
    if (known == null) {
      known =
          types.values().stream()
              .filter(type -> !type.isAbstract() && javaType.isAssignableFrom(type.javaType()))
              .toList();
      if (!known.isEmpty()) { // Caching any other class would keep it from being unloaded.
        concreteTypes.put(javaType, known);
      }
    }
    return known;
  }

  /** The highest of the type and its superclasses that passes the test, as all between do. */
  public EntityType highest(EntityType type, Predicate<EntityType> test) {
    for (Class<?> each = type.javaType().getSuperclass();
        type.root().isAssignableFrom(each);
        each = each.getSuperclass()) {
      EntityType above = find(each);
      if (above != null) {
        return test.test(above) ? highest(above, test) : type;
      }
    }
    return type;
  }

  /** The concrete types for an argument, which must be an entity class or a supertype of some. */
  public List<EntityType> typesOf(Class<?> javaType) {
    List<EntityType> concrete = concreteTypes(javaType);
    return concrete.isEmpty() ? List.of(type(javaType)) : concrete;
  }

  /**
   * The types that have an association that passes the test. The answer is kept, so the test must
   * be a constant.
   */
  public Set<EntityType> typesWith(Predicate<Association> test) {
    return typesWith.computeIfAbsent(
        test,
        key ->
            types.values().stream()
                .filter(type -> type.associations().stream().anyMatch(key))
                .collect(Collectors.toUnmodifiableSet()));
  }

  /**
   * The tops of the hierarchies whose rows are also the join rows or the elements of a collection.
   */
  public List<EntityType> typesOnParts() {
    return typesOnParts;
  }

  /** The types that can lead to {@code target} by references, through types that pass the test. */
  public Set<EntityType> typesLeadingTo(EntityType target, Predicate<EntityType> test) {
    Set<EntityType> seen = new HashSet<>();
    Deque<EntityType> queue = new ArrayDeque<>(List.of(target));
    while (!queue.isEmpty()) {
      queue.poll().referrers().stream()
          .flatMap(referrer -> concreteTypes(referrer.owner()).stream())
          .filter(type -> test.test(type) && seen.add(type))
          .forEach(queue::add);
    }
    return seen;
  }

  /** Numbers the made-up instances of an entity hierarchy, from 1. */
  public long nextSerial(EntityType type) {
    return counters.computeIfAbsent(type.root(), root -> new AtomicLong()).incrementAndGet();
  }

  /** The unit's one instance of something that is costly to make. */
  public <T> T shared(Class<T> kind, Supplier<T> maker) {
    return kind.cast(services.computeIfAbsent(kind, each -> maker.get()));
  }

  public void checkLimit(long entities) {
    if (entities > limit) {
      throw new GraphException(
          "This call reaches more than %d entities. Split the work, or raise the unit property %s."
              .formatted(limit, LIMIT_PROPERTY));
    }
  }

  /** Reads a unit's value of {@link #LIMIT_PROPERTY}. */
  public static int limitOf(@Nullable Object setting) {
    return wholeNumber(LIMIT_PROPERTY, setting, DEFAULT_LIMIT, 1);
  }

  /** Reads a unit's value of a property, which gives {@code usual} if it is not set. */
  public static int wholeNumber(String property, @Nullable Object setting, int usual, int least) {
    if (setting == null) {
      return usual;
    }
    String text = setting.toString().strip();
    if (!text.matches("0*\\d{1,9}") || Integer.parseInt(text) < least) {
      throw new GraphException(
          "The unit property %s is '%s'. Set it to a whole number from %d to 999999999."
              .formatted(property, text, least));
    }
    return Integer.parseInt(text);
  }

  /**
   * The association that an argument names.
   *
   * @param plainKeys is asked only for a name that the mapping has no association for
   */
  public Association association(
      Class<?> owner, String attribute, Function<EntityType, List<Association>> plainKeys) {
    // A mapped superclass is no entity, yet is where users see the attribute declared.
    List<EntityType> below = find(owner) == null ? concreteTypes(owner) : List.of();
    EntityType type = below.isEmpty() ? type(owner) : below.get(0);
    Association mapped = type.association(attribute);
    if (mapped != null) {
      return mapped;
    }
    List<Association> all =
        Stream.concat(type.associations().stream(), plainKeys.apply(type).stream()).toList();
    return all.stream()
        .filter(key -> key.name().equals(attribute))
        .reduce((first, last) -> last)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "%s has no association '%s'. Name one of %s."
                        .formatted(
                            owner.getSimpleName(),
                            attribute,
                            all.stream().map(Association::name).toList())));
  }
}
