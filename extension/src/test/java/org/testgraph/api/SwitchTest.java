package org.testgraph.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.RollbackException;
import org.junit.jupiter.api.Test;
import org.testgraph.GraphException;
import org.testgraph.PreRemoveHook;
import org.testgraph.testing.Unit;

/** With {@code testgraph.enabled=false}, each call is refused and the hook does nothing. */
class SwitchTest {
  @Entity(name = "Parent")
  @EntityListeners(PreRemoveHook.class)
  static class Parent {
    @Id Long id;
  }

  @Entity(name = "Child")
  static class Child {
    @Id Long id;
    @ManyToOne Parent parent;
  }

  @Test
  void theUnitIsAsWithoutTheJar() {
    try (Unit unit = new Unit(SwitchTest.class).with("testgraph.enabled", "false")) {
      unit.sql(
          "INSERT INTO Parent (id) VALUES (1), (2)",
          "INSERT INTO Child (id, parent_id) VALUES (1, 1)");
      assertThatThrownBy(unit::persister)
          .isInstanceOf(GraphException.class)
          .hasMessageContaining("testgraph.enabled=false");

      unit.inTransaction(() -> unit.em().remove(unit.em().find(Parent.class, 2L)));
      assertThatThrownBy(
              () -> unit.inTransaction(() -> unit.em().remove(unit.em().find(Parent.class, 1L))))
          .isInstanceOf(RollbackException.class);
      assertThat(unit.rows("SELECT id FROM Parent")).containsExactly("1");
    }
  }

  @Test
  void anotherValueIsRefused() {
    try (Unit unit = new Unit(SwitchTest.class).with("testgraph.enabled", "no")) {
      assertThatThrownBy(unit::persister).hasMessageContaining("testgraph.enabled is 'no'");
    }
  }
}
