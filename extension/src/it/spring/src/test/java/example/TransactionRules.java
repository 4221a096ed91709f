package example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRES_NEW;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_SUPPORTS;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.RollbackException;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.Plan.Action;
import org.testgraph.RemoveBlockedException;

/** What holds for a persister on any unit of Spring's. */
abstract class TransactionRules {
  @Autowired EntityPersister persister;
  @Autowired PlatformTransactionManager manager;
  @Autowired EntityManagerFactory factory;
  @Autowired DataSource database;
  @PersistenceContext EntityManager em;

  @AfterEach
  void emptyTheDatabase() {
    persister.purgeAll(Object.class);
  }

  List<String> authors() {
    return Units.authorsIn(database);
  }

  TransactionTemplate transaction() {
    return new TransactionTemplate(manager);
  }

  Book bookBy(String name) {
    return persister.create(Book.class, book -> book.author = Units.author(name));
  }

  /** Binds an EntityManager to the thread, as Spring's interceptor does for a web request. */
  void inOpenView(Runnable request) {
    try (EntityManager view = factory.createEntityManager()) {
      TransactionSynchronizationManager.bindResource(factory, new EntityManagerHolder(view));
      request.run();
    } finally {
      TransactionSynchronizationManager.unbindResource(factory);
    }
  }

  /** Saves an author, and registers the callback with the transaction in which that happens. */
  void createWith(TransactionSynchronization callback, AtomicReference<Author> made) {
    persister.create(
        Author.class,
        author -> {
          author.name = "Austen";
          made.set(author);
          TransactionSynchronizationManager.registerSynchronization(callback);
        });
  }

  @Test
  void withNoTransactionEachCallCommitsItsOwn() {
    Book book = bookBy("Austen");
    book.title = "Emma";
    persister.merge(book);

    assertThat(persister.reload(book).title).isEqualTo("Emma");
    assertThat(persister.preview().purge(book.author).count(Action.DELETE, Book.class)).isOne();
    assertThat(authors()).containsExactly("Austen");

    persister.purge(book.author);

    assertThat(authors()).isEmpty();
    assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
  }

  @Test
  void aCallJoinsSpringsTransaction() {
    transaction()
        .executeWithoutResult(
            status -> {
              Book book = bookBy("Austen");

              assertThat(em.contains(book)).isTrue();
              assertThat(persister.entityManager().contains(book)).isTrue();
              assertThat(authors()).containsExactly("Austen");
              status.setRollbackOnly();
            });

    assertThat(authors()).isEmpty();
  }

  @Test
  void aCallJoinsTheInnermostTransaction() {
    TransactionTemplate inner = transaction();
    inner.setPropagationBehavior(PROPAGATION_REQUIRES_NEW);

    transaction()
        .executeWithoutResult(
            outer -> {
              inner.executeWithoutResult(status -> bookBy("Austen"));
              bookBy("Byron");
              outer.setRollbackOnly();
            });

    assertThat(authors()).containsExactly("Austen");
  }

  @Test
  void aScopeWithNoTransactionGetsOne() {
    TransactionTemplate scope = transaction();
    scope.setPropagationBehavior(PROPAGATION_SUPPORTS);
    Long id = bookBy("Austen").author.id;

    scope.executeWithoutResult(
        status -> {
          persister.purge(em.find(Author.class, id));
          bookBy("Byron");
        });

    assertThat(authors()).containsExactly("Byron");
  }

  @Test
  void aRefusalLeavesTheTransactionUsable() {
    transaction()
        .executeWithoutResult(
            status -> {
              Book book = bookBy("Austen");

              assertThatThrownBy(() -> persister.remove(book.author))
                  .isInstanceOf(RemoveBlockedException.class);
              assertThat(status.isRollbackOnly()).isFalse();
            });

    assertThat(authors()).containsExactly("Austen");
  }

  @Test
  void aFailureMarksTheTransaction() {
    assertThatThrownBy(
            () ->
                transaction()
                    .executeWithoutResult(
                        status -> {
                          bookBy("Austen");

                          assertThatThrownBy(() -> persister.persist(Units.author("Austen")))
                              .isInstanceOf(PersistenceException.class)
                              .isNotInstanceOf(GraphException.class);
                          assertThat(status.isRollbackOnly()).isTrue();
                        }))
        .isInstanceOf(TransactionException.class);

    assertThat(authors()).isEmpty();
  }

  @Test
  void aFailureInItsOwnTransactionPutsTheIdsBack() {
    bookBy("Austen");
    List<Author> more = List.of(Units.author("Byron"), Units.author("Austen"));

    assertThatThrownBy(() -> persister.persistAll(more)).isInstanceOf(PersistenceException.class);

    assertThat(more).allMatch(author -> author.id == null);
    assertThat(authors()).containsExactly("Austen");
    assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
  }

  @Test
  void aFailedCommitPutsTheIdsBack() {
    AtomicReference<Author> made = new AtomicReference<>();
    TransactionSynchronization veto =
        new TransactionSynchronization() {
          @Override
          public void beforeCommit(boolean readOnly) {
            throw new IllegalStateException("vetoed");
          }
        };

    assertThatThrownBy(() -> createWith(veto, made)).isInstanceOf(RollbackException.class);

    assertThat(made.get().id).isNull();
    assertThat(authors()).isEmpty();
  }

  @Test
  void aFailureAfterTheCommitLeavesTheIds() {
    AtomicReference<Author> made = new AtomicReference<>();
    TransactionSynchronization mail =
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            throw new IllegalStateException("no mail");
          }
        };

    assertThatThrownBy(() -> createWith(mail, made)).hasMessage("no mail");

    assertThat(made.get().id).isNotNull();
    assertThat(authors()).containsExactly("Austen");
  }

  @Test
  void aCallAfterACommitRunsInANewTransaction() {
    TransactionSynchronization followUp =
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            bookBy("Byron");
          }
        };

    transaction()
        .executeWithoutResult(
            status -> TransactionSynchronizationManager.registerSynchronization(followUp));

    assertThat(authors()).containsExactly("Byron");
  }

  @Test
  void aReadOnlyTransactionAllowsOnlyReads() {
    Book book = bookBy("Austen");
    TransactionTemplate readOnly = transaction();
    readOnly.setReadOnly(true);

    readOnly.executeWithoutResult(
        status -> {
          assertThatThrownBy(() -> persister.purge(book.author))
              .isInstanceOf(GraphException.class)
              .hasMessageStartingWith("Spring's transaction is read-only, and purge writes.");
          assertThat(persister.preview().purge(book.author).count(Action.DELETE, Book.class))
              .isOne();
          assertThat(em.contains(persister.reload(book))).isTrue();
        });

    assertThat(authors()).containsExactly("Austen");
  }

  @Test
  void anOpenViewKeepsItsObjectsThroughWritesAndRefusals() {
    Long id = bookBy("Austen").id;

    inOpenView(
        () -> {
          Book book = em.find(Book.class, id);
          book.author.name = "Edited";

          assertThatThrownBy(() -> persister.remove(book.author))
              .isInstanceOf(RemoveBlockedException.class);
          assertThat(em.contains(book)).isTrue();
          assertThat(authors()).containsExactly("Austen");

          assertThat(em.contains(bookBy("Byron"))).isTrue();
          persister.purge(book.author);
          assertThat(em.contains(book)).isFalse();
        });

    assertThat(authors()).containsExactly("Byron");
  }

  @Test
  void anOpenViewGoesOnAfterAFailure() {
    inOpenView(
        () -> {
          bookBy("Austen");
          assertThatThrownBy(() -> persister.persist(Units.author("Austen")))
              .isInstanceOf(PersistenceException.class);
          bookBy("Byron");
        });

    assertThat(authors()).containsExactly("Austen", "Byron");
  }

  @Test
  void aFixtureClosesOutsideTheTransactionThatSavedItsRows() {
    bookBy("Austen");

    try (Fixture fixture = persister.fixture()) {
      transaction().executeWithoutResult(status -> fixture.create(Book.class));
      fixture.create(Book.class);
      assertThat(authors()).hasSize(3);
    }

    assertThat(authors()).containsExactly("Austen");
  }

  @Test
  void aCheckpointDeletesWhatCameLater() {
    bookBy("Austen");

    Fixture checkpoint = persister.checkpoint();
    transaction().executeWithoutResult(status -> em.persist(Units.author("Byron")));
    checkpoint.close();

    assertThat(authors()).containsExactly("Austen");
  }

  @Test
  void aJdbcTransactionOnTheSameDataSourceIsNamed() {
    new TransactionTemplate(new DataSourceTransactionManager(database))
        .executeWithoutResult(
            status ->
                assertThatThrownBy(() -> bookBy("Austen"))
                    .hasMessageContaining("The running transaction is not this unit's."));

    assertThat(authors()).isEmpty();
  }
}
