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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.testgraph.container.apps.Wars;
import org.testgraph.container.desks.North;
import org.testgraph.container.desks.Plain;
import org.testgraph.container.desks.Referring;
import org.testgraph.container.desks.South;

/**
 * An EAR whose modules have a database each, mostly behind units of one name. A row must be in the
 * database of the module that saved it, and in no other.
 */
@ExtendWith(ArquillianExtension.class)
public class ModulesIT {
  private static final Ears.Databases DATABASES =
      new Ears.Databases(
          "bare", "method", "unused", "field", "named", "bare", "plain", "ejb", "north", "south");

  @Deployment(testable = false)
  public static EnterpriseArchive deployment() {
    return Ears.ear("modules")
        .addAsModules(
            jar("plain", descriptor(noteUnit("u", "plain")), Plain.class),
            jar("ejb", descriptor(noteUnit("u", "ejb")), Referring.class),
            jar(
                "names",
                descriptor(
                    noteUnit("north", "north").replace("\"create\"", "\"drop-and-create\""),
                    noteUnit("south", "south")),
                North.class,
                South.class),
            war(
                "method",
                descriptor(noteUnit("u", "unused"), noteUnit("produced", "method")),
                Wars.First.class,
                Wars.ProducerMethod.class),
            war(
                "field",
                descriptor(noteUnit("u", "field")),
                Wars.Second.class,
                Wars.ProducerField.class),
            war("named", Wars.Naming.class)
                .addAsLibrary(jar("unit", descriptor(noteUnit("named", "named")))),
            DATABASES
                .war(Wars.LookingUp.class)
                .addAsResource(descriptor(noteUnit("u", "bare")), "META-INF/persistence.xml"));
  }

  @ParameterizedTest
  @CsvSource({
    "method, save, method",
    "field, save, field",
    "named, save, named",
    "bare, save, bare",
    "named, saveOutside, named",
    "bare, saveOutside, bare",
    "method, librarySave, method",
    "field, librarySave, field",
    "named, librarySave, named",
    "bare, librarySave, bare",
    "method, plain/Plain, plain",
    "field, ejb/Referring, ejb",
    "bare, names/North, south",
    "bare, names/South, north"
  })
  void aRowGoesToTheUnitAndModuleThatAsked(String war, String call, String database) {
    String text = war + "-" + call;
    Http.call(war, call, text);
    assertThat(DATABASES.with(text)).containsExactly(database);
  }

  @Test
  void aWarThatOpensTheUnitOfAnEjbJarDoesNotDropItsTables() {
    Http.call("bare", "names/South", "before");
    Http.call("bare", "saveInNorth", "after");
    assertThat(DATABASES.with("before")).containsExactly("north");
    assertThat(DATABASES.with("after")).containsExactly("north");
  }

  @Test
  void aSharedBeanIsRefusedOnAThreadOfNoModule() {
    assertThat(Http.probe("bare", "librarySaveOutside", "lost").body())
        .contains("GraphException", "ManagedExecutorService");
    assertThat(DATABASES.with("lost")).isEmpty();
  }

  @Test
  void aSharedFixtureKeepsToTheDatabaseOfItsRows() {
    Http.call("bare", "save", "twin");
    Http.call("named", "libraryLend", "twin");
    assertThat(Http.probe("bare", "libraryLend", "second").body())
        .contains("has rows in another database");
    assertThat(DATABASES.with("second")).isEmpty();
    Http.call("bare", "libraryTakeBack", "");
    assertThat(DATABASES.with("twin")).containsExactly("bare");
  }
}
