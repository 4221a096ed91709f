package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/** State is read as the provider reads it, whatever the entity's own methods do. */
class AccessTest {
  @RegisterExtension static final Unit unit = new Unit(AccessTest.class);

  @Entity(name = "Team")
  static class Team {
    private Long key;
    private List<Player> squad = new ArrayList<>();

    @Id
    @GeneratedValue
    Long getId() {
      return key;
    }

    void setId(Long id) {
      key = id;
    }

    @OneToMany(mappedBy = "team")
    List<Player> getPlayers() {
      return squad;
    }

    void setPlayers(List<Player> players) {
      squad = players;
    }
  }

  @Entity(name = "Player")
  static class Player {
    private Long key;
    private Team side;

    @Id
    @GeneratedValue
    Long getId() {
      return key;
    }

    void setId(Long id) {
      key = id;
    }

    @ManyToOne(fetch = FetchType.LAZY)
    Team getTeam() {
      return side;
    }

    void setTeam(Team team) {
      side = team;
    }
  }

  /** Its mapped getter hands out copies. */
  @Entity(name = "Band")
  @org.eclipse.persistence.annotations.ChangeTracking(
      org.eclipse.persistence.annotations.ChangeTrackingType.DEFERRED)
  static class Band {
    private Long key;
    private final List<Singer> lineUp = new ArrayList<>();

    @Id
    @GeneratedValue
    Long getId() {
      return key;
    }

    void setId(Long id) {
      key = id;
    }

    @OneToMany(mappedBy = "band", fetch = FetchType.EAGER)
    List<Singer> getSingers() {
      return new ArrayList<>(lineUp);
    }

    void setSingers(List<Singer> singers) {
      lineUp.clear();
      lineUp.addAll(singers);
    }
  }

  @Entity(name = "Singer")
  static class Singer {
    @Id @GeneratedValue Long id;
    @ManyToOne Band band;
  }

  @Test
  void propertyAccess() {
    Team team = new Team();
    team.getPlayers().add(new Player());
    unit.persister().persist(team);
    assertThat(unit.rows("SELECT team_id FROM Player")).containsExactly("" + team.getId());
    unit.persister().remove(team);
    assertThat(unit.rows("SELECT team_id FROM Player")).containsExactly("null");
  }

  @Test
  void aGetterThatReturnsCopies() {
    if (Provider.isHibernate()) {
      unit.skipJudging();
    } // it loads no eager list into a setter that copies

    Singer singer = new Singer();
    singer.band = new Band();
    unit.persister().persist(singer);
    assertThat(singer.band.getSingers()).containsExactly(singer);
    unit.persister().remove(singer);
    assertThat(singer.band.getSingers()).isEmpty();
  }
}
