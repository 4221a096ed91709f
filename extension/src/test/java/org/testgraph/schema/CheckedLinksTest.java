package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PreRemove;
import jakarta.persistence.Transient;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** A link that may be null counts as required in the rows where a CHECK constraint needs it. */
class CheckedLinksTest {
  private static final String[] SCHEMA = {
    "CREATE TABLE Robot (id BIGINT PRIMARY KEY)",
    "CREATE TABLE Human (id BIGINT PRIMARY KEY)",
    "CREATE TABLE Charge (id BIGINT PRIMARY KEY, robot_id BIGINT REFERENCES Robot (id),"
        + " human_id BIGINT REFERENCES Human (id), CONSTRAINT payer CHECK (robot_id IS"
        + " NOT NULL OR human_id IS NOT NULL))",
    "CREATE TABLE Task (id BIGINT PRIMARY KEY, phase VARCHAR(9), robot_id BIGINT"
        + " REFERENCES Robot (id), CONSTRAINT busy CHECK (phase <> 'running' OR robot_id"
        + " IS NOT NULL))"
  };

  @RegisterExtension static final Unit unit = new Unit(CheckedLinksTest.class).migrated(SCHEMA);

  @Entity(name = "Robot")
  static class Robot {
    @Id Long id;
    @Transient Runnable beforeRemove = () -> {};

    @PreRemove
    void handOver() {
      beforeRemove.run();
    }
  }

  @Entity(name = "Human")
  static class Human {
    @Id Long id;
  }

  @Entity(name = "Charge")
  static class Charge {
    @Id Long id;
    @ManyToOne Robot robot;
    @ManyToOne Human human;
  }

  @Entity(name = "Task")
  static class Task {
    @Id Long id;
    String phase;
    @ManyToOne Robot robot;
  }

  private Robot robot;

  @BeforeEach
  void rows() {
    unit.sql(
        "INSERT INTO Robot VALUES (1)",
        "INSERT INTO Human VALUES (1)",
        "INSERT INTO Charge VALUES (1, 1, NULL), (2, 1, 1)");
    robot = unit.em().find(Robot.class, 1L);
  }

  @Test
  void purgeDeletesJustTheRowsThatNeedTheLink() {
    unit.sql("INSERT INTO Task VALUES (1, 'running', 1), (2, 'done', 1), (3, NULL, 1)");
    unit.persister().purge(robot);
    assertThat(unit.rows("SELECT id, robot_id FROM Charge")).containsExactly("2 null");
    assertThat(unit.rows("SELECT id FROM Task ORDER BY id")).containsExactly("2", "3");
  }

  @Test
  void removeIsBlockedByThem() {
    unit.sql("INSERT INTO Charge VALUES (3, NULL, 1)");
    assertThat(unit.blocked(unit.em().find(Human.class, 1L), false))
        .singleElement()
        .asString()
        .contains("1 Charge [3]", "CHECK");
  }

  @Test
  void aRowThatLosesBothLinksNeedsTheSecond() {
    unit.sql("DELETE FROM Charge WHERE id = 1");
    assertThatThrownBy(
            () -> unit.persister().removeAll(List.of(robot, unit.em().find(Human.class, 1L))))
        .hasMessageContaining("1 Charge [2]");
  }

  @Test
  void anUnflushedChangeThatMendsTheRowSavesIt() {
    Attributes.set(unit.em().find(Charge.class, 1L), "human", unit.em().find(Human.class, 1L));
    unit.persister().purge(robot);
    assertThat(unit.count("Charge WHERE human_id = 1 AND robot_id IS NULL")).isEqualTo(2);
  }

  @Test
  void soDoesAPreRemoveThatMendsIt() {
    unit.sql("INSERT INTO Task VALUES (1, 'running', 1)");
    Task task = unit.em().find(Task.class, 1L);
    robot.beforeRemove = () -> Attributes.set(task, "phase", "open");
    unit.persister().purge(robot);
    assertThat(unit.rows("SELECT phase, robot_id FROM Task")).containsExactly("open null");
  }

  @Test
  void noRowIsDeletedThatATriggerMightMend() {
    try (Unit triggered =
        new Unit(CheckedLinksTest.class)
            .migrated(SCHEMA)
            .then(
                Engine.current()
                    .beforeDelete(
                        "Robot",
                        "UPDATE Task SET phase = NULL, robot_id = NULL WHERE robot_id = OLD.id"))) {
      triggered.sql("INSERT INTO Robot VALUES (1)", "INSERT INTO Task VALUES (1, 'running', 1)");
      assertThatThrownBy(() -> triggered.persister().purgeAll(Robot.class))
          .hasMessageContaining("the database refused");
      assertThat(triggered.count("Task")).isOne();
    }
  }
}
