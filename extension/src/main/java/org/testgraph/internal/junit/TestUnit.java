package org.testgraph.internal.junit;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.GraphException;
import org.testgraph.internal.Providers;
import org.testgraph.internal.host.TestFields;
import org.testgraph.internal.junit.Host.Start;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.transaction.JtaTransaction;

/** Finds the unit of one test class: at its host, or else in its fields. */
final class TestUnit {
  private static final List<Class<?>> KINDS =
      List.of(EntityPersister.class, EntityManager.class, EntityManagerFactory.class);

  private final String unitName;
  private final List<EntityManager> opened = new ArrayList<>();
  private final IdentityHashMap<EntityManagerFactory, EntityPersister> ofFactories =
      new IdentityHashMap<>();
  private @Nullable RuntimeException hostsRefusal;

  /** The test's host, or null if only the test's fields count. */
  @Nullable Host host = new CdiHost();

  /** The test's classes and instances, the innermost first. */
  List<Object> instancesAndClasses = List.of();

  TestUnit(String unitName) {
    this.unitName = unitName;
  }

  Optional<EntityPersister> find(Start start) {
    return atHost(start).or(this::inFields);
  }

  Optional<EntityPersister> atHost(Start start) {
    Optional<EntityPersister> persister =
        host == null ? Optional.empty() : host.persister(unitName, start);
    try {
      persister.ifPresent(each -> Providers.of(each.entityManager()));
      return persister;
    } catch (RuntimeException noUnit) {
      hostsRefusal = noUnit;
      return Optional.empty();
    }
  }

  /**
   * Finds the unit in the test's fields. A persister or an EntityManager wins over a factory,
   * because it has the test's own persistence context. A persister wins over an EntityManager.
   */
  private Optional<EntityPersister> inFields() {
    Map<Model, EntityPersister> units = new LinkedHashMap<>();
    for (Object value : values()) {
      EntityPersister persister = persisterOf(value);
      if (persister != null && persister.entityManager().isOpen()) {
        units.putIfAbsent(Providers.of(persister.entityManager()).model(), persister);
      }
    }
    List<Model> named =
        units.keySet().stream()
            .filter(unit -> unitName.isEmpty() || unit.unitName().equals(unitName))
            .toList();
    if (named.size() > 1) {
      throw new GraphException(
          "The test's fields hold several persistence units: %s. Name one in @RestoreDatabase(unitName = ...)."
              .formatted(named.stream().map(Model::unitName).toList()));
    }
    return named.stream().findAny().map(units::get);
  }

  private @Nullable EntityPersister persisterOf(Object value) {
    if (value instanceof EntityManagerFactory factory) {
      return factory.isOpen() ? ofFactories.computeIfAbsent(factory, this::open) : null;
    }
    if (value instanceof EntityManager em) {
      return em.isOpen() ? EntityPersister.of(em) : null;
    }
    return (EntityPersister) value;
  }

  private EntityPersister open(EntityManagerFactory factory) {
    EntityManager em = factory.createEntityManager();
    opened.add(em);
    return EntityPersister.of(em);
  }

  private List<Object> values() {
    List<Object> values = new ArrayList<>();
    for (Object test : instancesAndClasses) {
      boolean statics = test instanceof Class;
      Predicate<Field> wanted =
          field ->
              Modifier.isStatic(field.getModifiers()) == statics
                  && KINDS.stream().anyMatch(kind -> kind.isAssignableFrom(field.getType()));
      values.addAll(TestFields.valuesOf(test, wanted));
    }
    return KINDS.stream().flatMap(kind -> values.stream().filter(kind::isInstance)).toList();
  }

  /**
   * Rolls back the transactions that the test has left open, and clears each EntityManager that can
   * be found.
   */
  void endTransactions() {
    List<Object> found = new ArrayList<>(atHost(Start.NEVER).stream().toList());
    found.addAll(values());
    found.addAll(opened);
    for (Object value : found) {
      try {
        if (value instanceof EntityManagerFactory) {
          continue;
        }
        end(value instanceof EntityPersister each ? each.entityManager() : (EntityManager) value);
      } catch (RuntimeException notOurs) {
        // The EntityManager's scope has ended, or its host runs its transactions. If a lock is
        // left, the restore fails and reports it.
      }
    }
    opened.stream().filter(EntityManager::isOpen).forEach(EntityManager::close);
    opened.clear();
    ofFactories.clear();
  }

  /**
   * Rolls back and clears an EntityManager. A closed EntityManager is included, because it keeps
   * the transaction that it was closed in.
   */
  private static void end(EntityManager em) {
    Object manager = em.isOpen() ? Providers.of(em).transactionManager() : null;
    if (manager != null) {
      JtaTransaction.rollBackAny(manager);
    } else if (em.getTransaction().isActive()) {
      em.getTransaction().rollback();
    }
    em.clear();
  }

  GraphException missing() {
    GraphException missing =
        new GraphException(
            "@RestoreDatabase finds no persistence unit%s. Run the test under Spring or CDI. Or keep an EntityManagerFactory, an EntityManager or an EntityPersister in a field, and set that before any @BeforeEach method runs.%s"
                .formatted(
                    unitName.isEmpty() ? "" : " '" + unitName + "'",
                    hostsRefusal == null ? "" : " The host says: " + hostsRefusal.getMessage()));
    Stream.ofNullable(hostsRefusal).forEach(missing::addSuppressed);
    return missing;
  }
}
