package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.EmptyAsset;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.testgraph.demo.server.LoopbackDomain;

/** The server's own command, aimed at the tests' server. */
final class Asadmin {
  private Asadmin() {}

  record Result(int exit, String output) {}

  /**
   * Arquillian starts the server at its first deployment, so a test class needs one in any case.
   */
  static WebArchive serverStarter() {
    return ShrinkWrap.create(WebArchive.class, "empty.war").add(EmptyAsset.INSTANCE, "index.html");
  }

  static Result run(String... command) throws Exception {
    String script = System.getProperty("os.name").startsWith("Windows") ? "asadmin.bat" : "asadmin";
    List<String> line =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("glassfish.home"), "bin", script).toString(),
                "--host",
                LoopbackDomain.HOST,
                "--port",
                System.getProperty("glassfish.adminPort")));
    line.addAll(List.of(command));
    ProcessBuilder builder = new ProcessBuilder(line).redirectErrorStream(true);
    builder.environment().put("AS_JAVA", System.getProperty("java.home"));
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Result(process.waitFor(), output);
  }

  static void assertSucceeds(String... command) throws Exception {
    Result result = run(command);
    assertThat(result.exit).as(result.output).isZero();
  }
}
