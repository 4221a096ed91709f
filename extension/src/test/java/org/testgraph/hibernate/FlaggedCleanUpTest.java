package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import org.hibernate.annotations.SoftDelete;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.Unit;

/** A soft delete by the code under test does not fail a fixture's clean-up. */
class FlaggedCleanUpTest {
  @RegisterExtension static final Unit unit = new Unit(FlaggedCleanUpTest.class);

  @Entity
  @SoftDelete
  static class Board {
    @Id long id;
  }

  @Entity
  @SoftDelete
  static class Notice {
    @Id long id;

    @ManyToOne(optional = false)
    Board board;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itsOwnRowsGoAlthoughTheirObjectsAreStillManaged(boolean byCheckpoint) {
    Fixture fixture = byCheckpoint ? unit.persister().checkpoint() : unit.persister().fixture();
    fixture.create(Notice.class);
    unit.sql("UPDATE Notice SET deleted = true", "UPDATE Board SET deleted = true");

    unit.inTransaction(fixture::close);

    assertThat(unit.count("Notice") + unit.count("Board")).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNewerRowThatRequiresOneGoesAndAnOlderOneBlocks(boolean flagged) {
    unit.skipJudging();
    unit.sql(
        "INSERT INTO Board (id, deleted) VALUES (50, false)",
        "INSERT INTO Notice (id, board_id, deleted) VALUES (50, 50, %s)".formatted(flagged));
    Fixture fixture = unit.persister().fixture();
    fixture.create(Board.class, board -> board.id = 1);
    unit.sql(
        "UPDATE Notice SET board_id = 1",
        "INSERT INTO Notice (id, board_id, deleted) VALUES (2, 1, %s)".formatted(flagged));
    assertThat(unit.refused(fixture::close)).isInstanceOf(RemoveBlockedException.class);

    unit.sql("UPDATE Notice SET board_id = 50 WHERE id = 50");
    unit.em().clear();
    fixture.close();

    assertThat(unit.rows("SELECT id FROM Notice")).containsExactly("50");
    assertThat(unit.rows("SELECT id FROM Board")).containsExactly("50");
  }
}
