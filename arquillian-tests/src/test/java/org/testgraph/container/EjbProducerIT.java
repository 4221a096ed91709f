package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.container.Archives.descriptor;
import static org.testgraph.container.Archives.noteUnit;
import static org.testgraph.container.Ears.jar;
import static org.testgraph.container.Ears.war;

import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testgraph.container.apps.Ejbs;
import org.testgraph.container.apps.Wars;

/** An EJB jar produces an EntityManager for its own unit, and CDI shows that to every WAR. */
@ExtendWith(ArquillianExtension.class)
public class EjbProducerIT {
  private static final Ears.Databases DATABASES = new Ears.Databases("none", "ejb", "web");

  @Deployment(testable = false)
  public static EnterpriseArchive deployment() {
    return Ears.ear("producing")
        .addAsModules(
            jar("ejb", descriptor(noteUnit("u", "ejb")), Ejbs.Producer.class),
            DATABASES.war(Wars.First.class),
            war("silent", descriptor(noteUnit("u", "web")), Wars.Second.class),
            war("referring", descriptor(noteUnit("u", "web")), Wars.Referring.class));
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
    assertThat(Http.probe("silent", "save", "c").body())
        .contains("Ejbs$Producer", "Choose one with @TestGraph(unitName = \"u\")");
    assertThat(DATABASES.with("c")).isEmpty();
  }
}
