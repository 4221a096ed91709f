package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Testable;
import org.jboss.arquillian.test.spi.TestClass;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.ArchivePath;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.asset.ByteArrayAsset;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;
import org.testgraph.internal.arquillian.ArchiveProcessor;
import org.testgraph.internal.cdi.TestGraphExtension;
import org.testgraph.junit.RestoreDatabase;

/** What is added to a deployment, and what is left as its author made it. */
class ArchiveProcessorTest {
  private static final String JAR = "/WEB-INF/lib/testgraph.jar";
  private static final String BEANS_XML = "/WEB-INF/beans.xml";

  static class ByField {
    @Inject @TestGraph Fixture fixture;
  }

  static class ByInheritance extends ByField {}

  interface ByParameter {
    void test(@TestGraph Fixture fixture);
  }

  static class ByNestedClass {
    static class Inner extends ByField {}
  }

  @RestoreDatabase
  static class Restored {}

  static class RestoredByInheritance extends Restored {}

  @ApplicationScoped
  static class Bean {}

  private static WebArchive war() {
    return ShrinkWrap.create(WebArchive.class);
  }

  private static EnterpriseArchive ear() {
    return ShrinkWrap.create(EnterpriseArchive.class);
  }

  private static JavaArchive copy() {
    return ShrinkWrap.create(JavaArchive.class).addClass(TestGraphExtension.class);
  }

  private static List<String> filesAdded(Archive<?> archive, Class<?> test) {
    Set<ArchivePath> before = Set.copyOf(archive.getContent().keySet());
    new ArchiveProcessor().process(archive, new TestClass(test));
    return archive.getContent(path -> !before.contains(path)).values().stream()
        .filter(node -> node.getAsset() != null)
        .map(node -> node.getPath().get())
        // Only an unpackaged TestGraph needs that beside it.
        .filter(path -> !path.endsWith("rgxgen.jar"))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        ByField.class,
        ByInheritance.class,
        ByParameter.class,
        ByNestedClass.class,
        RestoredByInheritance.class
      })
  void aTestThatInjectsGetsTheJarAndCdi(Class<?> test) {
    assertThat(filesAdded(war(), test)).containsExactlyInAnyOrder(JAR, BEANS_XML);
  }

  @Test
  void anotherTestGetsNothing() {
    assertThat(filesAdded(war(), Bean.class)).isEmpty();
  }

  static Stream<Archive<?>> withACopy() {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    war().addAsLibrary(copy()).as(ZipExporter.class).exportTo(packed);
    return Stream.of(
        war().addAsLibrary(copy()),
        war().addClass(TestGraphExtension.class),
        ear().addAsLibrary(copy()),
        ear().addAsModule(new ByteArrayAsset(packed.toByteArray()), "packed.war"));
  }

  @ParameterizedTest
  @MethodSource("withACopy")
  void aCopyIsFoundWhereverItIsAndWhateverItsName(Archive<?> archive) {
    assertThat(filesAdded(archive, ByField.class)).noneMatch(path -> path.endsWith(".jar"));
  }

  @Test
  void anotherFileOfThatNameIsNotReplaced() {
    assertThat(filesAdded(war().add(new StringAsset("mine"), JAR), ByField.class))
        .contains("/WEB-INF/lib/testgraph-2.jar");
  }

  @Test
  void aWarThatHasCdiKeepsItsOwnWayOfFindingBeans() {
    StringAsset own = new StringAsset("<beans bean-discovery-mode='all'/>");
    assertThat(filesAdded(war().addAsResource(own, "META-INF/beans.xml"), ByField.class))
        .containsExactly(JAR);
    assertThat(filesAdded(war().addClass(Bean.class), ByField.class)).containsExactly(JAR);

    WebArchive war = war().add(own, BEANS_XML);
    filesAdded(war, ByField.class);
    assertThat(war.get(BEANS_XML).getAsset()).isSameAs(own);
  }

  @Test
  void anEarGetsTheJarInLibAndCdiJustWhereTheTestIs() {
    WebArchive tested = Testable.archiveToTest(war());
    WebArchive other = war();
    JavaArchive withTheTest = ShrinkWrap.create(JavaArchive.class).addClass(ByField.class);

    assertThat(filesAdded(ear().addAsModules(tested, other, withTheTest), ByField.class))
        .containsExactly("/lib/testgraph.jar");

    assertThat(tested.contains(BEANS_XML)).isTrue();
    assertThat(other.contains(BEANS_XML)).isFalse();
    assertThat(withTheTest.contains("META-INF/beans.xml")).isTrue();
  }
}
