package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.junit.jupiter.api.Test;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** A checkpoint on an entity that is written through a view of some of a table's rows. */
class WritableViewsTest {
  private static Unit migrated() {
    assumeFalse(Engine.is(Engine.DERBY, Engine.H2), "its views cannot be written");
    return new Unit(WritableViewsTest.class)
        .migrated(
            "CREATE TABLE all_members (id BIGINT PRIMARY KEY, active INTEGER)",
            "CREATE VIEW Member AS SELECT id, active FROM all_members WHERE active = 1");
  }

  @Entity(name = "Member")
  static class Member {
    @Id Long id;
    int active;
  }

  @Test
  void anOlderRowThatComesIntoItStays() {
    try (Unit unit = migrated()) {
      unit.sql("INSERT INTO all_members VALUES (1, 0)");
      Fixture fixture = unit.persister().checkpoint();
      unit.sql("UPDATE all_members SET active = 1", "INSERT INTO all_members VALUES (2, 1)");

      fixture.close();

      assertThat(unit.rows("SELECT id FROM all_members")).containsExactly("1");
    }
  }

  @Test
  void aNewerRowThatItLeavesOutIsToldOf() {
    try (Unit unit = migrated()) {
      Fixture fixture = unit.persister().checkpoint();
      unit.sql("INSERT INTO all_members VALUES (1, 0)");

      assertThatThrownBy(fixture::close)
          .isInstanceOf(GraphException.class)
          .hasMessageContainingAll("Member", "a view");
    }
  }
}
