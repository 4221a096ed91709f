package org.testgraph.container;

import java.util.List;
import java.util.stream.Stream;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.Asset;
import org.jboss.shrinkwrap.api.asset.ClassAsset;
import org.jboss.shrinkwrap.api.asset.EmptyAsset;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.testgraph.container.apps.Desk;
import org.testgraph.container.apps.Library;
import org.testgraph.container.apps.ModuleProbe;
import org.testgraph.container.apps.Note;
import org.testgraph.container.apps.Probe;
import org.testgraph.container.apps.Threads;

/** The parts of EARs with several modules, which the tests reach through each WAR's probe. */
final class Ears {
  private Ears() {}

  /** The databases of an EAR, which one of its WARs defines and reads. */
  static final class Databases {
    private final String war;
    private final String[] names;

    Databases(String war, String... names) {
      this.war = war;
      this.names = names;
    }

    WebArchive war(Class<? extends Probe> servlet) {
      return Ears.war(war, servlet)
          .setWebXML(Archives.webXml(servlet, Archives.dataSources(war, names)));
    }

    /** Those that have a note with the text. */
    List<String> with(String text) {
      return Stream.of(names)
          .filter(name -> List.of(Http.call(war, "notes", name).split(" ", -1)).contains(text))
          .toList();
    }
  }

  /** What every probe needs. */
  static JavaArchive sharedJar() {
    return ShrinkWrap.create(JavaArchive.class, "shared.jar")
        .addClasses(Note.class, Library.class, Probe.class, ModuleProbe.class)
        .addClasses(Threads.class, Desk.class, Sql.class);
  }

  static EnterpriseArchive ear(String name) {
    EnterpriseArchive ear =
        ShrinkWrap.create(EnterpriseArchive.class, name + ".ear").addAsLibrary(sharedJar());
    Archives.addLibraries(ear, Archives.TESTGRAPH_AND_DERBY);
    return ear;
  }

  static JavaArchive jar(String name, Asset units, Class<?>... classes) {
    JavaArchive jar =
        ShrinkWrap.create(JavaArchive.class, name + ".jar")
            .addAsManifestResource(units, "persistence.xml");
    addNested(jar, "", classes);
    return jar;
  }

  static WebArchive war(String name, Class<? extends Probe> servlet) {
    WebArchive war =
        ShrinkWrap.create(WebArchive.class, name + ".war")
            .setWebXML(Archives.webXml(servlet))
            .addAsWebInfResource(EmptyAsset.INSTANCE, "beans.xml");
    addNested(war, "WEB-INF/classes", servlet);
    return war;
  }

  static WebArchive war(
      String name, Asset units, Class<? extends Probe> servlet, Class<?>... beans) {
    WebArchive war = war(name, servlet).addAsResource(units, "META-INF/persistence.xml");
    addNested(war, "WEB-INF/classes", beans);
    return war;
  }

  /** Adds nested classes without their siblings, which {@code addClass} would bring along. */
  private static void addNested(Archive<?> archive, String folder, Class<?>... classes) {
    for (Class<?> type : classes) {
      for (Class<?> each : List.of(type, type.getNestHost())) {
        archive.add(
            new ClassAsset(each), folder + "/" + each.getName().replace('.', '/') + ".class");
      }
    }
  }
}
