package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.container.Archives.descriptor;
import static org.testgraph.container.Archives.noteUnit;

import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testgraph.container.apps.Wars;

/** Units for which the server has no EntityManager to give. */
@DisabledIfSystemProperty(
    named = "server.home",
    matches = ".*(glassfish|payara)\\d",
    disabledReason = "TestGraph opens such units itself there, as DefaultDataSourceIT shows")
@ExtendWith(ArquillianExtension.class)
public class UnreferencedUnitsIT {
  private static final Ears.Databases DATABASES = new Ears.Databases("local", "local", "unmanaged");

  @Deployment(testable = false)
  public static EnterpriseArchive deployment() {
    String local =
        noteUnit("local", "local")
            .replace("\"local\"", "\"local\" transaction-type=\"RESOURCE_LOCAL\"")
            .replace("jta-data-source", "non-jta-data-source")
            .replace("\"create\"", "\"drop-and-create\"");
    String unmanaged =
        noteUnit("u", "unmanaged")
            .replace(
                "<properties>",
                "<properties><property name=\"jboss.as.jpa.managed\" value=\"false\"/>");
    return Ears.ear("unreferenced")
        .addAsModules(
            DATABASES
                .war(Wars.WithFactory.class)
                .addAsResource(descriptor(local), "META-INF/persistence.xml"),
            Ears.war("unmanaged", descriptor(unmanaged), Wars.Second.class));
  }

  @Test
  void theFirstCallDoesNotDropTheTablesOfAResourceLocalUnit() {
    Http.call("local", "saveByHand", "before");
    Http.call("local", "save", "after");

    assertThat(DATABASES.with("before")).containsExactly("local");
    assertThat(DATABASES.with("after")).containsExactly("local");
  }

  /** Open Liberty is in this state whenever no CDI bean has a reference to the unit. */
  @Test
  void aJtaUnitThatTheServerKeepsToItselfIsRefusedWithTheWayOut() {
    assertThat(Http.probe("unmanaged", "save", "lost").body())
        .contains(
            "GraphException", "Add a @PersistenceContext(unitName = \"u\") field to a CDI bean");
    assertThat(DATABASES.with("lost")).isEmpty();
  }
}
