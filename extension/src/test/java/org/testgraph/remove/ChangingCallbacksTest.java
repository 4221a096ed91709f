package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PreRemove;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Plan;
import org.testgraph.testing.Unit;

/** A callback takes rows out of the cascade that its entity would start. */
class ChangingCallbacksTest {
  @RegisterExtension static final Unit unit = new Unit(ChangingCallbacksTest.class);
  static final List<Long> HEARD = new ArrayList<>();

  @Entity(name = "Team")
  static class Team {
    @Id long id;
    @ManyToOne Team parent;

    @OneToMany(mappedBy = "parent", cascade = CascadeType.REMOVE)
    List<Team> teams = new ArrayList<>();

    @OneToMany(cascade = CascadeType.REMOVE)
    @JoinColumn(name = "team_id")
    List<Desk> desks = new ArrayList<>();

    @PreRemove
    void rescueEvenIds() {
      HEARD.add(id);
      for (Team team : List.copyOf(teams)) {
        if (team.id % 2 == 0) {
          team.parent = null;
          teams.remove(team);
        }
      }
      desks.removeIf(desk -> desk.id % 2 == 0);
    }
  }

  @Entity(name = "Desk")
  static class Desk {
    @Id long id;
  }

  @Test
  void theyStayWithAllThatTheyHoldAndHearOfNoRemoval() {
    unit.sql(
        "INSERT INTO Team (id, parent_id) VALUES (1, NULL), (2, 1), (3, 1), (5, 2), (4, 3)",
        "INSERT INTO Desk (id, team_id) VALUES (1, 1), (2, 1), (3, 2)");
    Team root = new Team();
    root.id = 1;

    assertThat(unit.persister().remove(root).count(Plan.Action.DELETE, Team.class)).isEqualTo(2);

    assertThat(unit.rows("SELECT id, parent_id FROM Team ORDER BY id"))
        .containsExactly("2 null", "4 null", "5 2");
    assertThat(unit.rows("SELECT id, team_id FROM Desk ORDER BY id"))
        .containsExactly("2 null", "3 2");
    assertThat(HEARD).containsExactly(1L, 3L);
  }
}
