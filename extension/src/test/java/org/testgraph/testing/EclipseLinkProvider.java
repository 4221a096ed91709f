package org.testgraph.testing;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.spi.PersistenceProvider;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.eclipse.persistence.Version;
import org.eclipse.persistence.descriptors.changetracking.ChangeTracker;
import org.eclipse.persistence.sessions.server.ServerSession;

/** EclipseLink 4 or 5, whichever is on the class path. */
final class EclipseLinkProvider extends Provider {

  @Override
  PersistenceProvider implementation() {
    return new org.eclipse.persistence.jpa.PersistenceProvider();
  }

  @Override
  Map<String, Object> logging() {
    return Map.of(
        "eclipselink.logging.level",
        System.getProperty("test.log", "OFF"),
        "eclipselink.logging.parameters",
        "true");
  }

  @Override
  Map<String, Object> forClasses(boolean woven) {
    return Map.of("eclipselink.weaving", woven ? "static" : "false");
  }

  @Override
  void prepare(Path root, List<Class<?>> models) throws Exception {
    for (Class<?> model : models) {
      if (!Factories.classes(model).isEmpty() || Factories.ormFile(model) != null) {
        Weaver.weave(model, root);
      }
    }
  }

  @Override
  public int firstVersion() {
    return 1;
  }

  @Override
  Snapshot snapshot(EntityManager em) {
    return new EclipseLinkSnapshot(em);
  }

  @Override
  public boolean isWoven(Class<?> entity) {
    return ChangeTracker.class.isAssignableFrom(entity);
  }

  @Override
  public boolean embedsRecords() {
    return !Version.getVersion().startsWith("4.");
  }

  @Override
  public Object unitOf(EntityManager em) {
    return em.unwrap(ServerSession.class);
  }

  @Override
  public String[] idSources(String... entities) {
    return new String[] {
      "CREATE TABLE SEQUENCE (SEQ_NAME VARCHAR(50) PRIMARY KEY, SEQ_COUNT DECIMAL(15))",
      "INSERT INTO SEQUENCE VALUES ('SEQ_GEN', 0)"
    };
  }

  @Override
  void set(EntityManagerFactory factory, String property, String value) {
    factory.unwrap(ServerSession.class).setProperty(property, value);
  }
}
