package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Unit;

/** A member that has moved does not go with a former holder that still lists it. */
class MovedMembersTest {
  @RegisterExtension static final Unit unit = new Unit(MovedMembersTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Team")
  static class Team extends Base {
    @OneToMany(mappedBy = "team", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Player> players = new ArrayList<>();

    @OneToOne(mappedBy = "team", cascade = CascadeType.ALL, orphanRemoval = true)
    Coach coach;
  }

  /** EclipseLink deletes members with a version one by one, from the list. */
  @Entity(name = "Player")
  static class Player extends Base {
    @Version int version;
    @ManyToOne Team team;

    @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
    List<Boot> boots = new ArrayList<>();

    void join(Team other) {
      team = other;
    }
  }

  @Entity(name = "Boot")
  static class Boot extends Base {}

  @Entity(name = "Coach")
  static class Coach extends Base {
    @OneToOne Team team;

    void join(Team other) {
      team = other;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"unflushed", "flushed", "ignoring"})
  void itStaysWithAllThatItOwns(String move) {
    Team given = new Team();
    given.players.add(new Player());
    given.players.get(0).boots.add(new Boot());
    given.coach = new Coach();
    Team other = unit.given(new Team(), given);
    unit.evictAll();
    Team former = unit.managed(given);
    Player player = former.players.get(0);
    Coach coach = former.coach;

    unit.inTransaction(
        () -> {
          player.join(unit.managed(other));
          coach.join(unit.managed(other));
          if (move.equals("flushed")) {
            unit.em().flush();
          } else if (move.equals("ignoring")) {
            unit.persister()
                .ignoring(Team.class, "players")
                .ignoring(Team.class, "coach")
                .persistAll(List.of(player, coach));
          }
          unit.persister().remove(former);
        });

    assertThat(List.of("Team", "Player", "Boot", "Coach")).extracting(unit::count).containsOnly(1);
    unit.skipJudging(); // the new holder does not show them
  }
}
