package org.testgraph.testing;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.spi.PersistenceProvider;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** What the tests need of the persistence provider that {@code -Dtest.provider} names. */
public abstract class Provider {

  public static Provider current() {
    String name = System.getProperty("test.provider", "eclipselink");
    return switch (name) {
      case "eclipselink" -> new EclipseLinkProvider();
      case "hibernate" -> new HibernateProvider();
      default ->
          throw new IllegalArgumentException(
              "There is no test provider '" + name + "'. Use eclipselink or hibernate.");
    };
  }

  public static boolean isHibernate() {
    return "hibernate".equals(System.getProperty("test.provider"));
  }

  abstract PersistenceProvider implementation();

  /** The unit properties for its log, at the level of {@code -Dtest.log}. */
  abstract Map<String, Object> logging();

  /** The unit properties for classes that are already woven, or that are to stay as they are. */
  abstract Map<String, Object> forClasses(boolean woven);

  /** Readies a copy of the models' class files, under {@code root}, for the tests to run on. */
  abstract void prepare(Path root, List<Class<?>> models) throws Exception;

  /** The statements that make what the provider draws the generated ids of these entities from. */
  public abstract String[] idSources(String... entities);

  /** The version of a new row. */
  public abstract int firstVersion();

  public <T> T unproxy(T entity) {
    return entity;
  }

  abstract Snapshot snapshot(EntityManager em);

  public abstract boolean isWoven(Class<?> entity);

  public abstract boolean embedsRecords();

  /** The provider's own object behind a factory, which holds all that it knows of the unit. */
  public abstract Object unitOf(EntityManager em);

  /** The entity's class, also behind a proxy. */
  public Class<?> classOf(Object entity) {
    return entity.getClass();
  }

  void set(EntityManagerFactory factory, String property, String value) {
    factory.getProperties().put(property, value);
  }

  void evictAll(EntityManagerFactory factory) {
    factory.getCache().evictAll();
  }

  /** Runs the harness's own reads, and flushes nothing. */
  <T> T reading(EntityManager em, Supplier<T> reads) {
    return reads.get();
  }
}
