package org.testgraph.container;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;
import org.testgraph.demo.server.LoopbackDomain;

/** Confines the unpacked server to loopback and free ports, before Arquillian first starts it. */
public class ServerSetUp implements LauncherSessionListener {
  /** The server lives for minutes, too short for the optimizing compiler to pay off. */
  private static final String SHORT_LIVED = "-XX:TieredStopAtLevel=1";

  @Override
  public void launcherSessionOpened(LauncherSession session) {
    String home = System.getProperty("server.home");
    if (home == null || System.getProperty("server.httpPort") != null) {
      return;
    }
    if (Archives.isFor("wildfly")) {
      setUpWildFly(home);
    } else {
      setUpGlassFish(home);
    }
  }

  /** The stock {@code standalone.xml} has no cluster, and calls nobody. */
  private static void setUpWildFly(String home) {
    try (ServerSocket http = freePort();
        ServerSocket https = freePort();
        ServerSocket admin = freePort()) {
      // The databases that outlive a deployment are the server's H2, which is otherwise hidden.
      Path file = Path.of(home, "standalone/configuration/standalone.xml");
      String first = "<spec-descriptor-property-replacement>";
      Files.writeString(
          file,
          Files.readString(file)
              .replace(
                  first,
                  "<global-modules><module name=\"com.h2database.h2\"/></global-modules>" + first));
      System.setProperty("server.httpPort", Integer.toString(http.getLocalPort()));
      System.setProperty("server.adminPort", Integer.toString(admin.getLocalPort()));
      System.setProperty("arq.container.wildfly.default", "true");
      Map.of(
              "jbossHome",
              home,
              "managementAddress",
              LoopbackDomain.HOST,
              "managementPort",
              Integer.toString(admin.getLocalPort()),
              "startupTimeoutInSeconds",
              "180",
              "outputToConsole",
              "false",
              "javaVmArguments",
              String.join(
                  " ",
                  SHORT_LIVED,
                  "-Xms1g",
                  "-XX:MetaspaceSize=512m",
                  "-XX:+UseSerialGC",
                  "-Djboss.bind.address=" + LoopbackDomain.HOST,
                  "-Djboss.bind.address.management=" + LoopbackDomain.HOST,
                  "-Djboss.http.port=" + http.getLocalPort(),
                  "-Djboss.https.port=" + https.getLocalPort(),
                  "-Djboss.management.http.port=" + admin.getLocalPort()))
          .forEach(
              (name, value) ->
                  System.setProperty("arq.container.wildfly.configuration." + name, value));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ServerSocket freePort() throws IOException {
    return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  }

  private static void setUpGlassFish(String home) {
    System.setProperty("glassfish.home", home);
    Path file = Path.of(home, "glassfish/domains/domain1/config/domain.xml");
    try {
      // GlassFish's default data source needs a database server. The timers' pool is embedded.
      String stock =
          Files.readString(file)
              .replace("pool-name=\"DerbyPool\"", "pool-name=\"__TimerPool\"")
              .replace(
                  "</java-config>", "<jvm-options>" + SHORT_LIVED + "</jvm-options></java-config>");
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
      System.setProperty("server.httpPort", System.getProperty("glassfish.httpPort"));
      System.setProperty("server.adminPort", System.getProperty("glassfish.adminPort"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
