package org.testgraph.testing;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.spi.ClassTransformer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Copies the test classes, weaving each model with the provider's transformer as a server does. */
public final class Weaver {

  /**
   * A test in form, so that it has the very class path, and so the provider, that the tests get.
   */
  @Test
  public void weaveTheModels() throws Exception {
    Path from = Path.of(Weaver.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path to = Path.of(System.getProperty("woven.classes"));
    if (Files.exists(to)) {
      for (Path stale : files(to)) {
        Files.delete(stale);
      }
    }
    List<Class<?>> models = new ArrayList<>();
    for (Path file : files(from)) {
      String name = from.relativize(file).toString().replace(File.separatorChar, '/');
      Files.createDirectories(to.resolve(name).getParent());
      Files.copy(file, to.resolve(name), StandardCopyOption.REPLACE_EXISTING);
      // The CDI tests take their units from persistence.xml files, which turn weaving off.
      if (name.matches(
              "org/testgraph/(?!cdi/|internal/|testing/|hibernate/|random/)[a-z]+/\\w+\\.class")
          && !Provider.isHibernate()) {
        models.add(
            Class.forName(
                name.replace(".class", "").replace('/', '.'),
                false,
                Weaver.class.getClassLoader()));
      }
    }
    assertThat(files(to)).isNotEmpty();
    Provider.current().prepare(to, models);
  }

  /** Weaves the class files of a model, which lie under {@code root}. */
  public static void weave(Class<?> model, Path root) throws Exception {
    List<ClassTransformer> transformers = new ArrayList<>();
    Factories.create(model, Map.of("eclipselink.weaving", "true"), transformers::add).close();
    for (Class<?> type : model.getDeclaredClasses()) {
      String name = type.getName().replace('.', '/');
      Path file = root.resolve(name + ".class");
      byte[] woven =
          transformers
              .get(0)
              .transform(model.getClassLoader(), name, null, null, Files.readAllBytes(file));
      if (woven != null) {
        Files.write(file, woven);
      }
    }
  }

  private static List<Path> files(Path root) throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      return paths.filter(Files::isRegularFile).toList();
    }
  }
}
