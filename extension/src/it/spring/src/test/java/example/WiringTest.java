package example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.EntityManagerFactory;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.RemoveAction;
import org.testgraph.TestGraph;

/** Applications that have beans of their own where TestGraph must choose. */
class WiringTest {
  final DataSource shop = Units.database();
  final DataSource archive = Units.database();

  final ApplicationContextRunner oneUnit =
      new ApplicationContextRunner()
          .withUserConfiguration(Application.class)
          .withPropertyValues("spring.data.jpa.repositories.enabled=false")
          .withBean(
              "shop",
              LocalContainerEntityManagerFactoryBean.class,
              () -> Units.onHibernate("shop", shop),
              bean -> bean.setPrimary(true));

  final ApplicationContextRunner twoUnits =
      oneUnit.withBean(
          "second",
          LocalContainerEntityManagerFactoryBean.class,
          () -> Units.onHibernate("archive", archive));

  @EnableAutoConfiguration
  static class Application {}

  record Unnamed(EntityPersister persister, Fixture fixture) {}

  record Named(
      @TestGraph(unitName = "archive") EntityPersister persister,
      @TestGraph(unitName = "archive") Fixture fixture) {}

  record Qualified(@TestGraph EntityPersister persister) {}

  static EntityPersister cascading(EntityManagerFactory factory) {
    return EntityPersister.of(SharedEntityManagerCreator.createSharedEntityManager(factory))
        .onRemove(Book.class, "author", RemoveAction.CASCADE);
  }

  static class OwnPersister {
    @Bean
    EntityPersister own(EntityManagerFactory factory) {
      return cascading(factory);
    }
  }

  static class OwnArchivePersister {
    @Bean
    @TestGraph(unitName = "archive")
    EntityPersister own(@Qualifier("second") EntityManagerFactory factory) {
      return cascading(factory);
    }
  }

  static class MisspeltSetUp {
    @Bean
    @TestGraph(unitName = "shpo")
    UnaryOperator<EntityPersister> rules() {
      return UnaryOperator.identity();
    }
  }

  @Test
  void thePrimaryUnitNeedsNoNameAndAFixtureClosesWithItsContext() {
    twoUnits
        .withBean(Unnamed.class)
        .run(
            context -> {
              Unnamed injected = context.getBean(Unnamed.class);
              injected.persister().persist(Units.author("Austen"));
              injected.fixture().persist(Units.author("Byron"));

              assertThat(Units.authorsIn(shop)).containsExactly("Austen", "Byron");
              assertThat(Units.authorsIn(archive)).isEmpty();
            });

    assertThat(Units.authorsIn(shop)).containsExactly("Austen");
  }

  @Test
  void theApplicationsPersisterWinsAndMakesTheFixture() {
    oneUnit
        .withUserConfiguration(OwnPersister.class)
        .withBean(Unnamed.class)
        .run(
            context -> {
              Unnamed injected = context.getBean(Unnamed.class);
              injected.fixture().remove(injected.fixture().create(Book.class).author);

              assertThat(injected.persister()).isSameAs(context.getBean("own"));
              assertThat(Units.authorsIn(shop)).isEmpty();
            });
  }

  @Test
  void theApplicationsPersisterForOneUnitWinsOnlyThere() {
    twoUnits
        .withUserConfiguration(OwnArchivePersister.class)
        .withBean(Unnamed.class)
        .withBean(Named.class)
        .run(
            context -> {
              Named named = context.getBean(Named.class);
              named.fixture().remove(named.fixture().create(Book.class).author);
              context.getBean(Unnamed.class).persister().persist(Units.author("Austen"));

              assertThat(named.persister()).isSameAs(context.getBean("own"));
              assertThat(Units.authorsIn(archive)).isEmpty();
              assertThat(Units.authorsIn(shop)).containsExactly("Austen");
            });
  }

  @Test
  void aFixtureNeverStandsInForAPersister() {
    oneUnit
        .withUserConfiguration(OwnPersister.class)
        .withBean(Qualified.class)
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasRootCauseInstanceOf(NoSuchBeanDefinitionException.class));
  }

  @Test
  void aSetUpForAnUnknownUnitIsRefused() {
    oneUnit
        .withUserConfiguration(MisspeltSetUp.class)
        .run(
            context ->
                assertThatThrownBy(() -> context.getBean(EntityPersister.class).create(Book.class))
                    .hasMessageStartingWith(
                        "The bean 'rules' sets up the unit 'shpo', and there is no such unit."));
  }

  static class TwoManagers {
    @Bean
    JpaTransactionManager north(EntityManagerFactory factory) {
      return new JpaTransactionManager(factory);
    }

    @Bean
    JpaTransactionManager south(EntityManagerFactory factory) {
      return new JpaTransactionManager(factory);
    }
  }

  @Test
  void twoManagersOfOneUnitAreRefused() {
    oneUnit
        .withUserConfiguration(TwoManagers.class)
        .run(
            context ->
                assertThatThrownBy(() -> context.getBean(EntityPersister.class).create(Book.class))
                    .isInstanceOf(GraphException.class)
                    .hasMessageContaining("several transaction managers: north, south."));
  }

  @Test
  void aFixtureDoesNotFollowARoutingDataSource() {
    DelegatingDataSource router = new DelegatingDataSource(Units.database());
    DataSource first = router.getTargetDataSource();
    twoUnits
        .withBean(
            "routed",
            LocalContainerEntityManagerFactoryBean.class,
            () -> Units.onHibernate("routed", router))
        .run(
            context -> {
              Fixture fixture =
                  cascading(context.getBean("routed", EntityManagerFactory.class)).fixture();
              Long id = fixture.create(Author.class).id;
              new JdbcTemplate(archive)
                  .update("insert into author (id, name) values (?, 'Homer')", id);

              router.setTargetDataSource(archive);
              assertThatThrownBy(fixture::close)
                  .isInstanceOf(GraphException.class)
                  .hasMessageContaining("another database");
              router.setTargetDataSource(first);
              fixture.close();

              assertThat(Units.authorsIn(archive)).containsExactly("Homer");
              assertThat(Units.authorsIn(first)).isEmpty();
            });
  }
}
