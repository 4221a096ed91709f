package example;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Primary;
import org.springframework.orm.jpa.EntityManagerFactoryInfo;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.JpaVendorAdapter;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.vendor.EclipseLinkJpaVendorAdapter;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.testgraph.EntityPersister;

/** No Boot, and so no injected persister but the one that the application declares. */
class PlainSpringTest {

  @Nested
  @SpringJUnitConfig({Beans.class, HibernateJpaVendorAdapter.class})
  class OnHibernate extends Rules {}

  @Nested
  @SpringJUnitConfig({Beans.class, EclipseLinkJpaVendorAdapter.class})
  class OnEclipseLink extends Rules {}

  abstract static class Rules extends TransactionRules {
    @Test
    void itsOwnTransactionIsOfTheApplicationsManager() {
      AtomicReference<Object> seen = new AtomicReference<>();

      persister.create(Author.class, author -> seen.set(em.getProperties().get("example.tenant")));

      assertThat(seen).hasValue("north");
    }

    @Test
    void itTakesALazyEntityManager(@Autowired @Lazy EntityManager lazy) {
      EntityPersister.of(lazy).persist(Units.author("Austen"));

      assertThat(authors()).containsExactly("Austen");
    }

    @Test
    void itTakesAFactoryOfNoContext() {
      EntityManagerFactory bare =
          ((EntityManagerFactoryInfo) factory).getNativeEntityManagerFactory();

      EntityPersister.of(SharedEntityManagerCreator.createSharedEntityManager(bare))
          .persist(Units.author("Austen"));

      assertThat(authors()).containsExactly("Austen");
    }
  }

  static class Beans {
    @Bean
    DataSource database() {
      return Units.database();
    }

    @Bean
    LocalContainerEntityManagerFactoryBean factory(DataSource database, JpaVendorAdapter provider) {
      return Units.unit("library", database, provider);
    }

    @Bean
    JpaTransactionManager transactionManager(EntityManagerFactory factory) {
      JpaTransactionManager manager = new JpaTransactionManager(factory);
      manager.setEntityManagerInitializer(em -> em.setProperty("example.tenant", "north"));
      return manager;
    }

    @Bean
    @Primary
    EntityManager shared(EntityManagerFactory factory) {
      return SharedEntityManagerCreator.createSharedEntityManager(factory);
    }

    @Bean
    EntityPersister persister(EntityManagerFactory factory) {
      EntityManager em = SharedEntityManagerCreator.createSharedEntityManager(factory);
      return EntityPersister.of(em);
    }
  }
}
