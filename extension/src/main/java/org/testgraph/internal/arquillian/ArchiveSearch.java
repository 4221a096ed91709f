package org.testgraph.internal.arquillian;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.Node;
import org.jboss.shrinkwrap.api.asset.ArchiveAsset;
import org.jboss.shrinkwrap.api.asset.Asset;

/** Looks for a class in an archive and in its nested archives, whatever their file names. */
final class ArchiveSearch {
  private ArchiveSearch() {}

  static boolean hasClass(Archive<?> archive, String className) {
    return archive.getContent().values().stream().anyMatch(node -> hasClass(node, className));
  }

  static boolean hasClass(Node node, String className) {
    Asset asset = node.getAsset();
    String path = node.getPath().get();
    String wanted = "/" + className.replace('.', '/') + ".class";
    if (asset == null || path.endsWith(".class")) {
      return path.endsWith(wanted);
    }
    if (asset instanceof ArchiveAsset nested) {
      return hasClass(nested.getArchive(), className);
    }
    try (InputStream content = asset.openStream()) {
      return content != null && isZipWith(content, wanted);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot read %s to see whether it has %s. Mend that file, or take it out of the deployment."
              .formatted(path, className),
          e);
    }
  }

  /**
   * Whether the content is a zip file with the wanted entry. Other content simply has no entries.
   * ISO 8859-1 can decode any entry's name.
   */
  private static boolean isZipWith(InputStream content, String wanted) throws IOException {
    ZipInputStream zip = new ZipInputStream(content, StandardCharsets.ISO_8859_1);
    for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
      String path = "/" + entry.getName();
      if (path.endsWith(".class") ? path.endsWith(wanted) : isZipWith(zip, wanted)) {
        return true;
      }
    }
    return false;
  }
}
