package org.testgraph.internal.arquillian;

import java.io.File;
import java.net.URISyntaxException;
import java.security.CodeSource;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.ArchiveAsset;
import org.jboss.shrinkwrap.api.asset.Asset;
import org.jboss.shrinkwrap.api.asset.FileAsset;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jboss.shrinkwrap.api.importer.ExplodedImporter;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.jspecify.annotations.Nullable;

/** Copies this library from the class path of the tests into a deployment. */
final class LibraryJars {
  /**
   * A class that only a whole copy of the library has. A user might add the public classes singly.
   */
  private static final String MARKER = "org.testgraph.internal.cdi.TestGraphExtension";

  /**
   * A class of RgxGen, which must be added if the library is a folder of classes. In the jar,
   * RgxGen is shaded in, and the shading also rewrites this name.
   */
  private static final String RGXGEN = "com.github.curiousoddman.rgxgen.RgxGen";

  private LibraryJars() {}

  static boolean isIn(Archive<?> archive) {
    return ArchiveSearch.hasClass(archive, MARKER);
  }

  static void addIfMissing(Archive<?> archive, String folder) {
    if (isIn(archive)) {
      return;
    }
    add(archive, folder + "/testgraph", LibraryJars.class);
    try {
      Class<?> rgxgen = Class.forName(RGXGEN, false, LibraryJars.class.getClassLoader());
      if (!ArchiveSearch.hasClass(archive, RGXGEN)) {
        add(archive, folder + "/rgxgen", rgxgen);
      }
    } catch (ClassNotFoundException notOnTheClassPath) {
      // Only a value for @Pattern needs RgxGen, and making that value then fails in the server as
      // it would on the client.
    }
  }

  private static void add(Archive<?> archive, String name, Class<?> member) {
    String path = name + ".jar";
    for (int number = 2; archive.contains(path); number++) {
      path = name + "-" + number + ".jar";
    }
    archive.add(jarOf(locationOf(member)), path);
  }

  private static Asset jarOf(File location) {
    if (!location.isDirectory()) {
      return new FileAsset(location);
    }
    ExplodedImporter folder = ShrinkWrap.create(ExplodedImporter.class).importDirectory(location);
    return new ArchiveAsset(folder.as(JavaArchive.class), ZipExporter.class);
  }

  private static File locationOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    if (source == null || source.getLocation() == null) {
      throw notAFile(type, null);
    }
    try {
      return new File(source.getLocation().toURI());
    } catch (URISyntaxException | IllegalArgumentException e) {
      throw notAFile(type, e);
    }
  }

  private static IllegalStateException notAFile(Class<?> type, @Nullable Exception cause) {
    return new IllegalStateException(
        "Cannot add TestGraph to the deployment: %s was not loaded from a jar or a folder. Add the testgraph jar in the @Deployment method."
            .formatted(type.getName()),
        cause);
  }
}
