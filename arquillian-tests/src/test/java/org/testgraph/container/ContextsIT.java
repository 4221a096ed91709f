package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.TransactionScoped;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.Plan;
import org.testgraph.RemoveAction;
import org.testgraph.RemoveBlockedException;
import org.testgraph.TestGraph;
import org.testgraph.container.clerks.Counter;
import org.testgraph.container.clerks.Described;
import org.testgraph.container.clerks.Extended;
import org.testgraph.container.clerks.Helper;
import org.testgraph.container.clerks.Unsynchronized;
import org.testgraph.container.library.Book;
import org.testgraph.container.library.Loan;
import org.testgraph.container.library.Reader;
import org.testgraph.container.library.Shelf;

/** Callers whose persistence context is not the usual one: synchronized, and of one transaction. */
@ExtendWith({ArquillianExtension.class, RanInServer.class})
public class ContextsIT {
  private static final String EJB_JAR =
      """
      <ejb-jar xmlns="https://jakarta.ee/xml/ns/jakartaee" version="4.0">
        <enterprise-beans>
          <session>
            <ejb-name>Described</ejb-name>
            <persistence-context-ref>
              <persistence-context-ref-name>described</persistence-context-ref-name>
              <persistence-unit-name>library</persistence-unit-name>
              <persistence-context-type>Extended</persistence-context-type>
              <injection-target>
                <injection-target-class>org.testgraph.container.clerks.Described</injection-target-class>
                <injection-target-name>em</injection-target-name>
              </injection-target>
            </persistence-context-ref>
          </session>
        </enterprise-beans>
        %s
      </ejb-jar>
      """;

  @Inject
  @TestGraph(unitName = "library")
  Fixture fixture;

  @Inject
  @TestGraph(unitName = "scoped")
  Fixture scoped;

  @Inject Unsynchronized unsynchronized;
  @Inject Described described;
  @Inject Extended extended;
  @Inject Helper helper;
  @Inject Counter counter;
  @Resource ManagedExecutorService executor;

  @ApplicationScoped
  public static class Producer {
    @PersistenceContext(unitName = "scoped")
    EntityManager em;

    @Produces
    @TransactionScoped
    EntityManager open() {
      return em;
    }
  }

  @Deployment
  public static WebArchive deployment() throws IOException {
    String manual = Files.readString(Path.of("../docs/setup.md"));
    String entry = manual.substring(manual.indexOf("<assembly-descriptor>")).split("```", 2)[0];
    return Archives.war("contexts", "library", "scoped")
        .addClasses(ContextsIT.class, RanInServer.class, Sql.class)
        .addPackage(Helper.class.getPackage())
        .addAsWebInfResource(new StringAsset(EJB_JAR.formatted(entry)), "ejb-jar.xml");
  }

  @AfterEach
  void cleanUp() {
    fixture.purgeAll(Reader.class);
    fixture.close();
    scoped.close();
    assertThat(Sql.rows("scoped", "SELECT id FROM Shelf")).isEmpty();
  }

  private static List<String> readers() {
    return Sql.rows("library", "SELECT code FROM Reader ORDER BY 1");
  }

  @Test
  void aWriteJoinsAnUnsynchronizedContextToTheTransaction() {
    unsynchronized.run(
        (em, persister) -> {
          em.persist(new Reader("a"));
          assertThat(em.contains(persister.persist(new Reader("b")))).isTrue();
        });
    unsynchronized.run(
        (em, persister) -> {
          em.persist(new Reader("c"));
          helper.run(other -> other.persist(new Reader("d")));
        });
    assertThat(readers()).containsExactly("a", "b", "c", "d");
  }

  @Test
  void aReadOrARefusalLeavesAnUnsynchronizedContextOutOfTheTransaction() {
    Shelf shelf = fixture.create(Loan.class).getShelf();
    unsynchronized.run(
        (em, persister) -> {
          persister.preview().purge(shelf);
          assertThat(em.contains(persister.reload(shelf))).isTrue();
          assertThatThrownBy(() -> persister.remove(shelf))
              .isInstanceOf(RemoveBlockedException.class);
          em.persist(new Reader("a"));
        });
    unsynchronized.run(
        (em, persister) -> {
          helper.run(other -> other.preview().purge(shelf));
          em.persist(new Reader("b"));
        });
    assertThat(readers()).isEmpty();
  }

  @Test
  void aNewTransactionDoesNotInheritAnUnsynchronizedContext() {
    Book book = fixture.persist(new Book("old"));
    unsynchronized.run(
        (em, persister) -> helper.runApart(other -> other.reload(book).setTitle("new")));
    assertThat(Sql.rows("library", "SELECT title FROM Book")).containsExactly("new");
  }

  @Test
  void aCallWithNoTransactionRunsInTheExtendedContext() {
    Book book = fixture.create(Book.class, b -> b.setShelf(new Shelf()));
    extended.run(
        (em, persister) -> {
          Book managed = em.find(Book.class, book.getId());
          Shelf shelf = managed.getShelf();
          persister.remove(shelf);
          assertThat(em.contains(shelf)).isFalse();
          assertThat(managed.getShelf()).isNull();
          assertThat(persister.reload(book)).isSameAs(managed);
        });
    assertThat(Sql.rows("library", "SELECT shelf_id FROM Book")).containsExactly("null");
  }

  @Test
  void anExtendedContextMayBeDeclaredInTheDescriptor() {
    described.run(
        (em, persister) -> assertThat(em.contains(persister.persist(new Reader("a")))).isTrue());
    assertThat(readers()).containsExactly("a");
  }

  @Test
  void aRefusalLeavesTheExtendedContextAsItWas() {
    Long id = fixture.create(Loan.class).getShelf().getId();
    extended.run(
        (em, persister) -> {
          Shelf shelf = em.find(Shelf.class, id);
          em.persist(new Reader("a"));
          assertThatThrownBy(() -> persister.remove(shelf))
              .isInstanceOf(RemoveBlockedException.class);
          assertThat(em.contains(shelf)).isTrue();
        });
    assertThat(readers()).isEmpty();
  }

  @Test
  void whatWasPendingAtARefusalIsWrittenByTheNextCall() {
    Shelf required = fixture.create(Loan.class).getShelf();

    extended.run(
        (em, persister) -> {
          em.persist(new Reader("a"));
          assertThatThrownBy(() -> persister.remove(required))
              .isInstanceOf(RemoveBlockedException.class);
          persister.persist(new Reader("b"));
        });

    assertThat(readers()).containsExactly("a", "b");
  }

  @Test
  void anEjbThatBeginsATransactionDoesNotWriteItsCallersExtendedContext() {
    extended.run(
        (em, persister) -> {
          em.persist(new Reader("a"));
          helper.run(other -> other.persist(new Reader("b")));
        });

    assertThat(readers()).containsExactly("b");
  }

  @Test
  void aTransactionScopedProducerServesCallsWithNoTransaction() {
    Shelf shelf = scoped.create(Loan.class).getShelf();
    assertThat(scoped.reload(shelf).getBooks()).isEmpty();
    EntityPersister cascading = scoped.onRemove(Loan.class, "shelf", RemoveAction.CASCADE);
    assertThat(cascading.preview().remove(shelf).count(Plan.Action.DELETE, Object.class))
        .isEqualTo(2);
    assertThat(Sql.rows("scoped", "SELECT shelf_id FROM Loan")).containsExactly("" + shelf.getId());
  }

  @Test
  void aRequestAndItsTaskBothMakeCallsWithNoTransaction() throws Exception {
    fixture.reload(fixture.persist(new Reader("a")));
    executor.submit(() -> fixture.reload(fixture.persist(new Reader("b")))).get();
    assertThat(readers()).containsExactly("a", "b");
  }

  @Test
  void theManualsEntryLetsARefusalLeaveAnEjbAsItIs() {
    Shelf required = fixture.create(Loan.class).getShelf();
    assertThatThrownBy(
            () ->
                counter.run(
                    persister -> {
                      persister.persist(new Reader("a"));
                      persister.remove(required);
                    }))
        .isInstanceOf(RemoveBlockedException.class);
    assertThat(counter.run(persister -> persister.persist(new Reader("b")))).isEqualTo(2);
    assertThat(readers()).containsExactly("b");
  }
}
