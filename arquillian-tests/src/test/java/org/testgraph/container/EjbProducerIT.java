package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchException;
import static org.testgraph.container.Archives.descriptor;
import static org.testgraph.container.Archives.noteUnit;
import static org.testgraph.container.Ears.jar;
import static org.testgraph.container.Ears.war;

import org.jboss.arquillian.container.test.api.Deployer;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.arquillian.test.api.ArquillianResource;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testgraph.container.apps.Wars;
import org.testgraph.container.desks.Producer;

/** An EJB jar produces an EntityManager for its own unit, and CDI shows that to every WAR. */
@ExtendWith(ArquillianExtension.class)
public class EjbProducerIT {
  private static final Ears.Databases DATABASES = new Ears.Databases("none", "ejb", "web");

  @ArquillianResource Deployer deployer;

  @Deployment(testable = false)
  public static EnterpriseArchive deployment() {
    EnterpriseArchive ear =
        Ears.ear("producing")
            .addAsModules(
                jar("ejb", descriptor(noteUnit("u", "ejb")), Producer.class),
                DATABASES.war(Wars.First.class),
                war("referring", descriptor(noteUnit("u", "web")), Wars.Referring.class));
    return Archives.isFor("wildfly") ? ear : ear.addAsModule(silent("web"));
  }

  /** WildFly looks at a servlet as it deploys it, so there this WAR fails its whole EAR. */
  @Deployment(name = "silent", managed = false, testable = false)
  public static EnterpriseArchive withSilentWar() {
    return Ears.ear("silent")
        .addAsModules(jar("ejb", descriptor(noteUnit("u", null)), Producer.class), silent(null));
  }

  private static WebArchive silent(String database) {
    return war("silent", descriptor(noteUnit("u", database)), Wars.Second.class);
  }

  private String refusal() {
    return Archives.isFor("wildfly")
        ? catchException(() -> deployer.deploy("silent")).getMessage().replace("\\", "")
        : Http.probe("silent", "save", "c").body();
  }

  @Test
  void itServesAWarThatHasNoUnit() {
    Http.call("none", "save", "a");
    assertThat(DATABASES.with("a")).containsExactly("ejb");
  }

  @Test
  void aClassThatRefersToItsWarsUnitGetsThat() {
    Http.call("referring", "save", "b");
    assertThat(DATABASES.with("b")).containsExactly("web");
  }

  @Test
  void aClassThatCouldMeanEitherIsRefused() {
    assertThat(refusal())
        .contains("desks.Producer", "Choose one with @TestGraph(unitName = \"u\")");
    assertThat(DATABASES.with("c")).isEmpty();
  }
}
