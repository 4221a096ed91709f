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

  InjectedSource(ConfigurableListableBeanFactory beans, String factory) {
    super(
        () ->
            SharedEntityManagerCreator.createSharedEntityManager(
                beans.getBean(factory, EntityManagerFactory.class)),
        unit -> TransactionManagers.in(beans, unit));
    this.beans = beans;
    this.factory = factory;
  }

  @Override
  public List<UnaryOperator<EntityPersister>> setUps() {
    return SetUpBeans.of(beans, Beans.unitNameOf(beans, factory));
  }

  @Override
  public void onRollback(Runnable action) {
    if (TransactionSynchronizationManager.isSynchronizationActive()) {
      TransactionSynchronizationManager.registerSynchronization(
          new TransactionSynchronization() {
            @Override
            public void afterCompletion(int outcome) {
              if (outcome != STATUS_COMMITTED) {
                action.run();
              }
            }
          });
    }
  }
}
