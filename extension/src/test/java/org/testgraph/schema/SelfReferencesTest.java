package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.PreRemoveHook;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** InnoDB checks a foreign key at each row, and so does not delete one that refers to itself. */
class SelfReferencesTest {
  @RegisterExtension static final Unit unit = new Unit(SelfReferencesTest.class);

  @Entity(name = "Node")
  @EntityListeners(PreRemoveHook.class)
  static class Node {
    @Id Long id;
    @ManyToOne Node up;

    @OneToMany
    @JoinColumn(name = "holder_id")
    List<Node> held = new ArrayList<>();
  }

  @Entity(name = "Boss")
  static class Boss {
    @Id Long id;

    @ManyToOne
    @JoinColumn(nullable = false)
    Boss boss;
  }

  @ParameterizedTest
  @ValueSource(strings = {"remove", "purgeAll", "hook"})
  void aRowThatRefersToItselfGoes(String way) {
    unit.sql(
        "INSERT INTO Node (id, up_id, holder_id) VALUES (1, 1, 1)",
        "INSERT INTO Node (id, up_id) VALUES (2, 1)");
    unit.inTransaction(
        () -> {
          switch (way) {
            case "hook" -> unit.em().remove(unit.em().find(Node.class, 1L));
            case "remove" -> unit.persister().remove(unit.em().find(Node.class, 1L));
            default -> unit.persister().purgeAll(Node.class);
          }
        });
    assertThat(unit.count("Node WHERE id = 1")).isEqualTo(0);
  }

  @Test
  void oneThatRequiresItselfGoesOrIsRefusedBeforehand() {
    unit.sql("INSERT INTO Boss (id, boss_id) VALUES (7, 7)");
    Boss boss = unit.em().find(Boss.class, 7L);
    if (Engine.isInnoDb()) {
      assertThat(unit.blocked(boss, true).get(0).reason())
          .contains("Boss.boss names the row itself");
      assertThat(unit.refused(() -> unit.persister().create(Boss.class)))
          .hasMessageContaining("Boss.boss: it could only name the row itself");
    } else {
      unit.persister().remove(boss);
      assertThat(unit.count("Boss")).isEqualTo(0);
    }
  }
}
