package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceException;
import jakarta.transaction.Synchronization;
import org.hibernate.Session;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** A fixture knows that a transaction is undone, also where Hibernate tells no listener. */
class LostTransactionsTest {
  @RegisterExtension static final Unit unit = new Unit(LostTransactionsTest.class);

  @Entity(name = "Tag")
  static class Tag {
    @Id Long id;
  }

  enum Loss {
    CLOSED_WHILE_DOOMED,
    FAILED_COMMIT,
    FAILED_COMMIT_THEN_CLOSED,
    FAILED_COMMIT_THEN_ANOTHER
  }

  private static void lose(Loss loss) {
    EntityManager em = unit.em();
    if (loss == Loss.CLOSED_WHILE_DOOMED) {
      em.getTransaction().setRollbackOnly();
      em.close();
      return;
    }
    em.flush();
    assertThatThrownBy(() -> unit.jdbc().failAfter(0, em.getTransaction()::commit))
        .isInstanceOf(PersistenceException.class);
    // As a database does when it refuses a commit. Hibernate 7 has done so already.
    em.unwrap(Session.class)
        .doWork(
            connection -> {
              if (!connection.getAutoCommit()) {
                connection.rollback();
              }
            });
    em.clear();
    if (loss == Loss.FAILED_COMMIT_THEN_CLOSED) {
      em.close();
    } else if (loss == Loss.FAILED_COMMIT_THEN_ANOTHER) {
      unit.inTransaction(() -> {});
    }
  }

  @BeforeEach
  void judgeByRowsAlone() {
    unit.skipJudging();
  }

  @ParameterizedTest
  @EnumSource
  void aRowThatTookTheIdOfAnUndoneInsertStays(Loss loss) {
    Fixture fixture = unit.persister().fixture();
    unit.em().getTransaction().begin();
    fixture.create(Tag.class, tag -> tag.id = 1L);
    lose(loss);
    unit.sql("INSERT INTO Tag (id) VALUES (1)");

    fixture.close();

    assertThat(unit.count("Tag")).isOne();
  }

  @ParameterizedTest
  @EnumSource
  void aRowWhoseRemovalWasUndoneGoes(Loss loss) {
    Fixture fixture = unit.persister().fixture();
    Tag tag = fixture.create(Tag.class);
    unit.em().getTransaction().begin();
    fixture.remove(tag);
    lose(loss);
    assertThat(unit.count("Tag")).isOne();

    fixture.close();

    assertThat(unit.count("Tag")).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"closes", "throws", "throws, and another transaction follows"})
  void aCommitCountsWhateverASynchronizationDoesAfterIt(String synchronization) {
    EntityManager em = unit.em();
    Fixture fixture = unit.persister().fixture();
    Tag freed = fixture.create(Tag.class, tag -> tag.id = 1L);
    em.getTransaction().begin();
    fixture.remove(freed);
    fixture.create(Tag.class, tag -> tag.id = 2L);
    em.unwrap(Session.class)
        .getTransaction()
        .registerSynchronization(
            new Synchronization() {
              @Override
              public void beforeCompletion() {}

              @Override
              public void afterCompletion(int status) {
                if (!synchronization.equals("closes")) {
                  throw new IllegalStateException();
                }
                em.close();
              }
            });
    // Hibernate may pass on what happens after the commit.
    var unused = catchThrowable(em.getTransaction()::commit);
    if (synchronization.endsWith("follows")) {
      unit.inTransaction(() -> {});
    }
    unit.sql("INSERT INTO Tag (id) VALUES (1)");

    fixture.close();

    assertThat(unit.rows("SELECT id FROM Tag")).containsExactly("1");
  }

  @ParameterizedTest
  @EnumSource
  void aCheckpointSparesTheRowsThatHaveComeBack(Loss loss) {
    unit.sql("INSERT INTO Tag (id) VALUES (1), (2)");
    unit.em().getTransaction().begin();
    unit.persister().purgeAll(Tag.class);
    Fixture checkpoint = unit.persister().checkpoint();
    lose(loss);

    checkpoint.close();

    assertThat(unit.count("Tag")).isEqualTo(2);
  }
}
