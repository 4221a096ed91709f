package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.testgraph.container.apps.Probe;
import org.testgraph.container.apps.Wars;

/** Two WARs of an EAR each bring the jar. Only Payara can run both copies. */
@ExtendWith(ArquillianExtension.class)
public class JarCopiesIT {
  private static final List<String> WARS = List.of("First", "Second");
  private static final String[] WAY_OUT = {"loads TestGraph more than once", "lib folder"};

  @TempDir Path folder;

  @Deployment(testable = false)
  public static WebArchive deployment() {
    return Admin.serverStarter();
  }

  private static EnterpriseArchive twoWars(Consumer<WebArchive> giveJars) {
    EnterpriseArchive ear = ShrinkWrap.create(EnterpriseArchive.class, "copies.ear");
    for (Class<? extends Probe> servlet : List.of(Wars.First.class, Wars.Second.class)) {
      String name = servlet.getSimpleName();
      WebArchive war =
          Ears.war(name, Archives.descriptor(Archives.noteUnit("u", name)), servlet)
              .setWebXML(Archives.webXml(servlet, Archives.lastingDataSource(name)));
      giveJars.accept(war);
      ear.addAsModule(war);
    }
    return ear;
  }

  private static void assertEachSavesInItsOwnDatabase(String text) {
    WARS.forEach(war -> Http.call(war, "save", war + text));
    assertThat(Http.call("First", "notes", "First"))
        .contains("First" + text)
        .doesNotContain("Second");
    assertThat(Http.call("First", "notes", "Second"))
        .contains("Second" + text)
        .doesNotContain("First");
  }

  @Test
  void aServletWhoseCopyDoesNotRunIsToldWhereTheJarBelongs() throws Exception {
    StringAsset noBeans = new StringAsset("<beans bean-discovery-mode=\"none\"/>");
    EnterpriseArchive ear =
        twoWars(
            war -> {
              war.addAsLibrary(Ears.sharedJar().addAsManifestResource(noBeans, "beans.xml"));
              Archives.addLibraries(war, List.of("testgraph"));
            });
    Admin.Result result = Admin.deploy(Archives.export(ear, folder));
    if (Archives.isFor("wildfly")) { // which looks at servlets as it deploys them
      assertThat(result.exit()).isNotZero();
      assertThat(result.output()).contains(WAY_OUT);
      return;
    }
    result.assertSuccess();
    try {
      if (Archives.isFor("payara6")) {
        assertEachSavesInItsOwnDatabase("InLib");
      } else {
        assertThat(WARS.stream().map(war -> Http.probe(war, "save", war)))
            .filteredOn(answer -> answer.status() != 200)
            .singleElement()
            .satisfies(answer -> assertThat(answer.body()).contains(WAY_OUT));
      }
    } finally {
      Admin.undeployEar("copies").assertSuccess();
    }
  }

  @Test
  void aBeanWhoseCopyDoesNotRunFailsTheDeployment() throws Exception {
    StringAsset manifest = new StringAsset("Manifest-Version: 1.0\nClass-Path: testgraph.jar\n");
    EnterpriseArchive ear =
        twoWars(war -> war.merge(Ears.sharedJar(), "WEB-INF/classes").setManifest(manifest))
            .add(Archives.demoEar().get("lib/testgraph.jar").getAsset(), "testgraph.jar");
    Admin.Result result = Admin.deploy(Archives.export(ear, folder));
    try {
      if (Archives.isFor("payara6") || Archives.isFor("wildfly")) { // which loads this jar once
        assertEachSavesInItsOwnDatabase("OnClassPath");
      } else {
        assertThat(result.exit()).isNotZero();
        assertThat(result.output()).contains(WAY_OUT);
      }
    } finally {
      if (result.exit() == 0) {
        Admin.undeployEar("copies").assertSuccess();
      }
    }
  }
}
