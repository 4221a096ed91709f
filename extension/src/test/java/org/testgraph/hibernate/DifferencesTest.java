package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** No test is skipped on Hibernate for a reason that the manual does not give. */
class DifferencesTest {
  @Test
  void theManualHasEachReason() throws IOException {
    Path module = Path.of(System.getProperty("basedir"));
    Pattern skip = Pattern.compile("@NotOnHibernate\\(\\s*\"([^\"]+)\"");
    Set<String> reasons = new TreeSet<>();
    try (Stream<Path> files = Files.walk(module.resolve("src/test/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        skip.matcher(Files.readString(file))
            .results()
            .forEach(found -> reasons.add(found.group(1)));
      }
    }
    assertThat(Files.readString(module.resolveSibling("docs/hibernate.md"))).contains(reasons);
    assertThat(reasons).isNotEmpty();
  }
}
