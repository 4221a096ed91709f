package org.testgraph.internal.spring;

import jakarta.persistence.EntityManagerFactory;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.orm.jpa.EntityManagerFactoryInfo;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.support.ResourceTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationUtils;
import org.testgraph.GraphException;

/**
 * Finds a unit's transaction manager. The application's own manager must be used, because it may
 * set a tenant or a filter on each EntityManager, and a call without that tenant or filter would
 * reach hidden rows.
 */
final class TransactionManagers {
  private TransactionManagers() {}

  /** Finds the manager for a persister that was given nothing but an EntityManager. */
  static PlatformTransactionManager of(EntityManagerFactory factory) {
    return factory instanceof EntityManagerFactoryInfo
            && makerOf(factory) instanceof ConfigurableListableBeanFactory beans
        ? in(beans, factory)
        : new JpaTransactionManager(factory);
  }

  /** The bean factory that made the EntityManagerFactory. Spring has no public way to get it. */
  private static @Nullable Object makerOf(EntityManagerFactory factory) {
    try {
      return new DirectFieldAccessor(Proxy.getInvocationHandler(factory))
          .getPropertyValue("entityManagerFactoryBean.beanFactory");
    } catch (BeansException | IllegalArgumentException otherProxy) {
      GraphException refusal =
          new GraphException(
              "There is no transaction, and TestGraph cannot find the transaction manager of this"
                  + " EntityManager's factory. Make the call in a @Transactional method, or in a"
                  + " TransactionTemplate.");
      refusal.initCause(otherProxy);
      throw refusal;
    }
  }

  static PlatformTransactionManager in(
      ConfigurableListableBeanFactory beans, EntityManagerFactory factory) {
    List<String> names =
        Stream.of(
                BeanFactoryUtils.beanNamesForTypeIncludingAncestors(
                    beans, TransactionManager.class))
            .filter(
                name ->
                    beans.getBean(name) instanceof ResourceTransactionManager manager
                        && TransactionSynchronizationUtils.sameResourceFactory(manager, factory))
            .toList();
    if (names.isEmpty()) {
      return new JpaTransactionManager(factory);
    }
    String name =
        Beans.preferred(beans, names)
            .orElseThrow(
                () ->
                    new GraphException(
                        "There is no transaction, and the unit has several transaction managers: %s. Make one of them @Primary, or make the call in a transaction."
                            .formatted(String.join(", ", names))));
    return beans.getBean(name, PlatformTransactionManager.class);
  }
}
