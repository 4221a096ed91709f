package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.annotation.Resource;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceUnit;
import jakarta.transaction.Status;
import jakarta.transaction.UserTransaction;
import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testgraph.EntityPersister;
import org.testgraph.Finding;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.TestGraph;
import org.testgraph.container.library.Book;
import org.testgraph.container.library.Reader;
import org.testgraph.container.library.Shelf;

/** The ways in which a JTA transaction ends, and what a fixture knows afterwards. */
@ExtendWith({ArquillianExtension.class, RanInServer.class})
public class TransactionsIT {
  @Inject @TestGraph EntityPersister persister;
  @Inject @TestGraph Fixture fixture;
  @Inject Unit unit;
  @Resource UserTransaction transaction;

  @Dependent
  public static class Unit {
    @PersistenceContext EntityManager em;
    @PersistenceUnit EntityManagerFactory factory;
  }

  @Deployment
  public static WebArchive deployment() {
    return Archives.war("transactions", "library")
        .addClasses(TransactionsIT.class, RanInServer.class, Sql.class);
  }

  @AfterEach
  void cleanUp() throws Exception {
    transaction.setTransactionTimeout(0);
    if (transaction.getStatus() != Status.STATUS_NO_TRANSACTION) {
      transaction.rollback();
    }
    persister.purgeAll(Object.class);
  }

  private static List<String> readers() {
    return Sql.rows("library", "SELECT code FROM Reader ORDER BY 1");
  }

  private void assertSparesALaterRowWithItsId(Fixture rolledBack) {
    persister.persist(new Reader("a"));
    rolledBack.close();
    assertThat(readers()).containsExactly("a");
  }

  @Test
  void checkMappingRollsBackItsOwnRowsAndNotTheCallers() throws Exception {
    persister.checkMapping(Object.class);
    assertThat(readers()).isEmpty();

    transaction.begin();
    assertThat(persister.checkMapping(Object.class))
        .extracting(Finding::kind)
        .doesNotContain(Finding.Kind.BROKEN, Finding.Kind.NOT_TRIED, Finding.Kind.LOST_VALUE);
    persister.persist(new Reader("a"));
    transaction.commit();

    assertThat(readers()).containsExactly("a");
  }

  @Test
  void aFixtureForgetsARowThatWasRolledBack() throws Exception {
    transaction.begin();
    fixture.persist(new Reader("a"));
    transaction.rollback();

    assertSparesALaterRowWithItsId(fixture);
  }

  @Test
  void aFixtureForgetsARowWhoseTransactionTimedOut() throws Exception {
    Fixture committed = persister.fixture();
    committed.persist(new Reader("b"));
    transaction.setTransactionTimeout(3);
    transaction.begin();
    transaction.setTransactionTimeout(0);
    fixture.persist(new Reader("a"));
    for (int wait = 0; wait < 300 && transaction.getStatus() == Status.STATUS_ACTIVE; wait++) {
      Thread.sleep(100);
    }

    assertThatThrownBy(committed::close)
        .isInstanceOf(GraphException.class)
        .hasMessageContaining("Roll back");
    transaction.rollback();
    committed.close();

    assertSparesALaterRowWithItsId(fixture);
  }

  @Test
  void aFixtureForgetsARowThoughItsEntityManagerWasClosedBeforeTheRollback() throws Exception {
    transaction.begin();
    EntityManager own = unit.factory.createEntityManager();
    Fixture rolledBack = EntityPersister.of(own).fixture();
    rolledBack.persist(new Reader("a"));
    transaction.setRollbackOnly();
    own.close();
    transaction.rollback();

    assertSparesALaterRowWithItsId(rolledBack);
  }

  @Test
  void aCleanUpThatWasRolledBackCanBeRepeated() throws Exception {
    fixture.persist(new Reader("a"));
    transaction.begin();
    fixture.close();
    transaction.rollback();
    assertThat(readers()).containsExactly("a");

    fixture.close();

    assertThat(readers()).isEmpty();
  }

  @Test
  void aQueryAfterTheHookSeesItsWorkAndTheCommitDoesNotRepeatIt() throws Exception {
    Shelf shelf = persister.create(Shelf.class, each -> each.getBooks().add(new Book("a")));

    transaction.begin();
    unit.em.remove(unit.em.find(Shelf.class, shelf.getId()));
    assertThat(
            unit.em
                .createQuery("SELECT b.title FROM Book b WHERE b.shelf IS NULL", String.class)
                .getResultList())
        .containsExactly("a");
    transaction.commit();

    assertThat(Sql.rows("library", "SELECT shelf_id, version FROM Book")).containsExactly("null 2");
    assertThat(Sql.rows("library", "SELECT id FROM Shelf")).isEmpty();
  }

  @Test
  @DisabledIfSystemProperty(
      named = "server.home",
      matches = ".*(glassfish|payara)\\d",
      disabledReason =
          "there, only an injected persister that has no producer reads in a transaction")
  void aReadWithNoTransactionLeavesNoStaleObjectInTheContainersEntityManager() {
    Book book = persister.persist(new Book("old"));
    EntityPersister.of(unit.em).reload(book);

    book.setTitle("new");
    persister.merge(book);

    assertThat(unit.em.find(Book.class, book.getId()).getTitle()).isEqualTo("new");
  }
}
