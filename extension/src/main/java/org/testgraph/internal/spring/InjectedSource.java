package org.testgraph.internal.spring;

import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.function.UnaryOperator;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.testgraph.EntityPersister;

/** The unit of one injected persister or fixture, with the beans that set it up. */
final class InjectedSource extends SharedSource {
  private final ConfigurableListableBeanFactory beans;
  private final String factory;
  private volatile Runnable forget = () -> {};

  InjectedSource(ConfigurableListableBeanFactory beans, String factory) {
    super(
        () ->
            SharedEntityManagerCreator.createSharedEntityManager(
                beans.getBean(factory, EntityManagerFactory.class)),
        unit -> TransactionManagers.in(beans, unit));
    this.beans = beans;
    this.factory = factory;
  }

  /** A cached context outlives a test's transaction, and with it the rows made there to reuse. */
  void onSetUpRolledBack(Runnable forget) {
    this.forget = forget;
  }

  @Override
  public List<UnaryOperator<EntityPersister>> setUps() {
    List<UnaryOperator<EntityPersister>> setUps =
        SetUpBeans.of(beans, Beans.unitNameOf(beans, factory));
    if (!setUps.isEmpty() && TransactionSynchronizationManager.isSynchronizationActive()) {
      TransactionSynchronizationManager.registerSynchronization(
          new TransactionSynchronization() {
            @Override
            public void afterCompletion(int outcome) {
              if (outcome != STATUS_COMMITTED) {
                forget.run();
              }
            }
          });
    }
    return setUps;
  }
}
