package org.testgraph.internal.arquillian;

import java.util.List;
import org.jboss.arquillian.container.test.api.Testable;
import org.jboss.arquillian.container.test.spi.client.deployment.ApplicationArchiveProcessor;
import org.jboss.arquillian.test.spi.TestClass;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.ArchivePath;
import org.jboss.shrinkwrap.api.Node;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/**
 * Adds the library and CDI to the deployment of a test class that injects {@code @TestGraph} or has
 * {@code @RestoreDatabase}. Without the library the server cannot load the class, and Arquillian
 * reports each of its tests as passed.
 */
public final class ArchiveProcessor implements ApplicationArchiveProcessor {
  private static final System.Logger LOGGER = System.getLogger("org.testgraph");

  @Override
  public void process(Archive<?> archive, TestClass testClass) {
    Class<?> test = testClass.getJavaClass();
    if (!TestClasses.injectsTestGraph(test) && !TestClasses.restoresDatabase(test)) {
      return;
    }
    // Arquillian, too, tells the kinds of archive by their names.
    if (archive.getName().endsWith(".war")) {
      LibraryJars.addIfMissing(archive, "WEB-INF/lib");
      BeanArchives.enableInWar(archive, test.getClassLoader());
    } else if (archive.getName().endsWith(".ear")) {
      LibraryJars.addIfMissing(archive, "lib");
      enableCdiInEar(archive, test);
    } else if (!LibraryJars.isIn(archive)) {
      // A warning is enough, because an embedded container finds the library on the class path.
      LOGGER.log(
          System.Logger.Level.WARNING,
          "%s injects @TestGraph, but TestGraph cannot add itself to %s. A server that lacks it reports the tests as passed without running them. Return a WebArchive or an EnterpriseArchive from the @Deployment method."
              .formatted(test.getName(), archive.getName()));
    }
  }

  /**
   * Enables CDI in the module that has the test's class, and in the WAR whose servlet runs the
   * test.
   */
  private static void enableCdiInEar(Archive<?> ear, Class<?> test) {
    List<WebArchive> wars =
        filesEndingIn(".war", ear).stream()
            .map(path -> ear.getAsType(WebArchive.class, path))
            .toList();
    for (WebArchive war : wars) {
      if (wars.size() == 1 || Testable.isArchiveToTest(war)) {
        BeanArchives.enableInWar(war, test.getClassLoader());
      }
    }
    for (ArchivePath path : filesEndingIn(".jar", ear)) {
      if (ArchiveSearch.hasClass(ear.get(path), test.getName())) {
        BeanArchives.enableInJar(ear.getAsType(JavaArchive.class, path), test.getClassLoader());
      }
    }
  }

  private static List<ArchivePath> filesEndingIn(String ending, Archive<?> archive) {
    return archive.getContent(path -> path.get().endsWith(ending)).values().stream()
        .filter(node -> node.getAsset() != null)
        .map(Node::getPath)
        .toList();
  }
}
