package org.testgraph.container;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;
import org.testgraph.demo.server.LoopbackDomain;

/** Confines the unpacked server to loopback and free ports, before Arquillian first starts it. */
public class ServerSetUp implements LauncherSessionListener {

  @Override
  public void launcherSessionOpened(LauncherSession session) {
    String home = System.getProperty("glassfish.home");
    if (home == null || System.getProperty("glassfish.adminPort") != null) {
      return;
    }
    Path file = Path.of(home, "glassfish/domains/domain1/config/domain.xml");
    try {
      // GlassFish's default data source needs a database server. The timers' pool is embedded.
      String stock =
          Files.readString(file)
              .replace("pool-name=\"DerbyPool\"", "pool-name=\"__TimerPool\"")
              // The server lives for minutes, too short for the optimizing compiler to pay off.
              .replace(
                  "</java-config>",
                  "<jvm-options>-XX:TieredStopAtLevel=1</jvm-options></java-config>");
      LoopbackDomain domain =
          new LoopbackDomain(new ByteArrayInputStream(stock.getBytes(StandardCharsets.UTF_8)));
      domain.write(file);
      System.setProperty("glassfish.adminHost", LoopbackDomain.HOST);
      Map.of(
              "httpPort",
              "http-listener-1",
              "httpsPort",
              "http-listener-2",
              "adminPort",
              "admin-listener")
          .forEach(
              (property, listener) ->
                  System.setProperty(
                      "glassfish." + property, Integer.toString(domain.port(listener))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
