package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jboss.arquillian.container.test.api.RunAsClient;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.testgraph.demo.server.LoopbackDomain;

/** Deploys as an administrator does, with the server's own command. */
@ExtendWith(ArquillianExtension.class)
@RunAsClient
public class AsadminIT {
  private record Result(int exit, String output) {}

  private static Result asadmin(String... command) throws Exception {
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

  private static void assertSucceeds(String... command) throws Exception {
    Result result = asadmin(command);
    assertThat(result.exit).as(result.output).isZero();
  }

  @Test
  void theBuiltEarDeploysUnchangedAndSurvivesARedeploy() throws Exception {
    assertSucceeds("deploy", Archives.earFile().getPath());
    try {
      String seeded = Http.get("children").body();
      assertThat(Http.send("DELETE", "parents/1", "").status()).isEqualTo(200);
      assertSucceeds("redeploy", "--name", "demo", Archives.earFile().getPath());
      assertThat(Http.get("children").body()).isEqualTo(seeded).contains("Acorn");
      assertThat(Http.send("DELETE", "parents/1?via=hook", "").at("/unlinked")).isEqualTo("2");
    } finally {
      assertSucceeds("undeploy", "demo");
    }
  }

  @Test
  void anAmbiguousUnitFailsTheDeployment(@TempDir Path folder) throws Exception {
    File war = folder.resolve("undecided.war").toFile();
    Archives.war("undecided", "north", "south")
        .addClass(Undecided.class)
        .as(ZipExporter.class)
        .exportTo(war);
    Result result = asadmin("deploy", war.getPath());
    assertThat(result.exit).isNotZero();
    assertThat(result.output)
        .contains("Undecided.persister: there are several persistence units, [north, south]");
  }
}
