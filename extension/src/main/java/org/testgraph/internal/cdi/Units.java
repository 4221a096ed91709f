package org.testgraph.internal.cdi;

import java.io.IOException;
import java.net.URL;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.testgraph.GraphException;
import org.testgraph.internal.XmlFiles;

/** Reads which persistence units an application declares. */
final class Units {
  private Units() {}

  /** A unit, and whether its descriptor says outright that it does not use JTA. */
  record Unit(String name, boolean resourceLocal) {}

  static ClassLoader contextLoader() {
    return Objects.requireNonNullElse(
        Thread.currentThread().getContextClassLoader(), Units.class.getClassLoader());
  }

  static List<Unit> visibleTo(ClassLoader loader) {
    Map<String, Unit> units = new TreeMap<>();
    try {
      for (ClassLoader each : List.of(loader, contextLoader())) {
        for (URL descriptor : Collections.list(each.getResources("META-INF/persistence.xml"))) {
          XmlFiles.read(descriptor, xml -> read(xml, units));
        }
      }
    } catch (IOException | XMLStreamException e) {
      throw new GraphException(
          "a META-INF/persistence.xml cannot be read (" + e.getMessage() + "). Correct the file.");
    }
    return List.copyOf(units.values());
  }

  private static void read(XMLStreamReader xml, Map<String, Unit> units) throws XMLStreamException {
    while (xml.hasNext()) {
      if (xml.next() == XMLStreamReader.START_ELEMENT
          && xml.getLocalName().equals("persistence-unit")) {
        String name = Objects.requireNonNullElse(xml.getAttributeValue(null, "name"), "");
        units.putIfAbsent(
            name,
            new Unit(
                name, "RESOURCE_LOCAL".equals(xml.getAttributeValue(null, "transaction-type"))));
      }
    }
  }

  /** The unit with the given name, or the only one if the name is empty. */
  static Unit choose(String name, List<Unit> units) {
    List<String> names = units.stream().map(Unit::name).toList();
    if (units.isEmpty()) {
      throw new GraphException(
          "there is no persistence unit and no EntityManager producer. Add a"
              + " META-INF/persistence.xml, or a producer qualified with @TestGraph.");
    }
    if (name.isEmpty() && units.size() > 1) {
      throw new GraphException(
          "there are several persistence units, %s. Choose one with @TestGraph(unitName = \"%s\"), or add an EntityManager producer qualified with @TestGraph."
              .formatted(names, names.get(0)));
    }
    if (!name.isEmpty() && !names.contains(name)) {
      throw new GraphException(
          "there is no persistence unit named '%s'. Use one of %s, or add an EntityManager producer with the same qualifier."
              .formatted(name, names));
    }
    return units.get(name.isEmpty() ? 0 : names.indexOf(name));
  }
}
