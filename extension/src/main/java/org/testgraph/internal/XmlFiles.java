package org.testgraph.internal;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLConnection;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads an application's descriptors with the JDK's own parser. */
public final class XmlFiles {
  private XmlFiles() {}

  /** Reads the wanted parts of a document. */
  @FunctionalInterface
  public interface Parser {
    void parse(XMLStreamReader xml) throws XMLStreamException;
  }

  public static void read(URL file, Parser parser) throws IOException, XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    URLConnection connection = file.openConnection();
    connection.setUseCaches(
        false); // a cached jar would stay open after the application is undeployed
    try (InputStream in = connection.getInputStream()) {
      parser.parse(factory.createXMLStreamReader(in));
    }
  }
}
