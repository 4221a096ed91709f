package example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.EntityManagerFactory;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;

/** Both units have the same tables and ids, so a call on the wrong one would not fail by itself. */
@SpringJUnitConfig(TwoUnitsTest.Beans.class)
class TwoUnitsTest {
  @Autowired
  @TestGraph(unitName = "archive")
  Fixture archive;

  @Autowired
  @TestGraph(unitName = "shop")
  EntityPersister shop;

  @Autowired DataSource shopDatabase;
  @Autowired DataSource archiveDatabase;
  @Autowired ApplicationContext context;

  @EnableAutoConfiguration
  @EnableJpaRepositories(
      entityManagerFactoryRef = "archiveFactory",
      transactionManagerRef = "archiveManager")
  static class Beans {
    @Bean
    DataSource shopDatabase() {
      return Units.database();
    }

    @Bean
    DataSource archiveDatabase() {
      return Units.database();
    }

    @Bean
    LocalContainerEntityManagerFactoryBean shopFactory(DataSource shopDatabase) {
      return Units.onHibernate("shop", shopDatabase);
    }

    @Bean
    LocalContainerEntityManagerFactoryBean archiveFactory(DataSource archiveDatabase) {
      return Units.onHibernate("archive", archiveDatabase);
    }

    @Bean
    PlatformTransactionManager shopManager(@Qualifier("shopFactory") EntityManagerFactory factory) {
      return new JpaTransactionManager(factory);
    }

    @Bean
    PlatformTransactionManager archiveManager(
        @Qualifier("archiveFactory") EntityManagerFactory factory) {
      return new JpaTransactionManager(factory);
    }

    @Bean
    @TestGraph(unitName = "archive")
    UnaryOperator<EntityPersister> oldAuthors() {
      return persister -> persister.withRecipe(Author.class, n -> Units.author("Homer"));
    }
  }

  @AfterEach
  void emptyTheShop() {
    shop.purgeAll(Object.class);
  }

  @AfterAll
  static void theArchiveIsClean(@Autowired DataSource archiveDatabase) {
    assertThat(Units.authorsIn(archiveDatabase)).isEmpty();
  }

  @Test
  void eachWorksOnItsUnitWithItsSetUp(@Autowired BookRepository archived) {
    Book book = archive.create(Book.class);
    shop.create(Book.class);

    assertThat(archived.findByTitle(book.title)).hasSize(1);
    assertThat(shop).isNotInstanceOf(Fixture.class);
    assertThat(Units.authorsIn(archiveDatabase)).containsExactly("Homer");
    assertThat(Units.authorsIn(shopDatabase)).singleElement().isNotEqualTo("Homer");
  }

  @Test
  void aCallJoinsOnlyItsOwnUnitsTransaction(@Autowired PlatformTransactionManager shopManager) {
    new TransactionTemplate(shopManager)
        .executeWithoutResult(
            status -> {
              archive.create(Book.class);
              shop.create(Book.class);
              status.setRollbackOnly();
            });

    assertThat(Units.authorsIn(archiveDatabase)).containsExactly("Homer");
    assertThat(Units.authorsIn(shopDatabase)).isEmpty();
  }

  static class Unnamed {
    @Autowired EntityPersister persister;
  }

  @Test
  void namingNoUnitIsRefused() {
    assertThatThrownBy(() -> context.getAutowireCapableBeanFactory().autowireBean(new Unnamed()))
        .rootCause()
        .hasMessage(
            "The application has several persistence units: 'shop', 'archive'. Name one with"
                + " @TestGraph(unitName = ...), or make its factory @Primary.");
  }

  static class Misspelt {
    @Autowired
    @TestGraph(unitName = "shpo")
    EntityPersister persister;
  }

  @Test
  void anUnknownUnitIsRefused() {
    assertThatThrownBy(() -> context.getAutowireCapableBeanFactory().autowireBean(new Misspelt()))
        .hasRootCauseInstanceOf(NoSuchBeanDefinitionException.class)
        .hasMessageContaining("shpo");
  }
}
