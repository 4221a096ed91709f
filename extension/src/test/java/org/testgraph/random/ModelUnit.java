package org.testgraph.random;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.EntityManager;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.RandomModel.Feature;
import org.testgraph.random.RandomModel.KeyKind;
import org.testgraph.random.RandomModel.Kind;
import org.testgraph.random.RandomModel.Link;
import org.testgraph.random.RandomModel.Option;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/**
 * A random model as a running persistence unit, with ways to reach its rows and objects by number.
 */
final class ModelUnit implements AutoCloseable {
  final RandomModel model;
  final Unit unit;
  private final URLClassLoader loader;
  private final String className;

  ModelUnit(RandomModel model, Path folder) throws Exception {
    this.model = model;
    ModelSource source = new ModelSource(model);
    className = source.className();
    Path file = Files.writeString(folder.resolve(className + ".java"), source.text());
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                messages,
                messages,
                "-proc:none",
                "--release",
                "17",
                "-cp",
                System.getProperty("java.class.path"),
                file.toString());
    assertThat(status).as(messages.toString(StandardCharsets.UTF_8)).isZero();
    URL[] path = {folder.toUri().toURL()};
    try (URLClassLoader unwoven = new URLClassLoader(path, getClass().getClassLoader())) {
      Flavour.current().prepare(unwoven.loadClass(className), folder);
    }
    loader = new URLClassLoader(path, getClass().getClassLoader());
    unit =
        Flavour.current()
            .configure(new Unit(loader.loadClass(className)))
            .then(Migration.of(model).toArray(String[]::new));
    for (EntitySpec type : model.types()) {
      if (type.has(Feature.HISTORY)) {
        String history = type.name() + "_H";
        String time = Engine.isInnoDb() ? "DATETIME(6)" : "TIMESTAMP";
        unit.then(
            "CREATE TABLE %s AS SELECT * FROM %s %s"
                .formatted(
                    history, type.name(), Engine.isInnoDb() ? "WHERE 1 = 0" : "WITH NO DATA"),
            "ALTER TABLE %s ADD t0 %s".formatted(history, time),
            "ALTER TABLE %s ADD t1 %s".formatted(history, time));
      }
    }
  }

  Class<?> javaType(EntitySpec type) {
    return load(type.name());
  }

  private Class<?> load(String name) {
    try {
      return loader.loadClass(className + "$" + name);
    } catch (ClassNotFoundException e) {
      throw new LinkageError(name, e);
    }
  }

  EntitySpec typeOf(Object entity) {
    return model.types().stream()
        .filter(type -> javaType(type).isInstance(entity))
        .findAny()
        .orElseThrow();
  }

  /** A new object with the id of the row of that number. */
  Object withId(EntitySpec type, int row) {
    Object entity = blank(type, row);
    Attributes.set(entity, "id", type.key() == KeyKind.TEXT ? "k" + row : (Object) (long) row);
    return entity;
  }

  Object blank(EntitySpec type, int row) {
    try {
      return load(type.name() + (SeedRows.isSubclass(type, row) ? "Sub" : ""))
          .getConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(type.name(), e);
    }
  }

  /** The managed object of a row, or null if it is hidden. */
  Object find(EntityManager em, EntitySpec type, int row) {
    Object found =
        em.find(
            javaType(type),
            switch (type.key()) {
              case TEXT -> "k" + row;
              case COMPOSITE -> pairId(row);
              default -> (Object) (long) row;
            });
    return Provider.current().unproxy(found);
  }

  private static Object pairId(int row) {
    Customs.PairId id = new Customs.PairId();
    id.id = row;
    id.part = "p";
    return id;
  }

  /** What an association holds, loaded. */
  static List<Object> targets(Object entity, String attribute) {
    Object value = Attributes.get(entity, attribute);
    Stream<?> targets =
        value instanceof Collection<?> many ? many.stream() : Stream.ofNullable(value);
    return targets.<Object>map(Provider.current()::unproxy).toList();
  }

  @SuppressWarnings("unchecked") // every to-many association of these models is a list of entities
  static List<Object> list(Object entity, String attribute) {
    return (List<Object>) Attributes.get(entity, attribute);
  }

  /** The names of a type's associations. */
  List<String> associations(EntitySpec type) {
    return Stream.concat(
            model.linksOf(type).stream().filter(link -> !link.is(Option.PLAIN_KEY)).map(Link::name),
            model.links().stream()
                .filter(link -> link.target().equals(type) && link.is(Option.TWO_WAY))
                .map(Link::inverse))
        .toList();
  }

  /** Every row, after its table's name, with each time that a call has written as "now". */
  List<String> rows() {
    List<String> rows = new ArrayList<>();
    unit.database()
        .dump()
        .forEach(
            (table, all) ->
                all.forEach(
                    row ->
                        rows.add(
                            table.toUpperCase(Locale.ROOT)
                                + ": "
                                + row.replaceAll("(?!2001)\\b\\d{4}-[\\d-]+ [\\d:.]+", "now"))));
    return rows.stream().sorted().toList();
  }

  static List<String> withoutHistory(List<String> rows) {
    return rows.stream().filter(row -> !row.contains("_H: ")).toList();
  }

  /**
   * The rows without their versions and history, which show how many updates it took to get there.
   * It resets the versions.
   */
  List<String> plainRows() {
    for (EntitySpec type : model.types()) {
      if (type.has(Feature.VERSION, Feature.TIMESTAMP)) {
        unit.sql(
            "UPDATE "
                + type.name()
                + " SET version = "
                + (type.has(Feature.VERSION) ? "0" : "'2001-01-01 00:00:00'"));
      }
    }
    return withoutHistory(rows());
  }

  /** The rows that were hidden from the start, with their join rows and elements. */
  List<String> hiddenRows() {
    List<String> rows = new ArrayList<>();
    for (EntitySpec type : model.types().stream().filter(EntitySpec::hides).toList()) {
      String id = type.keyValues(SeedRows.ROWS).get(0);
      rows.addAll(unit.rows("SELECT * FROM " + type.name() + " WHERE id = " + id));
      Stream.concat(
              model.linksOf(type).stream()
                  .filter(link -> link.kind() == Kind.MANY_TO_MANY)
                  .map(Link::name),
              Stream.of(type.name() + "Tags").filter(table -> type.has(Feature.ELEMENTS)))
          .forEach(
              table ->
                  rows.addAll(
                      unit.rows("SELECT * FROM " + table + " WHERE from_id = " + id).stream()
                          .sorted()
                          .toList()));
    }
    return rows;
  }

  /** The names of the rows that the types have, flagged or not. */
  List<String> names(Predicate<EntitySpec> types) {
    return model.types().stream()
        .filter(types)
        .flatMap(type -> unit.rows("SELECT name FROM " + type.name()).stream())
        .toList();
  }

  void rollBackIfActive() {
    if (unit.em().getTransaction().isActive()) {
      unit.em().getTransaction().rollback();
    }
  }

  @Override
  public void close() throws IOException {
    unit.close();
    loader.close();
  }
}
