package org.testgraph.internal;

import jakarta.persistence.CacheRetrieveMode;
import jakarta.persistence.CacheStoreMode;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.testgraph.Finding;
import org.testgraph.internal.check.MappingCheck;
import org.testgraph.internal.check.Trials;
import org.testgraph.internal.create.Creation;
import org.testgraph.internal.fixture.Origin;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.sql.SqlStore;
import org.testgraph.internal.store.Provider;
import org.testgraph.internal.store.Store;
import org.testgraph.internal.transaction.JtaTransaction;

/** Runs {@code checkMapping} apart from the caller's persistence context and transaction. */
record GraphMappingCheck(Origin origin, @Nullable Object transactionManager) implements Trials {
  static List<Finding> run(EntityManagerSource source, Creation.Hints hints, Class<?> type) {
    Provider provider = Providers.of(source.get());
    List<EntityType> types = provider.model().typesOf(type);
    Origin origin =
        source.reading(
            current ->
                CallRunner.read(
                    "checkMapping", current, store -> GraphPersister.origin(current, store)));
    Trials trials = new GraphMappingCheck(origin, provider.transactionManager());
    return new MappingCheck(trials, hints, provider.model()).run(types);
  }

  @Override
  public <T> T rolledBack(Function<Trial, T> work) {
    return transactionManager == null
        ? inNewEntityManager(work)
        : JtaTransaction.rolledBack(transactionManager, () -> inNewEntityManager(work));
  }

  private <T> T inNewEntityManager(Function<Trial, T> work) {
    try (EntityManager em = origin.reopen()) {
      em.setProperty("jakarta.persistence.cache.retrieveMode", CacheRetrieveMode.BYPASS);
      em.setProperty("jakarta.persistence.cache.storeMode", CacheStoreMode.BYPASS);
      if (transactionManager != null) {
        em.joinTransaction();
        return work.apply(new Running(em));
      }
      em.getTransaction().begin();
      try {
        return work.apply(new Running(em));
      } finally {
        if (em.getTransaction().isActive()) {
          em.getTransaction().rollback();
        }
      }
    }
  }

  private record Running(EntityManager em) implements Trial {
    @Override
    public <T> T call(Function<SqlStore, T> work) {
      return CallRunner.write("checkMapping", this::em, store -> work.apply((SqlStore) store));
    }

    @Override
    public void write(Store store, Save save) {
      GraphPersister.plain(this::em).write("checkMapping", store, save);
    }
  }
}
