package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.EmptyAsset;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.testgraph.demo.server.LoopbackDomain;

/** The server's own command, aimed at the tests' server. */
final class Admin {
  private static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");

  private Admin() {}

  record Result(int exit, String output) {
    void assertSuccess() {
      assertThat(exit).as(output).isZero();
    }
  }

  /**
   * Arquillian starts the server at its first deployment, so a test class needs one in any case.
   */
  static WebArchive serverStarter() {
    return ShrinkWrap.create(WebArchive.class, "empty.war").add(EmptyAsset.INSTANCE, "index.html");
  }

  static Result deploy(String file) throws Exception {
    return Archives.isFor("wildfly") ? cli("deploy \"" + file + "\"") : asadmin("deploy", file);
  }

  static Result redeploy(String name, String file) throws Exception {
    return Archives.isFor("wildfly")
        ? cli("deploy --force \"" + file + "\"")
        : asadmin("redeploy", "--name", name, file);
  }

  static Result undeployEar(String name) throws Exception {
    return Archives.isFor("wildfly") ? cli("undeploy " + name + ".ear") : asadmin("undeploy", name);
  }

  private static Result asadmin(String... command) throws Exception {
    List<String> arguments =
        new ArrayList<>(List.of("--host", LoopbackDomain.HOST, "--port", port()));
    arguments.addAll(List.of(command));
    return run(WINDOWS ? "asadmin.bat" : "asadmin", arguments);
  }

  private static Result cli(String command) throws Exception {
    return run(
        WINDOWS ? "jboss-cli.bat" : "jboss-cli.sh",
        List.of(
            "--connect",
            "--controller=" + LoopbackDomain.HOST + ":" + port(),
            "--timeout=60000",
            "--command=" + command));
  }

  private static String port() {
    return System.getProperty("server.adminPort");
  }

  private static Result run(String script, List<String> arguments) throws Exception {
    List<String> line = new ArrayList<>(arguments);
    line.add(0, Path.of(System.getProperty("server.home"), "bin", script).toString());
    ProcessBuilder builder = new ProcessBuilder(line).redirectErrorStream(true);
    String java = System.getProperty("java.home");
    builder
        .environment()
        .putAll(
            Map.of(
                "AS_JAVA",
                java,
                "JAVA_HOME",
                java,
                "JAVA_OPTS",
                "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
                "NOPAUSE",
                "true"));
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Result(process.waitFor(), output);
  }
}
