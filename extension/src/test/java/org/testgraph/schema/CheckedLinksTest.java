package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/** A link that may be null counts as required in the rows where a CHECK constraint needs it. */
class CheckedLinksTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(CheckedLinksTest.class)
          .migrated(
              "CREATE TABLE Robot (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Human (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Charge (id BIGINT PRIMARY KEY, robot_id BIGINT REFERENCES Robot (id),"
                  + " human_id BIGINT REFERENCES Human (id), CONSTRAINT payer CHECK (robot_id IS"
                  + " NOT NULL OR human_id IS NOT NULL))",
              "CREATE TABLE Task (id BIGINT PRIMARY KEY, phase VARCHAR(9), robot_id BIGINT"
                  + " REFERENCES Robot (id), CONSTRAINT busy CHECK (phase <> 'running' OR robot_id"
                  + " IS NOT NULL))");

  @Entity(name = "Robot")
  static class Robot {
    @Id Long id;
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
    assertThat(unit.blocked(robot, false))
        .singleElement()
        .asString()
        .contains("1 Charge [1]", "CHECK");
  }

  @Test
  void aRowThatLosesBothLinksNeedsTheSecond() {
    unit.sql("DELETE FROM Charge WHERE id = 1");
    assertThat(
            unit.refused(
                () -> unit.persister().removeAll(List.of(robot, unit.em().find(Human.class, 1L)))))
        .hasMessageContaining("1 Charge [2]");
  }

  @Test
  void anUnflushedChangeThatMendsTheRowSavesIt() {
    Attributes.set(unit.em().find(Charge.class, 1L), "human", unit.em().find(Human.class, 1L));
    unit.persister().purge(robot);
    assertThat(unit.count("Charge WHERE human_id = 1 AND robot_id IS NULL")).isEqualTo(2);
  }
}
