package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Deploys as an administrator does, with the server's own command. */
@ExtendWith(ArquillianExtension.class)
public class AsadminIT {
  @Deployment(testable = false)
  public static WebArchive deployment() {
    return Asadmin.serverStarter();
  }

  @Test
  void theBuiltEarDeploysUnchangedAndSurvivesARedeploy() throws Exception {
    Asadmin.assertSucceeds("deploy", Archives.earFile().getPath());
    try {
      String seeded = Http.get("children").body();
      assertThat(Http.send("DELETE", "parents/1", "").status()).isEqualTo(200);
      Asadmin.assertSucceeds("redeploy", "--name", "demo", Archives.earFile().getPath());
      assertThat(Http.get("children").body()).isEqualTo(seeded).contains("Acorn");
      assertThat(Http.send("DELETE", "parents/1?via=hook", "").at("/unlinked")).isEqualTo("2");
    } finally {
      Asadmin.assertSucceeds("undeploy", "demo");
    }
  }

  @Test
  void anAmbiguousUnitFailsTheDeployment(@TempDir Path folder) throws Exception {
    WebArchive war = Archives.war("undecided", "north", "south").addClass(Undecided.class);
    Asadmin.Result result = Asadmin.run("deploy", Archives.export(war, folder));
    assertThat(result.exit()).isNotZero();
    assertThat(result.output())
        .contains("Undecided.persister: there are several persistence units, [north, south]");
  }
}
