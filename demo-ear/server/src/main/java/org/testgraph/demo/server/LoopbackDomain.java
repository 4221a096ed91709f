package org.testgraph.demo.server;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/**
 * Rewrites a stock {@code domain.xml} of GlassFish or Payara, which listens on every interface.
 * Each listener gets loopback and a free port; JMX, clustering and phone-home are turned off.
 */
public final class LoopbackDomain {
  public static final String HOST = "127.0.0.1";

  /** GlassFish 7 now and then deadlocks when it starts its services in parallel. */
  static final String SERIAL_START = "-Dorg.glassfish.startupThreadPolicy=USE_NO_THREADS";

  private final Document xml;
  private final Set<Integer> ports = new HashSet<>();

  public LoopbackDomain(InputStream stock) throws IOException {
    try {
      xml = DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(stock);
    } catch (ParserConfigurationException | SAXException e) {
      throw new IOException("The server's domain.xml cannot be read", e);
    }
    boolean payara = !all("hazelcast-runtime-configuration").isEmpty();
    for (Element config : all("config")) {
      Element jms = child(config, "jms-service");
      jms.setAttribute("default-jms-host", "default_JMS_host");
      jms.setAttribute("type", "EMBEDDED");
      Element host = child(jms, "jms-host");
      host.setAttribute("name", "default_JMS_host");
      host.setAttribute("lazy-init", "true");
      confine(host, "host");
      child(config, "java-config")
          .appendChild(xml.createElement("jvm-options"))
          .setTextContent(SERIAL_START);
      if (payara) {
        child(config, "hazelcast-config-specific-configuration").setAttribute("enabled", "false");
        child(config, "phone-home-runtime-configuration").setAttribute("enabled", "false");
      }
    }
    for (String listener : List.of("network-listener", "iiop-listener", "jmx-connector")) {
      for (Element element : all(listener)) {
        confine(element, "address");
      }
    }
    all("jmx-connector").forEach(jmx -> jmx.setAttribute("enabled", "false"));
    all("property")
        .forEach(
            property ->
                property.setAttribute(
                    "value", property.getAttribute("value").replace(";AUTO_SERVER=TRUE", "")));
  }

  /** The port of the named network listener. */
  public int port(String listener) {
    return all("network-listener").stream()
        .filter(element -> element.getAttribute("name").equals(listener))
        .mapToInt(element -> Integer.parseInt(element.getAttribute("port")))
        .findFirst()
        .orElseThrow();
  }

  public void write(Path file) throws IOException {
    try {
      TransformerFactory.newDefaultInstance()
          .newTransformer()
          .transform(new DOMSource(xml), new StreamResult(file.toFile()));
    } catch (TransformerException e) {
      throw new IOException(file + " cannot be written", e);
    }
  }

  private void confine(Element listener, String addressAttribute) throws IOException {
    listener.setAttribute(addressAttribute, HOST);
    int port;
    do {
      try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        port = free.getLocalPort();
      }
    } while (!ports.add(port));
    listener.setAttribute("port", Integer.toString(port));
  }

  private List<Element> all(String name) {
    NodeList nodes = xml.getElementsByTagName(name);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }

  private Element child(Element parent, String name) {
    NodeList nodes = parent.getElementsByTagName(name);
    return (Element)
        (nodes.getLength() > 0 ? nodes.item(0) : parent.appendChild(xml.createElement(name)));
  }
}
