package org.testgraph.demo.server;

import java.io.IOException;
import java.io.InputStream;
import java.net.BindException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipFile;

/** Runs the demo EAR on embedded GlassFish until Ctrl-C. */
public final class DemoServer {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private static volatile boolean stopping;

  private DemoServer() {}

  /** Takes the embedded GlassFish jar, the EAR and the port. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path jar = Path.of(arguments[0]).toAbsolutePath();
    int port = freePort(arguments[2]);
    Path folder = Files.createDirectories(jar.resolveSibling("demo-" + port));
    Path log = folder.resolve("server.log");
    try (ZipFile zip = new ZipFile(jar.toFile());
        InputStream stock = zip.getInputStream(zip.getEntry("org/glassfish/embed/domain.xml"))) {
      new LoopbackDomain(stock).write(folder.resolve("domain.xml"));
    }
    System.out.println("Starting the demo. The server's log is " + log);
    Process server =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.io.tmpdir=" + folder,
                LoopbackDomain.SERIAL_START,
                "-jar",
                jar.toString(),
                "--domainConfigFile=" + folder.resolve("domain.xml"),
                "--port=" + port,
                Path.of(arguments[1]).toAbsolutePath().normalize().toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server)));
    URI address = URI.create("http://" + LoopbackDomain.HOST + ":" + port + "/demo/");
    if (awaitPage(server, address)) {
      System.out.println("\nThe demo is ready at " + address + "\nPress Ctrl-C to stop it.\n");
      server.waitFor();
    }
    Thread.sleep(500); // Ctrl-C reaches the server too, perhaps before this process's hook starts
    if (stopping) {
      Thread.currentThread().join(); // so that Maven does not go on with the build while it exits
    }
    throw new IllegalStateException("The demo's server failed. See " + log);
  }

  private static int freePort(String text) throws IOException {
    int port = text.matches("\\d{1,5}") ? Integer.parseInt(text) : 0;
    if (port < 1 || port > 65_535) {
      throw new IllegalArgumentException(
          "-Ddemo.port is '" + text + "'. Give a number from 1 to 65535.");
    }
    try (ServerSocket socket =
        new ServerSocket(port, 1, InetAddress.getAllByName(LoopbackDomain.HOST)[0])) {
      return socket.getLocalPort();
    } catch (BindException e) {
      throw new IllegalStateException(
          "Port " + port + " is not free. Choose another with -Ddemo.port=8081.", e);
    }
  }

  private static boolean awaitPage(Process server, URI address) throws InterruptedException {
    for (Instant end = Instant.now().plus(PATIENCE);
        server.isAlive() && Instant.now().isBefore(end);
        Thread.sleep(250)) {
      if (answers(address)) {
        return true;
      }
    }
    return false;
  }

  private static boolean answers(URI address) {
    try {
      HttpURLConnection connection =
          (HttpURLConnection) address.toURL().openConnection(java.net.Proxy.NO_PROXY);
      connection.setReadTimeout(20_000);
      int status = connection.getResponseCode();
      connection.disconnect();
      return status == HttpURLConnection.HTTP_OK;
    } catch (IOException notYet) {
      return false;
    }
  }

  private static void stop(Process server) {
    stopping = true;
    server.destroy();
    try {
      if (!server.waitFor(20, TimeUnit.SECONDS)) {
        server.destroyForcibly();
      }
      System.out.println("The demo has stopped.");
    } catch (InterruptedException e) {
      server.destroyForcibly();
    }
  }
}
