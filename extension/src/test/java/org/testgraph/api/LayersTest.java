package org.testgraph.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Step.NewRow;
import org.testgraph.internal.store.Step.OldRow;
import org.testgraph.testing.Calls;

/** Control goes one way: call, planner, provider. This reads which classes name which. */
class LayersTest {
  private static final String PLANNERS =
      "org/testgraph/internal/(persist|remove|merge|create|fixture|plan)/.*";
  private static final String PROVIDER =
      "org/(testgraph/internal/(eclipselink|hibernate)|eclipse/persistence|hibernate)/.*";
  private static final Pattern CLASS_NAME =
      Pattern.compile("org/(testgraph|eclipse|hibernate)/[\\w/$]+");

  static Stream<Arguments> rules() {
    return Stream.of(
        arguments("eclipselink", PLANNERS + "|org/(testgraph/internal/)?hibernate/.*"),
        arguments("hibernate", PLANNERS + "|org/(testgraph/internal/eclipselink|eclipse)/.*"),
        arguments("spring", PLANNERS + "|" + PROVIDER + "|org/testgraph/internal/cdi/.*"),
        arguments("check", PROVIDER),
        arguments("snapshot", PLANNERS + "|" + PROVIDER),
        arguments("attribute", PLANNERS + "|" + PROVIDER),
        arguments("sql", PLANNERS + "|" + PROVIDER),
        arguments("store", PLANNERS + "|" + PROVIDER + "|org/testgraph/internal/sql/.*"),
        arguments("model", "org/testgraph/internal/(?!model/).*|" + PROVIDER));
  }

  /** The classes that the class files in a package, and below it, name. */
  private static Set<String> namedIn(Class<?> beside, String folder) throws Exception {
    Path root = Path.of(beside.getProtectionDomain().getCodeSource().getLocation().toURI());
    Set<String> names = new TreeSet<>();
    try (Stream<Path> files = Files.walk(root.resolve("org/testgraph/" + folder))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
        String bytes = Files.readString(file, StandardCharsets.ISO_8859_1);
        CLASS_NAME.matcher(bytes).results().forEach(name -> names.add(name.group()));
      }
    }
    assertThat(names).isNotEmpty();
    return names;
  }

  @ParameterizedTest
  @MethodSource("rules")
  void aLowerLayerKnowsNoHigherOne(String layer, String forbidden) throws Exception {
    assertThat(namedIn(EntityPersister.class, "internal/" + layer))
        .noneMatch(name -> name.matches(forbidden));
  }

  @ParameterizedTest
  @ValueSource(strings = {"persist", "remove", "merge", "create", "fixture", "plan"})
  void aPlannerKnowsNeitherSqlNorAProvider(String planner) throws Exception {
    assertThat(namedIn(EntityPersister.class, "internal/" + planner))
        .noneMatch(name -> name.matches(PROVIDER + "|org/testgraph/internal/sql/.*"));
  }

  @Test
  void justAHostNamesAHost() throws Exception {
    String host = "org/testgraph/internal/(spring|quarkus|cdi|arquillian|junit)/.*";
    assertThat(Calls.all())
        .filteredOn(
            call ->
                call.owner().matches(host) && call.caller().startsWith("org/testgraph/internal/"))
        .isNotEmpty()
        .allMatch(call -> call.caller().matches(host));
  }

  /** Most applications have no Spring, and neither have these tests. */
  @Test
  void onlyOnePackageKnowsSpring() throws Exception {
    assertThat(Calls.all())
        .filteredOn(call -> (call.owner() + call.descriptor()).contains("org/springframework/"))
        .isNotEmpty()
        .allMatch(call -> call.caller().startsWith("org/testgraph/internal/spring/"));
    assertThat(getClass().getResource("/org/springframework/core/Ordered.class")).isNull();
  }

  /**
   * Another provider ignores an annotation that is not on its class path, and Hibernate Validator
   * works with any.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "check",
        "create",
        "mappings",
        "merge",
        "persist",
        "property",
        "remove",
        "schema",
        "snapshot"
      })
  @DisabledIfSystemProperty(
      named = "test.weaving",
      matches = "true",
      disabledReason = "woven entities name their provider")
  void theTestsForEveryProviderNameNone(String tests) throws Exception {
    assertThat(namedIn(LayersTest.class, tests))
        .noneMatch(
            name -> name.matches(PROVIDER) && !name.matches(".*/(annotations|validator)/.*"));
  }

  @Test
  void aStepHoldsNoCallback() {
    Stream<Class<?>> records =
        Stream.concat(
            Stream.of(Step.class.getPermittedSubclasses()), Stream.of(NewRow.class, OldRow.class));
    assertThat(records.flatMap(type -> Stream.of(type.getRecordComponents())))
        .isNotEmpty()
        .noneMatch(
            each ->
                each.getGenericType()
                    .getTypeName()
                    .matches(".*(java\\.util\\.function|Runnable).*"));
  }
}
