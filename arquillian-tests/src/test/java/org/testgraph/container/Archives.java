package org.testgraph.container;

import java.io.File;
import java.net.URI;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.testgraph.container.library.Shelf;

/** The deployments of these tests. All take their jars from the EAR that the build made. */
final class Archives {
  private Archives() {}

  static File earFile() {
    return new File(System.getProperty("demo.ear"));
  }

  static EnterpriseArchive demoEar() {
    return ShrinkWrap.createFromZipFile(EnterpriseArchive.class, earFile());
  }

  static File assertJ() {
    return new File(
        URI.create(
            Assertions.class.getProtectionDomain().getCodeSource().getLocation().toString()));
  }

  /**
   * A plain WAR with the extension in WEB-INF/lib, and a unit on a database of its own for each
   * name.
   */
  static WebArchive war(String name, String... units) {
    WebArchive war =
        ShrinkWrap.create(WebArchive.class, name + ".war")
            .addAsLibrary(assertJ())
            .addPackage(Shelf.class.getPackage());
    EnterpriseArchive ear = demoEar();
    for (String library : List.of("testgraph", "derby", "derbyshared", "derbytools")) {
      war.addAsLibrary(ear.get("lib/" + library + ".jar").getAsset(), library + ".jar");
    }
    return war.addAsResource(
            new StringAsset(forEach(units, name, PERSISTENCE, UNIT)), "META-INF/persistence.xml")
        .setWebXML(new StringAsset(forEach(units, name, WEB, DATA_SOURCE)));
  }

  private static String forEach(String[] units, String war, String document, String part) {
    return document.replace(
        "{parts}",
        Stream.of(units)
            .map(unit -> part.replace("{unit}", unit).replace("{war}", war))
            .collect(Collectors.joining()));
  }

  private static final String PERSISTENCE =
      """
      <persistence xmlns="https://jakarta.ee/xml/ns/persistence" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="3.0"
          xsi:schemaLocation="https://jakarta.ee/xml/ns/persistence https://jakarta.ee/xml/ns/persistence/persistence_3_0.xsd">
        {parts}
      </persistence>
      """;

  private static final String UNIT =
      """
      <persistence-unit name="{unit}">
        <jta-data-source>java:app/jdbc/{unit}</jta-data-source>
        <exclude-unlisted-classes>false</exclude-unlisted-classes>
        <properties>
          <property name="jakarta.persistence.schema-generation.database.action" value="create"/>
        </properties>
      </persistence-unit>
      """;

  private static final String WEB =
      """
      <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0">{parts}</web-app>
      """;

  private static final String DATA_SOURCE =
      """
      <data-source>
        <name>java:app/jdbc/{unit}</name>
        <class-name>org.apache.derby.jdbc.EmbeddedXADataSource</class-name>
        <database-name>memory:{war}-{unit}</database-name>
        <property><name>createDatabase</name><value>create</value></property>
      </data-source>
      """;
}
