package org.testgraph.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.testgraph.EntityPersister;
import org.testgraph.GraphException;
import org.testgraph.Plan;
import org.testgraph.RemoveBlockedException;

/**
 * A real persistence unit for a test class, made of the entities nested in a class. A test judges
 * the rows with plain SQL. After each test, the unit itself checks that the managed objects and the
 * warm shared cache agree with those rows in every attribute, and then empties the database.
 */
public final class Unit implements AfterEachCallback, AfterAllCallback, AutoCloseable {
  private final Class<?> model;
  private final Map<String, String> settings = new HashMap<>();
  private final Map<String, Consumer<EntityManager>> onceCached = new HashMap<>();
  private final List<String> schema = new ArrayList<>();
  private final List<String> otherSchemas = new ArrayList<>();
  private Engine engine = Engine.current();
  private String urlSettings = "";
  private Database database;
  private Jdbc jdbc;
  private EntityManagerFactory factory;
  private EntityManager em;
  private boolean judged = true;

  public Unit(Class<?> model) {
    this.model = model;
  }

  public Unit with(String property, String value) {
    settings.put(property, value);
    return this;
  }

  /** Changes a property that TestGraph reads at each call, on the running unit. */
  public void set(String property, String value) {
    Provider.current().set(factory(), property, value);
  }

  /** For a feature that Derby lacks, so that the default build still tests it. */
  public Unit onH2InPlaceOfDerby() {
    engine = engine == Engine.DERBY ? Engine.H2 : engine;
    return this;
  }

  /** Runs on H2 in every build, with this setting in its URL. */
  public Unit onH2With(String setting) {
    engine = Engine.H2;
    urlSettings = ";" + setting;
    return this;
  }

  public Unit validated() {
    return with("jakarta.persistence.validation.mode", "CALLBACK");
  }

  /** Runs statements once the provider has generated its tables, as a migration would. */
  public Unit then(String... statements) {
    schema.addAll(List.of(statements));
    return this;
  }

  /**
   * Makes these statements the whole schema. In them, {@code $id} is a key that the database gives,
   * and {@code $own} the unit's schema.
   */
  public Unit migrated(String... statements) {
    with("jakarta.persistence.schema-generation.database.action", "none");
    Stream.of(statements)
        .forEach(sql -> schema.add(sql.replace("$id", Engine.current().identity())));
    return this;
  }

  /** Makes a further schema before any table. */
  public Unit withSchema(String name) {
    otherSchemas.add(name);
    return this;
  }

  public EntityManagerFactory factory() {
    if (factory == null) {
      database = new Database(engine, urlSettings);
      otherSchemas.forEach(database::createSchema);
      jdbc = new Jdbc(database);
      factory = Factories.open(model, jdbc.dataSource(), settings);
      factory.createEntityManager().close();
      schema.forEach(sql -> database.execute(sql.replace("$own", database.schema())));
    }
    return factory;
  }

  public Database database() {
    factory();
    return database;
  }

  public Jdbc jdbc() {
    factory();
    return jdbc;
  }

  /** The test's own EntityManager. */
  public EntityManager em() {
    if (em == null || !em.isOpen()) {
      em = factory().createEntityManager();
    }
    return em;
  }

  public EntityPersister persister() {
    return EntityPersister.of(em());
  }

  /** Commits graphs in another context, which leaves them detached, and warms the shared cache. */
  @SafeVarargs
  public final <T> T given(T root, T... more) {
    try (EntityManager other = factory().createEntityManager()) {
      EntityPersister.of(other)
          .persistAll(Stream.concat(Stream.of(root), Stream.of(more)).toList());
    }
    if (judged) {
      evictAll();
      readAll();
    }
    return root;
  }

  /** The managed instance of a detached entity. */
  public <T> T managed(T entity) {
    return find(em(), entity);
  }

  /** A detached copy with the named lazy attributes loaded. */
  public <T> T detached(T entity, String... loaded) {
    try (EntityManager other = factory().createEntityManager()) {
      T copy = find(other, entity);
      Stream.of(loaded)
          .forEach(
              attribute -> {
                if (Stream.of(attribute.split("\\."))
                        .reduce((Object) copy, Attributes::get, (one, next) -> next)
                    instanceof Collection<?> collection) {
                  assertThat(collection).doesNotContainNull();
                }
              });
      return copy;
    }
  }

  @SuppressWarnings("unchecked")
  private <T> T find(EntityManager manager, T entity) {
    Provider provider = Provider.current();
    return (T)
        provider.reading(
            manager,
            () ->
                provider.unproxy(
                    manager.find(
                        provider.classOf(entity), provider.snapshot(manager).key(entity))));
  }

  public void inTransaction(Runnable work) {
    em().getTransaction().begin();
    work.run();
    em().getTransaction().commit();
  }

  public List<String> rows(String sql) {
    return database().rows(sql);
  }

  /** Runs plain SQL in a transaction of its own, which no cache hears of. */
  public void sql(String... statements) {
    Stream.of(statements).forEach(database()::execute);
  }

  public int count(String table) {
    return Integer.parseInt(rows("SELECT COUNT(*) FROM " + table).get(0));
  }

  /** Asserts that a call is refused, writes nothing, and leaves the transaction able to commit. */
  public GraphException refused(Runnable call) {
    Map<String, List<String>> before = database().dump();
    em().getTransaction().begin();
    GraphException refusal = catchThrowableOfType(GraphException.class, call::run);
    assertThat(refusal).as("the refusal").isNotNull();
    em().getTransaction().commit();
    assertThat(database.dump()).isEqualTo(before);
    return refusal;
  }

  /** Asserts that a removal is refused with the very blockers of its preview, and returns those. */
  public List<Plan.Blocker> blocked(Object entity, boolean purge) {
    Plan preview =
        purge ? persister().preview().purge(entity) : persister().preview().remove(entity);
    Function<Object, Plan> call = purge ? persister()::purge : persister()::remove;
    Plan[] ran = {null};
    assertThat(refused(() -> ran[0] = call.apply(entity)))
        .isInstanceOfSatisfying(
            RemoveBlockedException.class, refusal -> assertThat(refusal.plan()).isEqualTo(preview));
    return preview.blockers();
  }

  /** For a model that is too large or too deep to load whole. */
  public void skipJudging() {
    judged = false;
  }

  public void evictAll() {
    Provider.current().evictAll(factory());
  }

  /** Loads every entity into the shared cache. */
  public void warmCache() {
    readAll();
  }

  private Map<String, String> readAll() {
    try (EntityManager reader = factory.createEntityManager()) {
      Snapshot snapshot = Provider.current().snapshot(reader);
      List<Object> entities = Provider.current().reading(reader, snapshot::loadAll);
      entities.forEach(entity -> watch(snapshot, entity));
      return Provider.current().reading(reader, () -> snapshot.of(entities));
    }
  }

  private void watch(Snapshot snapshot, Object entity) {
    String name = snapshot.name(entity);
    Object key = snapshot.key(entity);
    Class<?> type = entity.getClass();
    onceCached.put(
        name, reader -> assertThat(reader.find(type, key)).as("the deleted " + name).isNull());
  }

  /** Compares the managed objects, and then the shared cache, with what the database holds. */
  public void judge() {
    Snapshot own = Provider.current().snapshot(em());
    List<Object> managed = own.managed();
    managed.forEach(entity -> watch(own, entity));
    Map<String, String> cached = readAll();
    Map<String, String> inHand = Provider.current().reading(em(), () -> own.of(managed));
    try (EntityManager reader = factory.createEntityManager()) {
      onceCached.forEach(
          (name, assertGone) -> {
            if (!cached.containsKey(name)) {
              assertGone.accept(reader);
            }
          });
    }
    evictAll();
    Map<String, String> stored = readAll();
    assertThat(cached).as("the shared cache").containsExactlyEntriesOf(stored);
    assertThat(inHand)
        .as("the managed objects")
        .allSatisfy((name, state) -> assertThat(state).as(name).isEqualTo(stored.get(name)));
  }

  /** Ends the test's context and empties the database. */
  public void reset() {
    if (em != null && em.isOpen()) {
      if (em.getTransaction().isActive()) {
        em.getTransaction().rollback();
      }
      em.close();
    }
    database().empty();
    evictAll();
    onceCached.clear();
    judged = true;
  }

  @Override
  public void afterEach(ExtensionContext context) {
    try {
      if (judged && context.getExecutionException().isEmpty()) {
        judge();
      }
    } finally {
      reset();
    }
  }

  @Override
  public void afterAll(ExtensionContext context) {
    close();
  }

  @Override
  public void close() {
    if (factory != null) {
      factory.close();
      jdbc.close();
      database.close();
      factory = null;
      em = null;
    }
  }
}
