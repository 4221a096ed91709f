package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.annotation.Resource;
import jakarta.inject.Inject;
import jakarta.persistence.PersistenceException;
import jakarta.transaction.UserTransaction;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;
import org.testgraph.container.library.Book;
import org.testgraph.container.library.Loan;
import org.testgraph.container.library.Reader;

/** The jar and a unit are all the set-up: nothing in this WAR refers to a persistence context. */
@ExtendWith({ArquillianExtension.class, RanInServer.class})
public class BareWarIT {
  @Inject @TestGraph EntityPersister persister;
  @Inject @TestGraph Fixture fixture;
  @Resource UserTransaction transaction;

  @Deployment
  public static WebArchive deployment() {
    return Archives.war("bare", "library")
        .addClasses(BareWarIT.class, RanInServer.class, Sql.class)
        .addAsWebInfResource(org.jboss.shrinkwrap.api.asset.EmptyAsset.INSTANCE, "beans.xml");
  }

  @AfterEach
  void cleanUp() {
    fixture.close();
  }

  @Test
  void itWorksWithNoTransaction() {
    Loan loan = fixture.create(Loan.class);
    assertThat(Sql.rows("library", "SELECT shelf_id FROM Loan"))
        .containsExactly("" + loan.getShelf().getId());
    persister.purge(loan.getShelf());
    assertThat(Sql.rows("library", "SELECT id FROM Loan")).isEmpty();
  }

  @Test
  void aCallThatFailsHalfwayWritesNothing() {
    Book book = new Book("a");
    book.getFans().add(new Reader("too long"));
    assertThatThrownBy(() -> persister.persist(book)).isInstanceOf(PersistenceException.class);
    assertThat(Sql.rows("library", "SELECT title FROM Book")).isEmpty();
  }

  @Test
  void persistersShareTheCallersTransactionAndItsContext() throws Exception {
    transaction.begin();
    Loan loan = fixture.create(Loan.class);
    boolean shared = persister.entityManager().contains(loan);
    transaction.rollback();
    assertThat(shared).isTrue();
    assertThat(Sql.rows("library", "SELECT id FROM Loan")).isEmpty();
  }
}
