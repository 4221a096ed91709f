package org.testgraph.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import org.junit.jupiter.api.Test;
import org.testgraph.persist.FamilyModel;
import org.testgraph.persist.FamilyModel.Toy;
import org.testgraph.testing.Unit;

/** As in a server, the provider and the thread outlive the application. */
class UndeployTest {

  @Test
  void anApplicationsClassLoaderIsNotKeptAlive() throws Exception {
    new Application().run(); // so that the provider's own defaults come from the server's loader
    WeakReference<ClassLoader> loader = deployAndRun();
    deployAndRun(); // Java 17 itself holds on to the record class that it linked last
    for (int i = 0; i < 50 && loader.get() != null; i++) {
      System.gc();
      Thread.sleep(20);
    }
    assertThat(loader.get()).isNull();
  }

  private static WeakReference<ClassLoader> deployAndRun() throws ReflectiveOperationException {
    ClassLoader loader = new ApplicationLoader();
    Class<?> application = loader.loadClass(Application.class.getName());
    assertThat(application).isNotSameAs(Application.class);
    ((Runnable) application.getConstructor().newInstance()).run();
    return new WeakReference<>(loader);
  }

  public static class Application implements Runnable {
    @Override
    public void run() {
      try (Unit unit = new Unit(FamilyModel.class)) {
        unit.persister().purge(unit.persister().create(Toy.class).child);
      }
    }
  }

  /** Has its own copy of the library and the entities, as a WAR does. */
  private static final class ApplicationLoader extends ClassLoader {
    ApplicationLoader() {
      super(UndeployTest.class.getClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (!name.startsWith("org.testgraph.")) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded == null ? findClass(name) : loaded;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
        if (in == null) {
          throw new ClassNotFoundException(name);
        }
        byte[] code = in.readAllBytes();
        return defineClass(name, code, 0, code.length, UndeployTest.class.getProtectionDomain());
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }
}
