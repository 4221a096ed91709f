package org.testgraph.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Java in the README, the docs and the demo page is code that the build runs. */
class ShownCodeTest {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  private static List<Path> files(String folder, String ending) {
    try (Stream<Path> paths = Files.walk(ROOT.resolve(folder))) {
      return paths.filter(path -> path.toString().endsWith(ending)).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String bare(String java) {
    return java.replaceAll("(?s)/\\*.*?\\*/", "").replaceAll("//.*", "").replaceAll("\\s", "");
  }

  private static String sources(String... folders) {
    return Stream.of(folders)
        .flatMap(folder -> files(folder, ".java").stream())
        .map(ShownCodeTest::read)
        .map(ShownCodeTest::bare)
        .collect(Collectors.joining());
  }

  private static List<String> matches(String regex, Path file) {
    return Pattern.compile(regex, Pattern.DOTALL)
        .matcher(read(file))
        .results()
        .map((MatchResult match) -> match.group(1))
        .toList();
  }

  private static List<Path> pages() {
    return Stream.concat(Stream.of(ROOT.resolve("README.md")), files("docs", ".md").stream())
        .toList();
  }

  @Test
  void theDocsShowCodeFromTheExampleTheDemoAndTheTests() {
    String sources =
        sources(
            "extension/src/it",
            "extension/src/test",
            "demo-ear/domain/src",
            "demo-ear/ejb/src",
            "arquillian-tests/src");
    assertThat(pages().stream().flatMap(page -> matches("```java(.*?)```", page).stream()))
        .isNotEmpty()
        .allMatch(block -> sources.contains(bare(block)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"arquillian", "quarkus", "wildfly"})
  void aHostsPageShowsTheSetUpOfItsExample(String host) {
    List<String> lines =
        Stream.of(".xml", ".properties")
            .flatMap(ending -> files("extension/src/it/" + host, ending).stream())
            .flatMap(file -> read(file).lines().map(String::strip))
            .toList();
    assertThat(
            matches("```(?:xml|properties)\n(.*?)```", ROOT.resolve("docs/" + host + ".md"))
                .stream()
                .flatMap(String::lines)
                .map(String::strip))
        .isNotEmpty()
        .isSubsetOf(lines);
  }

  @Test
  void theKotlinPageShowsCodeFromItsExample() {
    String sources =
        files("extension/src/it/kotlin", ".kt").stream()
            .map(ShownCodeTest::read)
            .map(ShownCodeTest::bare)
            .collect(Collectors.joining());
    assertThat(matches("```kotlin(.*?)```", ROOT.resolve("docs/kotlin.md")))
        .isNotEmpty()
        .allMatch(block -> sources.contains(bare(block)));
  }

  @Test
  void thePageShowsTheCodeOfItsEjbsAndEntities() {
    String sources = sources("demo-ear/ejb/src", "demo-ear/domain/src");
    assertThat(matches("\"\"\"(.*?)\"\"\"", files("demo-ear/web/src", "Snippets.java").get(0)))
        .isNotEmpty()
        .allMatch(block -> sources.contains(bare(block)));
  }

  @Test
  void theDocsLinkToFilesThatExist() {
    assertThat(
            pages().stream()
                .flatMap(
                    page ->
                        matches("]\\(([^):#]+)[^):]*\\)", page).stream().map(page::resolveSibling)))
        .isNotEmpty()
        .allMatch(Files::exists);
  }

  @Test
  void theDocsLinkToHeadingsThatExist() {
    for (Path page : pages()) {
      for (String link : matches("]\\(([^):#]*#[^)]+)\\)", page)) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        assertThat(matches("(?m)^#+ ([^\n]+)", target))
            .as("%s in %s", link, page.getFileName())
            .map(
                heading ->
                    heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
            .contains(parts[1]);
      }
    }
  }
}
