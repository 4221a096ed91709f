package org.testgraph.internal.eclipselink.mapping;

import jakarta.persistence.spi.PersistenceUnitInfo;
import java.io.IOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.XmlFiles;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;

/**
 * Tells whether a to-one association says {@code optional=false}. EclipseLink also reports an
 * association in {@code orm.xml} as required if it says nothing, although the default is optional.
 * So this class reads the files.
 */
final class OptionalInXml {
  private static final Set<String> CLASSES = Set.of("entity", "mapped-superclass", "embeddable");
  private static final Set<String> TO_ONE = Set.of("many-to-one", "one-to-one");

  /** For each {@code class#attribute} that a file maps, whether it is required. */
  private final Map<String, Boolean> inFiles = new HashMap<>();

  OptionalInXml(@Nullable PersistenceUnitInfo unit) {
    if (unit == null) {
      return;
    }
    List<String> files =
        new ArrayList<>(List.of("META-INF/orm.xml", "META-INF/eclipselink-orm.xml"));
    files.addAll(unit.getMappingFileNames());
    for (String file : files) {
      try {
        for (URL url : Collections.list(unit.getClassLoader().getResources(file))) {
          XmlFiles.read(url, this::read);
        }
      } catch (IOException | XMLStreamException e) {
        throw new GraphException(
            "The mapping file %s cannot be read (%s). Correct the file."
                .formatted(file, e.getMessage()));
      }
    }
  }

  private void read(XMLStreamReader xml) throws XMLStreamException {
    String prefix = "";
    String owner = "";
    while (xml.hasNext()) {
      if (xml.next() != XMLStreamReader.START_ELEMENT) {
        continue;
      }
      if (xml.getLocalName().equals("package")) {
        prefix = xml.getElementText().strip() + ".";
      } else if (CLASSES.contains(xml.getLocalName())) {
        String name = xml.getAttributeValue(null, "class");
        owner = name.contains(".") ? name : prefix + name;
      } else if (TO_ONE.contains(xml.getLocalName())) {
        String optional = xml.getAttributeValue(null, "optional");
        inFiles.put(
            owner + "#" + xml.getAttributeValue(null, "name"),
            "false".equals(optional) || "0".equals(optional));
      }
    }
  }

  boolean isRequired(MappedAttribute attribute) {
    if (attribute.mapping().isOptional()) {
      return false;
    }
    for (Class<?> type = attribute.declaring(); type != null; type = type.getSuperclass()) {
      Boolean required = inFiles.get(type.getName() + "#" + attribute.mapping().getAttributeName());
      if (required != null) {
        return required;
      }
    }
    return attribute.annotations().hasToOneAnnotation();
  }
}
