package org.testgraph.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import java.net.URL;
import java.net.URLClassLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.EntityPersister;
import org.testgraph.testing.Unit;

/** Open Liberty hands out its provider's EntityManager, and by default hides that one's classes. */
class HiddenProviderTest {
  @RegisterExtension static final Unit unit = new Unit(HiddenProviderTest.class);

  @Entity(name = "Note")
  static class Note {
    @Id Long id = 1L;
  }

  /** Shows an application what Open Liberty does: the standard APIs and EclipseLink's internals. */
  private static final class ApiOnly extends ClassLoader {
    ApiOnly() {
      super(ClassLoader.getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      return name.startsWith("jakarta.") || name.startsWith("org.eclipse.persistence.internal.")
          ? Class.forName(name)
          : super.findClass(name);
    }
  }

  @Test
  void aCallIsRefusedWithTheServersSetting() throws Exception {
    URL jar = EntityPersister.class.getProtectionDomain().getCodeSource().getLocation();
    try (URLClassLoader application = new URLClassLoader(new URL[] {jar}, new ApiOnly())) {
      Class<?> api = application.loadClass(EntityPersister.class.getName());

      assertThatThrownBy(
              () -> {
                Object persister = api.getMethod("of", EntityManager.class).invoke(null, unit.em());
                api.getMethod("persist", Object.class).invoke(persister, new Note());
              })
          .cause()
          .isInstanceOf(application.loadClass("org.testgraph.GraphException"))
          .hasMessageContainingAll("hidden", "<classloader apiTypeVisibility=\"+third-party\"/>");
    }
    assertThat(unit.count("Note")).isZero();
  }
}
