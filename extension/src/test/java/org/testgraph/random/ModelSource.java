package org.testgraph.random;

import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.RandomModel.Feature;
import org.testgraph.random.RandomModel.KeyKind;
import org.testgraph.random.RandomModel.Kind;
import org.testgraph.random.RandomModel.Link;
import org.testgraph.random.RandomModel.Option;
import org.testgraph.testing.Provider;

/** Writes a model as Java source: one class, with the entities nested in it. */
record ModelSource(RandomModel model) {
  String className() {
    return "Model" + model.seed();
  }

  String text() {
    return """
    import jakarta.persistence.*;
    import java.util.*;
    %s
    import org.testgraph.*;
    import org.testgraph.random.Customs;

    public class %s {
    %s}
    """
        .formatted(
            Flavour.current().imports(),
            className(),
            model.types().stream().map(this::entity).collect(Collectors.joining()));
  }

  private String entity(EntitySpec type) {
    String name = type.name();
    StringJoiner source = new StringJoiner("\n", "", "\n");
    type.features().forEach(feature -> source.add(annotation(type, feature)));
    if (type.key() == KeyKind.COMPOSITE) {
      source.add("@IdClass(Customs.PairId.class)");
    }
    source.add(
        "@Entity(name = \"%s\") %s @Customs.Features({%s})"
            .formatted(
                name,
                Flavour.current().annotations(model),
                type.features().stream()
                    .map(feature -> "\"" + feature + "\"")
                    .collect(Collectors.joining(", "))));
    source.add("public static class %s { %s public String name;".formatted(name, key(type)));
    source.add(Flavour.current().flags(type));
    type.features().forEach(feature -> source.add(members(type, feature)));
    for (Link link : model.links()) {
      source.add(link.owner().equals(type) ? owningSide(link) : "");
      source.add(link.target().equals(type) && link.is(Option.TWO_WAY) ? inverseSide(link) : "");
    }
    source.add("}");
    if (type.has(Feature.SINGLE_TABLE, Feature.JOINED)) {
      // On EclipseLink a subclass does not inherit criteria.
      source.add(
          type.has(Feature.CRITERIA) && !Provider.isHibernate()
              ? annotation(type, Feature.CRITERIA)
              : "");
      source.add(
          "@Entity(name = \"%sSub\") public static class %<sSub extends %<s { String extra; }"
              .formatted(name));
    }
    return source.toString().replaceAll("\n+", "\n");
  }

  private static String key(EntitySpec type) {
    return switch (type.key()) {
      case NUMBER -> "@Id long id;";
      case TEXT -> "@Id String id;";
      case COMPOSITE -> "@Id long id; @Id String part = \"p\";";
      case GENERATED ->
          "@Id @GeneratedValue(generator = \"%s\") @TableGenerator(name = \"%<s\", table = \"SEQUENCE\", pkColumnName = \"SEQ_NAME\", valueColumnName = \"SEQ_COUNT\", allocationSize = 1) Long id;"
              .formatted(type.name());
    };
  }

  private static String annotation(EntitySpec type, Feature feature) {
    return switch (feature) {
      case SINGLE_TABLE, JOINED -> "@Inheritance(strategy = InheritanceType.%s)".formatted(feature);
      case SECONDARY_TABLE -> "@SecondaryTable(name = \"%sMore\")".formatted(type.name());
      case UNCACHED -> "@Cacheable(false)";
      default -> Flavour.current().annotation(type, feature);
    };
  }

  private static String members(EntitySpec type, Feature feature) {
    return switch (feature) {
      case VERSION -> "@Version int version;";
      case TIMESTAMP -> "@Version java.sql.Timestamp version;";
      case SECONDARY_TABLE -> "@Column(table = \"%sMore\") String extra;".formatted(type.name());
      case ELEMENTS ->
          "@ElementCollection @CollectionTable(name = \"%sTags\", joinColumns = %s) @Column(name = \"tag\") List<String> tags = new ArrayList<>();"
              .formatted(type.name(), joinColumns(type, "from_", ""));
      case CALLBACKS ->
          Stream.of("PrePersist", "PreUpdate", "PreRemove", "PostRemove")
              .map(
                  event ->
                      "@%s void on%<s() { Customs.HEARD.add(\"%<s \" + name); }".formatted(event))
              .collect(Collectors.joining("\n"));
      default -> "";
    };
  }

  private static String joinColumns(EntitySpec referenced, String prefix, String more) {
    return referenced.keyColumns("").stream()
        .map(
            column ->
                "@JoinColumn(name = \"%s%s\", referencedColumnName = \"%<s\"%s)"
                    .formatted(prefix, column, more))
        .collect(Collectors.joining(", ", "{", "}"));
  }

  private static String cascade(Link link, Option side) {
    return link.is(side)
        ? link.is(Option.ORPHANS) ? ", orphanRemoval = true" : ", cascade = CascadeType.REMOVE"
        : "";
  }

  private static String owningSide(Link link) {
    String order =
        link.is(Option.ORDERED) ? " @OrderColumn(name = \"%s_place\")".formatted(link.name()) : "";
    String list =
        "%s List<%s> %s = new ArrayList<>();".formatted(order, link.target().name(), link.name());
    return switch (link.kind()) {
      case MANY_TO_MANY ->
          "@ManyToMany @JoinTable(name = \"%s\", joinColumns = %s, inverseJoinColumns = %s)%s"
              .formatted(
                  link.name(),
                  joinColumns(link.owner(), "from_", ""),
                  joinColumns(link.target(), link.name() + "_", ""),
                  list);
      case ONE_TO_MANY ->
          "@OneToMany(fetch = FetchType.LAZY%s) @JoinColumns(%s)%s"
              .formatted(
                  cascade(link, Option.CASCADES),
                  joinColumns(link.owner(), link.name() + "_", ""),
                  list);
      default -> link.is(Option.PLAIN_KEY) ? plainKey(link) : toOne(link);
    };
  }

  private static boolean declaresRequired(Link link) {
    return link.is(Option.REQUIRED) && !link.is(Option.REQUIRED_BY_DDL);
  }

  private static String plainKey(Link link) {
    String column = "@Column(nullable = %s) ".formatted(!declaresRequired(link));
    String rule = link.is(Option.RULE_CASCADE) ? "@OnRemove(RemoveAction.CASCADE) " : "";
    return rule
        + link.columns().stream()
            .map(
                name ->
                    column
                        + (name.endsWith("_part") || link.target().key() == KeyKind.TEXT
                            ? "String "
                            : "Long ")
                        + name
                        + ";")
            .collect(Collectors.joining(" "));
  }

  private static String toOne(Link link) {
    String required = declaresRequired(link) ? ", nullable = false" : "";
    String readOnly = ", insertable = false, updatable = false";
    boolean byBasic = link.is(Option.WRITTEN_AS_BASIC);
    return "@%s(fetch = FetchType.%s%s) %s%s %s %s;%s"
        .formatted(
            link.kind() == Kind.ONE_TO_ONE ? "OneToOne" : "ManyToOne",
            link.is(Option.LAZY) ? "LAZY" : "EAGER",
            cascade(link, Option.CASCADES),
            link.is(Option.SHARES_ID)
                ? "@MapsId @JoinColumn(name = \"id\")"
                : "@JoinColumns(%s)"
                    .formatted(
                        joinColumns(
                            link.target(),
                            link.name() + "_",
                            required + (byBasic ? readOnly : ""))),
            link.is(Option.RULE_CASCADE) ? " @OnRemove(RemoveAction.CASCADE)" : "",
            link.target().name(),
            link.name(),
            link.is(Option.MAPPED_TWICE)
                ? " @Column(name = \"%s_id\"%s) Long %sId;"
                    .formatted(link.name(), required + (byBasic ? "" : readOnly), link.name())
                : "");
  }

  private static String inverseSide(Link link) {
    String settings =
        "(mappedBy = \"%s\"%s)".formatted(link.name(), cascade(link, Option.INVERSE_CASCADES));
    return link.kind() == Kind.ONE_TO_ONE
        ? "@OneToOne%s %s %s;".formatted(settings, link.owner().name(), link.inverse())
        : Flavour.current().onCollection(link.owner())
            + "@%s%s List<%s> %s = new ArrayList<>();"
                .formatted(
                    link.isMany() ? "ManyToMany" : "OneToMany",
                    settings,
                    link.owner().name(),
                    link.inverse());
  }
}
