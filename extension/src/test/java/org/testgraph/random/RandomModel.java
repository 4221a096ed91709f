package org.testgraph.random;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Provider;

/** A few entity types with random mapping features, and random associations between them. */
record RandomModel(long seed, List<EntitySpec> types, List<Link> links) {
  enum KeyKind {
    NUMBER,
    TEXT,
    GENERATED,
    COMPOSITE
  }

  /** The features in one of these groups exclude each other. */
  enum Feature {
    VERSION(0),
    TIMESTAMP(0),
    LOCKED_COLUMNS(0),
    TENANT(1),
    CRITERIA(1),
    JOIN_EXPRESSION(1),
    SOFT_SQL(2),
    SOFT_REDIRECTOR(2),
    DELETE_SQL(2),
    HISTORY(2),
    SINGLE_TABLE(2),
    JOINED(2),
    SECONDARY_TABLE(2),
    CALLBACKS(3),
    UNCACHED(4),
    ELEMENTS(5),
    /** Only the DDL says that its name is required, short and unique. */
    STRICT_NAME(6),
    /** A table that no entity maps refers to its second row. */
    AUDITED(7);

    final int group;

    Feature(int group) {
      this.group = group;
    }
  }

  enum Kind {
    MANY_TO_ONE,
    ONE_TO_ONE,
    ONE_TO_MANY,
    MANY_TO_MANY
  }

  enum Option {
    REQUIRED,
    SHARES_ID,
    TWO_WAY,
    LAZY,
    ORDERED,
    CASCADES,
    INVERSE_CASCADES,
    ORPHANS,
    RULE_CASCADE,
    MAPPED_TWICE,
    WRITTEN_AS_BASIC,
    /** Only the DDL says that it is required. */
    REQUIRED_BY_DDL,
    /** It is a basic attribute, and only the DDL has the foreign key. */
    PLAIN_KEY,
    /** That key has ON DELETE CASCADE. */
    CASCADES_BY_DDL,
    /** That key has ON DELETE SET NULL. */
    NULLED_BY_DDL
  }

  record EntitySpec(String name, KeyKind key, Set<Feature> features) {
    boolean has(Feature... any) {
      return Stream.of(any).anyMatch(features::contains);
    }

    boolean isSoft() {
      return has(Feature.SOFT_SQL, Feature.SOFT_REDIRECTOR);
    }

    boolean hides() {
      return has(Feature.TENANT, Feature.CRITERIA, Feature.JOIN_EXPRESSION);
    }

    List<String> keyColumns(String prefix) {
      return key == KeyKind.COMPOSITE
          ? List.of(prefix + "id", prefix + "part")
          : List.of(prefix + "id");
    }

    /** The key of the row with this number, as SQL. */
    List<String> keyValues(int row) {
      return switch (key) {
        case TEXT -> List.of("'k" + row + "'");
        case COMPOSITE -> List.of("" + row, "'p'");
        default -> List.of("" + row);
      };
    }
  }

  record Link(String name, Kind kind, EntitySpec owner, EntitySpec target, Set<Option> options) {
    boolean is(Option option) {
      return options.contains(option);
    }

    boolean isMany() {
      return kind == Kind.ONE_TO_MANY || kind == Kind.MANY_TO_MANY;
    }

    String inverse() {
      return name + "Back";
    }

    /** The type whose rows have the foreign key, or own the join rows. */
    EntitySpec referrer() {
      return kind == Kind.ONE_TO_MANY ? target : owner;
    }

    EntitySpec referenced() {
      return kind == Kind.ONE_TO_MANY ? owner : target;
    }

    List<String> columns() {
      return referenced().keyColumns(is(Option.SHARES_ID) ? "" : name + "_");
    }
  }

  static RandomModel of(long seed) {
    return of(seed, false);
  }

  /** With {@code mostlyPlain}, most types can go by a condition. */
  static RandomModel of(long seed, boolean mostlyPlain) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<EntitySpec> types =
        IntStream.range(0, 3 + random.nextInt(3))
            .mapToObj(i -> type("E" + i, random, mostlyPlain))
            .toList();
    List<Link> links = new ArrayList<>();
    for (int i = 0, count = types.size() + 1 + random.nextInt(3); i < count; i++) {
      links.add(link("l" + i, types, links, random));
    }
    types.forEach(type -> hideFacts(type, random));
    links.forEach(link -> hideFacts(link, random));
    return new RandomModel(seed, types, links);
  }

  private static void hideFacts(EntitySpec type, Random random) {
    if (random.nextInt(3) == 0) {
      type.features.add(Feature.STRICT_NAME);
    }
    if (random.nextInt(5) == 0) {
      type.features.add(Feature.AUDITED);
    }
  }

  /** Takes facts out of the annotations, to leave them in the DDL. */
  private static void hideFacts(Link link, Random random) {
    Set<Option> options = link.options;
    if (link.is(Option.REQUIRED) && !link.is(Option.SHARES_ID) && random.nextBoolean()) {
      options.add(Option.REQUIRED_BY_DDL);
    }
    if (link.kind == Kind.MANY_TO_ONE && random.nextInt(3) == 0) {
      options.retainAll(Set.of(Option.REQUIRED, Option.REQUIRED_BY_DDL, Option.RULE_CASCADE));
      options.add(Option.PLAIN_KEY);
      int rule = random.nextInt(3);
      // Derby refuses such rules in most schemas that have cycles or several paths between tables.
      if (rule > 0 && !Engine.is(Engine.DERBY)) {
        options.add(
            rule == 1 || link.is(Option.REQUIRED) ? Option.CASCADES_BY_DDL : Option.NULLED_BY_DDL);
      }
    }
  }

  static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static EntitySpec type(String name, Random random, boolean mostlyPlain) {
    Set<Feature> features = EnumSet.noneOf(Feature.class);
    // Every other type keeps the shortcuts, with which the rest must mix.
    boolean plain = mostlyPlain ? random.nextInt(6) > 0 : random.nextBoolean();
    List<Feature> choices =
        plain
            ? List.of(
                Feature.VERSION,
                Feature.SINGLE_TABLE,
                Feature.JOINED,
                Feature.SECONDARY_TABLE,
                Feature.UNCACHED,
                Feature.ELEMENTS)
            : List.copyOf(EnumSet.range(Feature.VERSION, Feature.ELEMENTS));
    for (int i = random.nextInt(3) + (plain ? 0 : 2); i > 0; i--) {
      Feature feature = pick(random, choices);
      if (features.stream().noneMatch(other -> other.group == feature.group)) {
        features.add(feature);
      }
    }
    // EclipseLink itself cannot lock by columns with custom SQL, across tables, or for a tenant.
    if (features.stream().anyMatch(feature -> feature.group == 2 || feature == Feature.TENANT)) {
      features.remove(Feature.LOCKED_COLUMNS);
    }
    if (Provider.isHibernate()) {
      features.remove(Feature.HISTORY);
    } // Envers has a test of its own
    // Hibernate 7 flags the elements and join rows of such an entity too, which no seed row
    // provides for.
    if (Provider.isHibernate() && features.contains(Feature.SOFT_REDIRECTOR)) {
      features.remove(Feature.ELEMENTS);
    }
    // Nor can EclipseLink read the time from H2.
    if (Engine.is(Engine.H2) && features.remove(Feature.TIMESTAMP)) {
      features.add(Feature.VERSION);
    }
    return new EntitySpec(
        name,
        pick(
            random,
            List.of(
                KeyKind.NUMBER,
                KeyKind.NUMBER,
                KeyKind.TEXT,
                KeyKind.GENERATED,
                KeyKind.COMPOSITE)),
        features);
  }

  private static Link link(String name, List<EntitySpec> types, List<Link> earlier, Random random) {
    Kind drawn =
        pick(
            random,
            List.of(
                Kind.MANY_TO_ONE,
                Kind.MANY_TO_ONE,
                Kind.MANY_TO_ONE,
                Kind.ONE_TO_ONE,
                Kind.ONE_TO_MANY,
                Kind.MANY_TO_MANY));
    EntitySpec owner = pick(random, types);
    EntitySpec target = pick(random, types);
    Kind kind =
        drawn == Kind.MANY_TO_MANY
                && Provider.isHibernate()
                && (owner.has(Feature.SOFT_REDIRECTOR) || target.has(Feature.SOFT_REDIRECTOR))
            ? Kind.MANY_TO_ONE
            : drawn;
    Set<Option> options = EnumSet.noneOf(Option.class);
    BiConsumer<Option, Boolean> maybe =
        (option, fits) -> {
          if (random.nextInt(5) < 2 && fits) {
            options.add(option);
          }
        };
    boolean toOne = kind == Kind.MANY_TO_ONE || kind == Kind.ONE_TO_ONE;
    // Hibernate cannot load a row whose to-one leads to a hidden one, as the last row of each such
    // link would.
    boolean loads = !(Provider.isHibernate() && kind == Kind.ONE_TO_ONE && target.hides());
    maybe.accept(Option.REQUIRED, toOne && loads && types.indexOf(target) < types.indexOf(owner));
    maybe.accept(
        Option.SHARES_ID,
        kind == Kind.ONE_TO_ONE
            && options.contains(Option.REQUIRED)
            && owner.key == KeyKind.NUMBER
            && target.key == KeyKind.NUMBER
            // EclipseLink itself loses an id that is derived from an uncached entity.
            && !target.has(Feature.UNCACHED, Feature.TENANT)
            && earlier.stream().noneMatch(link -> link.is(Option.SHARES_ID)));
    // Nor can it load the inverse side of a one-to-one that hides rows or has a key that is no
    // number.
    boolean turns =
        !(Provider.isHibernate()
            && kind == Kind.ONE_TO_ONE
            && Stream.of(owner, target)
                .anyMatch(
                    end ->
                        end.hides()
                            || end.has(Feature.SOFT_REDIRECTOR)
                            || end.key == KeyKind.COMPOSITE
                            || end.key == KeyKind.TEXT));
    maybe.accept(Option.TWO_WAY, kind != Kind.ONE_TO_MANY && turns);
    // Hibernate makes no proxy for an entity with SoftDelete.
    maybe.accept(
        Option.LAZY, toOne && !(Provider.isHibernate() && target.has(Feature.SOFT_REDIRECTOR)));
    maybe.accept(Option.ORDERED, !toOne);
    maybe.accept(Option.CASCADES, kind == Kind.ONE_TO_ONE || kind == Kind.ONE_TO_MANY);
    maybe.accept(Option.INVERSE_CASCADES, toOne && options.contains(Option.TWO_WAY));
    maybe.accept(
        Option.ORPHANS,
        options.contains(Option.CASCADES) != options.contains(Option.INVERSE_CASCADES));
    maybe.accept(Option.RULE_CASCADE, toOne && random.nextInt(3) == 0);
    maybe.accept(Option.MAPPED_TWICE, kind == Kind.MANY_TO_ONE && target.key == KeyKind.NUMBER);
    maybe.accept(Option.WRITTEN_AS_BASIC, options.contains(Option.MAPPED_TWICE));
    return new Link(name, kind, owner, target, options);
  }

  List<Link> linksOf(EntitySpec owner) {
    return links.stream().filter(link -> link.owner.equals(owner)).toList();
  }

  @Override
  public String toString() {
    return Stream.concat(
            types.stream().map(type -> type.name + " " + type.key + " " + type.features),
            links.stream()
                .map(
                    link ->
                        link.owner.name
                            + "."
                            + link.name
                            + " "
                            + link.kind
                            + " "
                            + link.target.name
                            + " "
                            + link.options))
        .collect(Collectors.joining(";\n", "model " + seed + ":\n", ""));
  }
}
