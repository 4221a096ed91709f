package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Deploys as an administrator does, with the server's own command: on WildFly, its CLI. */
@ExtendWith(ArquillianExtension.class)
public class AsadminIT {
  @Deployment(testable = false)
  public static WebArchive deployment() {
    return Admin.serverStarter();
  }

  @Test
  void theBuiltEarDeploysUnchangedAndSurvivesARedeploy() throws Exception {
    Admin.deploy(Archives.earFile().getPath()).assertSuccess();
    try {
      String seeded = Http.get("children").body();
      assertThat(Http.send("DELETE", "parents/1", "").status()).isEqualTo(200);
      Admin.redeploy("demo", Archives.earFile().getPath()).assertSuccess();
      assertThat(Http.get("children").body()).isEqualTo(seeded).contains("Acorn");
      assertThat(Http.send("DELETE", "parents/1?via=hook", "").at("/unlinked")).isEqualTo("2");
    } finally {
      Admin.undeployEar("demo").assertSuccess();
    }
  }

  @Test
  void anAmbiguousUnitFailsTheDeployment(@TempDir Path folder) throws Exception {
    WebArchive war = Archives.war("undecided", "north", "south").addClass(Undecided.class);
    Admin.Result result = Admin.deploy(Archives.export(war, folder));
    assertThat(result.exit()).isNotZero();
    assertThat(result.output())
        .contains("Undecided.persister: there are several persistence units, [north, south]");
  }
}
