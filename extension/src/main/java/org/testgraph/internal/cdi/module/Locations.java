package org.testgraph.internal.cdi.module;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * Names the jar or folder that a class or a resource was loaded from, so that two locations can be
 * compared as text.
 */
public final class Locations {
  private static final String FILE = "file:";
  private static final String VIRTUAL = "vfs:";

  private static final ClassValue<String> OF_CLASS =
      new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
          String path = type.getName().replace('.', '/') + ".class";
          URL file = type.getResource("/" + path);
          return file == null ? "" : of(file, path);
        }
      };

  private Locations() {}

  /** The archive that has the class, or an empty text for a class that has no file. */
  public static String of(Class<?> type) {
    return OF_CLASS.get(type);
  }

  /** The archive in which the resource has the given path. */
  public static String of(URL resource, String path) {
    String text = decode(resource.toString());
    String archive = text.endsWith(path) ? text.substring(0, text.length() - path.length()) : text;
    archive = archive.replaceFirst("^jar:", "").replaceFirst("!?/$", "");
    if (!archive.startsWith(FILE)) {
      return archive;
    }
    try {
      File file = new File(archive.substring(FILE.length())).getCanonicalFile();
      return file.getPath().replace(File.separatorChar, '/');
    } catch (IOException noSuchPath) {
      return archive;
    }
  }

  /**
   * Finds a file in a module. GlassFish unpacks each module, and WildFly has a virtual file system.
   */
  public static Optional<URL> find(String location) throws IOException {
    if (!location.startsWith(VIRTUAL)) {
      File file = new File(location);
      return file.isFile() ? Optional.of(file.toURI().toURL()) : Optional.empty();
    }
    try {
      URL url = new URI("vfs", null, location.substring(VIRTUAL.length()), null).toURL();
      return url.openConnection().getContentLength() > 0 ? Optional.of(url) : Optional.empty();
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
  }

  /**
   * Whether two locations are surely different archives. Only real files can show that, because a
   * virtual file system may have several names for one archive.
   */
  static boolean areKnownToDiffer(String one, String other) {
    return !one.equals(other) && new File(one).exists() && new File(other).exists();
  }

  private static String decode(String url) {
    try {
      return URLDecoder.decode(url.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException neverEncoded) {
      return url;
    }
  }
}
