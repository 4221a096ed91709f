package org.testgraph.internal.cdi.server;

import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.testgraph.internal.XmlFiles;
import org.testgraph.internal.cdi.module.Locations;
import org.testgraph.internal.model.support.Log;
import org.testgraph.internal.transaction.WildFly;

/** The {@code persistence-context-ref} entries of a module's deployment descriptors. */
final class ReferenceEntries {
  private static final String ENTRY = "persistence-context-ref";

  /**
   * One entry of a descriptor. {@code owners} has the names of the EJB that declares the entry, and
   * of the classes that the entry is injected into.
   */
  private record Entry(List<String> owners, ContextReference reference) {}

  private final Map<String, List<Entry>> byArchive = new ConcurrentHashMap<>();

  List<ContextReference> of(Class<?> type) {
    return byArchive.computeIfAbsent(Locations.of(type), ReferenceEntries::read).stream()
        .filter(e -> e.owners.contains(type.getName()) || e.owners.contains(type.getSimpleName()))
        .map(Entry::reference)
        .toList();
  }

  private static List<Entry> read(String archive) {
    String war = archive.replaceFirst("(?<=/WEB-INF)/.*", "");
    List<Entry> entries = new ArrayList<>();
    for (String file :
        war.equals(archive)
            ? List.of(archive + "/META-INF/ejb-jar.xml")
            : List.of(war + "/ejb-jar.xml", war + "/web.xml")) {
      try {
        Optional<URL> url = Locations.find(file);
        if (url.isPresent()) {
          XmlFiles.read(url.get(), xml -> read(xml, entries));
        }
      } catch (IOException | XMLStreamException e) {
        // The server has accepted the file, so a failure to read it must not fail the deployment.
        Log.warn("Cannot read the persistence contexts in " + file, e);
      }
    }
    return entries;
  }

  private static void read(XMLStreamReader xml, List<Entry> entries) throws XMLStreamException {
    List<String> ejb = new ArrayList<>();
    while (xml.hasNext()) {
      xml.next();
      if (xml.isStartElement()) {
        switch (xml.getLocalName()) {
          case "session", "message-driven", "interceptor" -> ejb.clear();
          case "ejb-name", "ejb-class" -> ejb.add(xml.getElementText().strip());
          case ENTRY -> entries.add(readEntry(xml, new ArrayList<>(ejb)));
          default -> {}
        }
      }
    }
  }

  /**
   * Reads one entry. Its synchronization type counts only on WildFly, because GlassFish and Payara
   * ignore that element.
   */
  private static Entry readEntry(XMLStreamReader xml, List<String> owners)
      throws XMLStreamException {
    Map<String, String> values = new HashMap<>();
    for (xml.next(); !(xml.isEndElement() && xml.getLocalName().equals(ENTRY)); xml.next()) {
      if (xml.isStartElement()) {
        switch (xml.getLocalName()) {
          case "injection-target-class" -> owners.add(xml.getElementText().strip());
          case "injection-target", "persistence-property" -> {}
          default -> values.put(xml.getLocalName(), xml.getElementText().strip());
        }
      }
    }
    return new Entry(
        owners,
        new ContextReference(
            values.getOrDefault("persistence-context-ref-name", ""),
            values.getOrDefault("persistence-unit-name", ""),
            "Extended".equals(values.get("persistence-context-type")),
            WildFly.isPresent()
                && "Unsynchronized".equals(values.get("persistence-context-synchronization"))));
  }
}
