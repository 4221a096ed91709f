package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PreUpdate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.PreRemoveHook;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** The row that goes takes no referrer along that the plan has not seen. */
class UnseenReferrersTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(UnseenReferrersTest.class)
          .migrated(
              "CREATE TABLE Owner (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Dog (id BIGINT PRIMARY KEY, owner_id BIGINT REFERENCES Owner (id) ON"
                  + " DELETE CASCADE)",
              "CREATE TABLE Cat (id BIGINT PRIMARY KEY, owner_id BIGINT REFERENCES Owner (id) ON"
                  + " DELETE CASCADE, note VARCHAR(9), name VARCHAR(9))",
              "CREATE TABLE Rubric (id BIGINT PRIMARY KEY, code VARCHAR(9) UNIQUE, up VARCHAR(9)"
                  + " REFERENCES Rubric (code))");

  @Entity(name = "Owner")
  @EntityListeners(PreRemoveHook.class)
  static class Owner {
    @Id Long id;
  }

  @Entity(name = "Dog")
  static class Dog {
    @Id Long id;
    @ManyToOne Owner owner;
  }

  @Entity(name = "Cat")
  static class Cat {
    @Id Long id;
    @ManyToOne Owner owner;
    String note;
    String name;

    @PreUpdate
    void stray() {
      note = "stray";
    }
  }

  @Entity(name = "Rubric")
  static class Rubric {
    @Id Long id;
    String code;

    @ManyToOne
    @JoinColumn(name = "up", referencedColumnName = "code")
    Rubric up;
  }

  private static void remove(Owner owner, boolean byHook) {
    if (byHook) {
      unit.em().remove(owner);
    } else {
      unit.persister().remove(owner);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneThatIsNewerThanTheTransactionsFirstReadIsUnlinked(boolean byHook) {
    unit.sql("INSERT INTO Owner VALUES (1)");
    unit.inTransaction(
        () -> {
          // EclipseLink reads outside the transaction until it has written.
          unit.em().createNativeQuery("DELETE FROM Rubric").executeUpdate();
          Owner owner = unit.em().find(Owner.class, 1L);
          unit.sql("INSERT INTO Dog VALUES (1, 1)", "INSERT INTO Cat (id, owner_id) VALUES (1, 1)");
          remove(owner, byHook);
        });
    assertThat(unit.rows("SELECT owner_id FROM Dog")).containsExactly("null");
    assertThat(unit.rows("SELECT owner_id, note FROM Cat")).containsExactly("null stray");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneThatIsInsertedAtAnyMomentSurvives(boolean byHook) {
    assumeFalse(
        Engine.is(Engine.H2), "H2 lets a transaction refer to a row that another has locked");
    unit.database().giveUpOnLocks();
    int insertions = 0;
    boolean reached = true;
    for (int moment = 0; reached; moment++) {
      unit.reset();
      unit.sql("INSERT INTO Owner VALUES (1)");
      Owner owner = unit.em().find(Owner.class, 1L);
      boolean[] inserted = {false};
      reached =
          unit.jdbc()
              .interrupt(
                  moment,
                  () -> inserted[0] = unit.database().changes("INSERT INTO Dog VALUES (1, 1)"),
                  () ->
                      assertThat(
                              catchThrowable(() -> unit.inTransaction(() -> remove(owner, byHook))))
                          .satisfiesAnyOf(
                              none -> assertThat(none).isNull(),
                              conflict ->
                                  assertThat(conflict)
                                      .hasStackTraceContaining("another transaction")));
      assertThat(unit.count("Dog"))
          .as("before statement %d", moment)
          .isEqualTo(inserted[0] ? 1 : 0);
      insertions += inserted[0] ? 1 : 0;
    }
    assertThat(insertions).isPositive();
  }

  @Test
  void oneInTheSameTableThatNamesAnotherColumnThanTheIdIsUnlinked() {
    unit.sql("INSERT INTO Rubric VALUES (1, 'a', NULL)", "INSERT INTO Rubric VALUES (2, 'b', 'a')");
    Rubric first = new Rubric();
    first.id = 1L;
    unit.persister().remove(first);
    assertThat(unit.rows("SELECT id, up FROM Rubric")).containsExactly("2 null");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneThatWasEditedSinceThenKeepsTheEdit(boolean byFixture) {
    unit.sql("INSERT INTO Cat (id, name) VALUES (1, 'old')");
    Fixture fixture = unit.persister().fixture();
    Owner owner = fixture.create(Owner.class);
    unit.inTransaction(
        () -> {
          unit.em().createNativeQuery("DELETE FROM Rubric").executeUpdate();
          unit.em().createNativeQuery("SELECT COUNT(*) FROM Cat").getSingleResult();
          unit.sql("UPDATE Cat SET name = 'new', owner_id = " + owner.id);
          if (byFixture) {
            fixture.close();
          } else {
            unit.persister().remove(owner);
          }
        });
    assertThat(unit.rows("SELECT name, owner_id FROM Cat")).containsExactly("new null");
    // EclipseLink writes only changed columns, so its object may show the snapshot, as after
    // em.find.
    unit.em().clear();
  }
}
