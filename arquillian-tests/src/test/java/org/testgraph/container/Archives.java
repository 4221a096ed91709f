package org.testgraph.container;

import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.container.LibraryContainer;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.testgraph.container.apps.Note;
import org.testgraph.container.apps.Probe;
import org.testgraph.container.library.Shelf;

/** The deployments of these tests. All take their jars from the EAR that the build made. */
final class Archives {
  static final List<String> TESTGRAPH_AND_DERBY =
      List.of("testgraph", "derby", "derbyshared", "derbytools");

  private Archives() {}

  static File earFile() {
    return new File(System.getProperty("demo.ear"));
  }

  static EnterpriseArchive demoEar() {
    return ShrinkWrap.createFromZipFile(EnterpriseArchive.class, earFile());
  }

  /** Writes the archive into the folder, and returns its path. */
  static String export(Archive<?> archive, Path folder) {
    File file = folder.resolve(archive.getName()).toFile();
    archive.as(ZipExporter.class).exportTo(file);
    return file.getPath();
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
    addLibraries(war, TESTGRAPH_AND_DERBY);
    return war.addAsResource("library-on-hibernate.xml")
        .addAsResource(
            new StringAsset(forEach(units, name, PERSISTENCE, UNIT)), "META-INF/persistence.xml")
        .setWebXML(new StringAsset(forEach(units, name, WEB, DATA_SOURCE)));
  }

  static void addLibraries(LibraryContainer<?> archive, List<String> libraries) {
    EnterpriseArchive ear = demoEar();
    for (String library : libraries) {
      archive.addAsLibrary(ear.get("lib/" + library + ".jar").getAsset(), library + ".jar");
    }
  }

  /** A persistence.xml with the given units. */
  static StringAsset descriptor(String... units) {
    return new StringAsset(PERSISTENCE.replace("{parts}", String.join("", units)));
  }

  /** A unit of {@link Note}, on the given database or, if that is null, on no data source. */
  static String noteUnit(String name, String database) {
    return NOTE_UNIT.formatted(
        name,
        database == null ? "" : "<jta-data-source>java:app/jdbc/" + database + "</jta-data-source>",
        Note.class.getName());
  }

  /** The entries of a web.xml that define a database for each name. */
  static String dataSources(String war, String... names) {
    return forEach(names, war, "{parts}", DATA_SOURCE);
  }

  /**
   * A database that needs no driver in the application, and outlives it. Only GlassFish has Derby.
   */
  static String lastingDataSource(String name) {
    return isFor("payara6") || isFor("wildfly")
        ? H2_DATA_SOURCE.replace("{unit}", name)
        : dataSources("lasting", name);
  }

  static boolean isFor(String server) {
    return Path.of(System.getProperty("server.home")).getFileName().toString().startsWith(server);
  }

  /** A web.xml that serves a probe, with any further entries. */
  static StringAsset webXml(Class<? extends Probe> probe, String... entries) {
    return new StringAsset(
        WEB.replace("{parts}", PROBE.formatted(probe.getName()) + String.join("", entries)));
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
          <property name="hibernate.hbm_xml_files" value="library-on-hibernate.xml"/>
          <property name="hibernate.cache.use_second_level_cache" value="true"/>
          <property name="jakarta.persistence.sharedCache.mode" value="ALL"/>
          <property name="hibernate.collectioncache.org.testgraph.container.library.Shelf.books" value="read-write"/>
          <property name="hibernate.collectioncache.org.testgraph.container.library.Book.fans" value="read-write"/>
          <property name="hibernate.collectioncache.org.testgraph.container.library.Reader.favourites" value="read-write"/>
          <!-- The tests read lazy attributes of detached objects, as EclipseLink lets them. -->
          <property name="hibernate.enable_lazy_load_no_trans" value="true"/>
        </properties>
      </persistence-unit>
      """;

  private static final String NOTE_UNIT =
      """
      <persistence-unit name="%s">
        %s
        <class>%s</class>
        <exclude-unlisted-classes>true</exclude-unlisted-classes>
        <properties>
          <property name="jakarta.persistence.schema-generation.database.action" value="create"/>
          <property name="eclipselink.weaving" value="false"/>
        </properties>
      </persistence-unit>
      """;

  private static final String PROBE =
      """
      <servlet><servlet-name>probe</servlet-name><servlet-class>%s</servlet-class></servlet>
      <servlet-mapping><servlet-name>probe</servlet-name><url-pattern>/probe</url-pattern></servlet-mapping>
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

  private static final String H2_DATA_SOURCE =
      """
      <data-source>
        <name>java:app/jdbc/{unit}</name>
        <class-name>org.h2.jdbcx.JdbcDataSource</class-name>
        <url>jdbc:h2:mem:{unit};DB_CLOSE_DELAY=-1</url>
      </data-source>
      """;
}
