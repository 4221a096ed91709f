package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.Plan.Action.DELETE;

import jakarta.annotation.Resource;
import jakarta.ejb.EJBException;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceException;
import jakarta.transaction.Status;
import jakarta.transaction.UserTransaction;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.function.Executable;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.RemoveAction;
import org.testgraph.RemoveBlockedException;
import org.testgraph.TestGraph;
import org.testgraph.container.library.Book;
import org.testgraph.container.library.Dedication;
import org.testgraph.container.library.Loan;
import org.testgraph.container.library.Reader;
import org.testgraph.container.library.Shelf;

/**
 * The cases that depend on JTA and on the server's own provider and its weaving, from a plain WAR.
 */
@ExtendWith({ArquillianExtension.class, RanInServer.class})
public class WovenWarIT {
  @Inject @TestGraph EntityPersister persister;
  @Inject @TestGraph Fixture fixture;
  @Inject Librarian librarian;
  @Resource UserTransaction transaction;
  @PersistenceContext EntityManager em;

  @Deployment
  public static WebArchive deployment() {
    return Archives.war("woven", "library")
        .addClasses(WovenWarIT.class, RanInServer.class, Sql.class, Librarian.class);
  }

  @AfterEach
  void cleanUp() throws Exception {
    if (transaction.getStatus() != Status.STATUS_NO_TRANSACTION) {
      transaction.rollback();
    }
    fixture.close();
    assertThat(rows("SELECT 1 FROM Shelf UNION SELECT 1 FROM Book UNION SELECT 1 FROM Reader"))
        .isEmpty();
  }

  private static List<String> rows(String query) {
    return Sql.rows("library", query);
  }

  private void inTransaction(Executable work) throws Throwable {
    transaction.begin();
    work.execute();
    transaction.commit();
  }

  /** A committed shelf whose list of books is in the shared cache. */
  private Shelf shelf(String... titles) {
    Shelf shelf =
        fixture.create(
            Shelf.class, s -> Stream.of(titles).map(Book::new).forEach(s.getBooks()::add));
    assertThat(em.find(Shelf.class, shelf.getId()).getBooks()).hasSameSizeAs(titles);
    return shelf;
  }

  @Test
  @DisabledIfSystemProperty(
      named = "server.home",
      matches = ".*wildfly-[^/]*",
      disabledReason = "weaving is EclipseLink's, and WildFly has Hibernate")
  void theEntitiesAreWoven() {
    assertThat(Book.class.getInterfaces())
        .extracting(Class::getSimpleName)
        .contains("ChangeTracker");
  }

  @Test
  void thePersisterIsInTheCallersPersistenceContext() throws Throwable {
    Book book = fixture.create(Book.class);
    assertThat(librarian.sharesTheContext(book)).isTrue();
    inTransaction(
        () -> assertThat(persister.reload(book)).isSameAs(em.find(Book.class, book.getId())));
  }

  @Test
  void aCallRollsBackWithTheCallersTransactionAndTheFixtureStillCloses() throws Exception {
    transaction.begin();
    fixture.create(Loan.class);
    transaction.rollback();
    assertThat(rows("SELECT id FROM Loan")).isEmpty();
  }

  @Test
  void anEjbWithNoTransactionGetsOneForTheCall() {
    librarian.removeWithNoTransaction(shelf("a"));
    assertThat(rows("SELECT shelf_id FROM Book")).containsExactly("null");
  }

  @Test
  void aRefusalThatLeavesAnEjbIsASystemExceptionByDefault() {
    Shelf required = fixture.create(Loan.class).getShelf();
    assertThatThrownBy(() -> librarian.removeWithNoTransaction(required))
        .isInstanceOf(EJBException.class)
        .hasCauseInstanceOf(RemoveBlockedException.class);
  }

  @Test
  void eachRefusalLeavesTheCallersTransactionAbleToCommit() throws Throwable {
    Loan loan = fixture.create(Loan.class);
    fixture.create(Reader.class, reader -> reader.setCode("old"));
    List<Runnable> refused =
        List.of(
            () -> persister.persist(new Loan(null)),
            () -> persister.persist(loan),
            () -> persister.persist(new Reader(null)),
            () -> persister.persistAll(List.of(new Reader("two"), new Reader("two"))),
            () -> persister.merge(new Loan(null)),
            () -> persister.create(Reader.class, reader -> reader.setCode("old")),
            () -> persister.onRemove(Loan.class, "shelf", RemoveAction.SET_NULL),
            () -> persister.remove(loan.getShelf()));
    inTransaction(
        () -> {
          refused.forEach(call -> assertThatThrownBy(call::run).isInstanceOf(GraphException.class));
          assertThatThrownBy(() -> persister.remove("text"))
              .isInstanceOf(IllegalArgumentException.class);
          fixture.persist(new Reader("new"));
        });
    assertThat(rows("SELECT code FROM Reader ORDER BY 1")).containsExactly("new", "old");
  }

  @Test
  void aFailureInTheDatabaseMarksTheCallersTransactionOrRollsBackItsOwn() throws Exception {
    Book book = new Book("a");
    Reader reader = new Reader("too long");
    book.getFans().add(reader);
    assertThatThrownBy(() -> fixture.persist(book)).isInstanceOf(PersistenceException.class);
    transaction.begin();
    assertThatThrownBy(() -> fixture.persist(book)).isInstanceOf(PersistenceException.class);
    assertThat(transaction.getStatus()).isEqualTo(Status.STATUS_MARKED_ROLLBACK);
    transaction.rollback();
    reader.setCode("ok");
    fixture.persist(book);
    assertThat(rows("SELECT fans_code FROM Book_Reader")).containsExactly("ok");
  }

  @Test
  void aCycleIsSavedAndPurged() {
    Shelf shelf = new Shelf();
    shelf.setFeatured(new Loan(shelf));
    fixture.persist(shelf);
    assertThat(
            rows(
                "SELECT s.version FROM Shelf s JOIN Loan l ON l.id = s.featured_id AND l.shelf_id ="
                    + " s.id"))
        .containsExactly("1");
    assertThat(persister.purge(shelf).count(DELETE, Object.class)).isEqualTo(2);
  }

  @Test
  void changeTrackingSeesLinksThatThePersisterSets() throws Throwable {
    Book book = fixture.create(Book.class);
    inTransaction(
        () ->
            fixture.create(
                Shelf.class, shelf -> shelf.getBooks().add(em.find(Book.class, book.getId()))));
    assertThat(rows("SELECT b.place FROM Book b JOIN Shelf s ON s.id = b.shelf_id"))
        .containsExactly("0");
  }

  @Test
  void aManagedReferrerWithAnUnloadedLazyLinkIsNulled() throws Throwable {
    Shelf shelf = shelf("a");
    inTransaction(
        () -> {
          Book managed = em.find(Book.class, shelf.getBooks().get(0).getId());
          persister.remove(shelf);
          assertThat(managed.getShelf()).isNull();
        });
    assertThat(rows("SELECT shelf_id FROM Book")).containsExactly("null");
  }

  @Test
  void linksInEmbeddablesAndJoinTablesAreDroppedWhetherManagedOrNot() throws Throwable {
    Reader reader = new Reader("ada");
    List<Book> books = List.of(new Book("managed"), new Book("unloaded"));
    books.forEach(book -> book.setDedication(new Dedication(reader)));
    reader.getFavourites().addAll(books);
    fixture.persist(reader);
    inTransaction(
        () -> {
          em.find(Book.class, books.get(0).getId());
          persister.remove(new Reader("ada"));
        });
    assertThat(rows("SELECT honoured_code, version FROM Book")).containsExactly("null 2", "null 2");
    for (Book book : books) {
      Book cached = em.find(Book.class, book.getId());
      assertThat(cached.getFans()).isEmpty();
      assertThat(cached.getDedication().getHonoured()).isNull();
    }
  }

  @Test
  void theMiddleOfAnOrderedListLeavesNoGapInTheDatabaseOrTheCache() {
    Shelf shelf = shelf("a", "b", "c");
    persister.remove(shelf.getBooks().get(1));
    assertThat(rows("SELECT place, title FROM Book ORDER BY 1")).containsExactly("0 a", "1 c");
    assertThat(em.find(Shelf.class, shelf.getId()).getBooks())
        .extracting(Book::getTitle)
        .containsExactly("a", "c");
  }

  @Test
  void anUnloadedInverseSideStaysUnloadedAndThenShowsTheNewMember() throws Throwable {
    fixture.persist(new Reader("ada"));
    assertThat(em.find(Reader.class, "ada").getFavourites()).isEmpty();
    inTransaction(
        () -> {
          Reader managed = em.find(Reader.class, "ada");
          fixture.create(Book.class, book -> book.getFans().add(managed));
          assertThat(
                  em.getEntityManagerFactory()
                      .getPersistenceUnitUtil()
                      .isLoaded(managed, "favourites"))
              .isFalse();
          assertThat(managed.getFavourites()).hasSize(1);
        });
    assertThat(em.find(Reader.class, "ada").getFavourites()).hasSize(1);
  }

  @Test
  void theHookActsOnCascadesAndOrphans() throws Throwable {
    Shelf cabinet =
        fixture.create(Shelf.class, c -> c.getDrawers().addAll(List.of(shelf("a"), shelf("b"))));
    inTransaction(() -> em.find(Shelf.class, cabinet.getId()).getDrawers().remove(0));
    assertThat(rows("SELECT COUNT(*), COUNT(shelf_id) FROM Book")).containsExactly("2 1");
    inTransaction(() -> em.remove(em.getReference(Shelf.class, cabinet.getId())));
    assertThat(rows("SELECT COUNT(*), COUNT(shelf_id) FROM Book")).containsExactly("2 0");
  }

  @Test
  void mergeTracksItsChangesAndRefusesAStaleCopy() {
    Book copy = em.find(Book.class, shelf("a").getBooks().get(0).getId());
    copy.setTitle("edited");
    copy.setShelf(null);
    copy.setDedication(new Dedication(new Reader("ada")));
    fixture.merge(copy);
    assertThat(rows("SELECT title, shelf_id, honoured_code FROM Book"))
        .containsExactly("edited null ada");
    assertThatThrownBy(() -> persister.merge(copy)).isInstanceOf(OptimisticLockException.class);
  }

  @Test
  void aDeepChainIsSavedInBatchesAndPurged() {
    Shelf top = new Shelf();
    Shelf last = top;
    for (int i = 0; i < 2000; i++) {
      last.getDrawers().add(new Shelf());
      last = last.getDrawers().get(0);
    }
    fixture.persistAll(
        Stream.concat(Stream.of(top), IntStream.range(0, 50).mapToObj(i -> new Reader("r" + i)))
            .toList());
    assertThat(rows("SELECT COUNT(*) FROM Shelf UNION ALL SELECT COUNT(*) FROM Reader"))
        .containsExactly("2001", "50");
  }
}
