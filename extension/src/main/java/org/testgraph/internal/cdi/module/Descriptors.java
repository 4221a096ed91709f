package org.testgraph.internal.cdi.module;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.testgraph.GraphException;
import org.testgraph.internal.XmlFiles;

/** Reads an application's {@code persistence.xml} files, once for each class loader. */
public final class Descriptors {
  private static final String PATH = "META-INF/persistence.xml";

  private final Map<ClassLoader, List<DeclaredUnit>> read = new WeakHashMap<>();

  /** The units that a class loader sees, in the order of its class path. */
  public synchronized List<DeclaredUnit> visibleTo(ClassLoader loader) {
    return read.computeIfAbsent(loader, Descriptors::read);
  }

  /**
   * A class loader through which a provider finds this very unit. If two descriptors declared the
   * unit's name, EclipseLink might open either of them.
   */
  public ClassLoader showing(DeclaredUnit unit, ClassLoader loader) {
    if (visibleTo(loader).stream().filter(each -> each.name().equals(unit.name())).count() < 2) {
      return loader;
    }
    return new ClassLoader(loader) {
      @Override
      public Enumeration<URL> getResources(String name) throws IOException {
        List<URL> found = Collections.list(loader.getResources(name));
        found.removeIf(url -> name.equals(PATH) && !Locations.of(url, PATH).equals(unit.archive()));
        return Collections.enumeration(found);
      }
    };
  }

  private static List<DeclaredUnit> read(ClassLoader loader) {
    List<DeclaredUnit> units = new ArrayList<>();
    try {
      for (URL descriptor : Collections.list(loader.getResources(PATH))) {
        XmlFiles.read(descriptor, xml -> readUnits(xml, Locations.of(descriptor, PATH), units));
      }
    } catch (IOException | XMLStreamException e) {
      throw new GraphException(
          "a META-INF/persistence.xml cannot be read (" + e.getMessage() + "). Correct the file.");
    }
    return units.stream().distinct().toList();
  }

  private static void readUnits(XMLStreamReader xml, String archive, List<DeclaredUnit> units)
      throws XMLStreamException {
    while (xml.hasNext()) {
      xml.next();
      if (xml.isStartElement() && isUnit(xml)) {
        String name = attribute(xml, "name");
        boolean resourceLocal = attribute(xml, "transaction-type").equals("RESOURCE_LOCAL");
        units.add(new DeclaredUnit(name, archive, resourceLocal, readProperties(xml)));
      }
    }
  }

  private static Map<String, String> readProperties(XMLStreamReader xml) throws XMLStreamException {
    Map<String, String> properties = new HashMap<>();
    for (xml.next(); !(xml.isEndElement() && isUnit(xml)); xml.next()) {
      if (xml.isStartElement()) {
        switch (xml.getLocalName()) {
          case "jta-data-source" ->
              properties.put(DeclaredUnit.JTA_DATA_SOURCE, xml.getElementText().strip());
          case "non-jta-data-source" ->
              properties.put(DeclaredUnit.NON_JTA_DATA_SOURCE, xml.getElementText().strip());
          case "property" -> properties.put(attribute(xml, "name"), attribute(xml, "value"));
          default -> {}
        }
      }
    }
    properties.values().removeIf(String::isEmpty);
    return Map.copyOf(properties);
  }

  private static boolean isUnit(XMLStreamReader xml) {
    return xml.getLocalName().equals("persistence-unit");
  }

  private static String attribute(XMLStreamReader xml, String name) {
    return requireNonNullElse(xml.getAttributeValue(null, name), "");
  }
}
