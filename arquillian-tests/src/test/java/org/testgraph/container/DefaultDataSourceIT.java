package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.container.Archives.noteUnit;

import java.util.List;
import org.jboss.arquillian.container.test.api.Deployer;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.arquillian.test.api.ArquillianResource;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testgraph.container.apps.Keeper;
import org.testgraph.container.apps.Note;
import org.testgraph.container.apps.Probe;

/** Units that name no data source are on the server's, which outlives the application. */
@ExtendWith(ArquillianExtension.class)
public class DefaultDataSourceIT {
  private static final String WAR = "keeper";
  private static final String DEFAULT = "java:comp/DefaultDataSource";
  private static final String DEFINED = "java:app/jdbc/defined";
  private static final String URL =
      "<property name=\"jakarta.persistence.jdbc.url\" value=\"jdbc:derby:memory:addressed\"/>";

  @ArquillianResource Deployer deployer;

  @Deployment(name = WAR, managed = false, testable = false)
  public static WebArchive deployment() {
    WebArchive war =
        ShrinkWrap.create(WebArchive.class, WAR + ".war")
            .addClasses(Keeper.class, Note.class, Probe.class, Sql.class)
            .addAsResource(
                Archives.descriptor(
                    noteUnit("bare", null),
                    noteUnit("local", null)
                        .replace("\"local\"", "\"local\" transaction-type=\"RESOURCE_LOCAL\""),
                    noteUnit("referred", null),
                    noteUnit("produced", null),
                    noteUnit("defined", "defined"),
                    noteUnit("addressed", null).replace("<properties>", "<properties>" + URL)),
                "META-INF/persistence.xml")
            .setWebXML(
                Archives.webXml(Keeper.Servlet.class, Archives.lastingDataSource("defined")));
    Archives.addLibraries(war, List.of("testgraph"));
    return war;
  }

  @AfterEach
  void undeploy() {
    deployer.undeploy(WAR);
  }

  @Test
  void fixturesSaveThereAndCleanUpAtUndeployment() {
    List<String> units = List.of("bare", "local", "produced", "referred");
    deployer.deploy(WAR);
    units.forEach(unit -> Http.call(WAR, "save", unit));
    Http.call(WAR, "save", "defined");
    if (!Archives.isFor("glassfish8") && !Archives.isFor("wildfly")) { // which open every unit
      assertThat(Http.probe(WAR, "save", "addressed").body())
          .contains("'addressed' uses JTA and has no jta-data-source");
    }
    assertThat(Http.call(WAR, "notes", DEFAULT)).isEqualTo(units.toString());
    assertThat(Http.call(WAR, "notes", DEFINED)).isEqualTo("[defined]");
    deployer.undeploy(WAR);
    deployer.deploy(WAR);
    assertThat(Http.call(WAR, "notes", DEFAULT)).isEqualTo("[]");
    assertThat(Http.call(WAR, "notes", DEFINED)).isEqualTo("[]");
  }
}
