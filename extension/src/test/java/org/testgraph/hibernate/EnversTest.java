package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.get;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.hibernate.envers.AuditJoinTable;
import org.hibernate.envers.Audited;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.HibernatePreRemoveHook;
import org.testgraph.testing.Unit;

/**
 * Envers records what a call changes as it does for hand-written JPA. REVTYPE is 0 to add, 1 to
 * change and 2 to delete.
 */
class EnversTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(EnversTest.class).with("hibernate.integration.envers.enabled", "true");

  @Entity
  @Audited
  @EntityListeners(HibernatePreRemoveHook.class)
  static class Team {
    @Id long id;
    @ManyToOne Player captain;

    @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
    @JoinColumn(name = "team_id")
    @AuditJoinTable(name = "Team_Kit_AUD")
    List<Kit> kits = new ArrayList<>();

    @ManyToMany Set<Sponsor> sponsors = new HashSet<>();
  }

  @Entity
  @Audited
  static class Player {
    @Id long id;
    @ManyToOne Team team;
  }

  @Entity
  @Audited
  static class Kit {
    @Id long id;
  }

  @Entity
  @Audited
  static class Sponsor {
    @Id long id;
  }

  private static <T> T withId(T entity, long id) {
    set(entity, "id", id);
    return entity;
  }

  private static Team team() {
    Team team = withId(new Team(), 1);
    Player captain = withId(new Player(), 2);
    set(captain, "team", team);
    set(team, "captain", captain);
    set(team, "kits", new ArrayList<>(List.of(withId(new Kit(), 3))));
    set(team, "sponsors", new HashSet<>(Set.of(withId(new Sponsor(), 4))));
    return unit.given(team);
  }

  private static List<String> history(String table, String columns) {
    return unit.rows("SELECT REVTYPE, %s FROM %s_AUD ORDER BY REV".formatted(columns, table));
  }

  @Test
  void aCycleIsRecordedWhole() {
    team();
    assertThat(history("Team", "captain_id")).containsExactly("0 2");
    assertThat(history("Player", "team_id")).containsExactly("0 1");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRemovalIsRecordedWithAllThatItChanges(boolean byHook) {
    Team team = team();
    unit.inTransaction(
        () -> {
          if (byHook) {
            unit.em().remove(unit.managed(team));
          } else {
            unit.persister().remove(team);
          }
        });
    assertThat(history("Team", "id")).containsExactly("0 1", "2 1");
    assertThat(history("Player", "team_id")).containsExactly("0 1", "1 null");
    assertThat(history("Kit", "id")).containsExactly("0 3", "2 3");
    assertThat(history("Team_Kit", "id")).containsExactly("0 3", "2 3");
    assertThat(history("Team_Sponsor", "sponsors_id")).containsExactly("0 4", "2 4");
  }

  @Test
  void aLostJoinRowIsRecorded() {
    team();
    unit.persister().purgeAll(Sponsor.class);
    assertThat(history("Team_Sponsor", "sponsors_id")).containsExactly("0 4", "2 4");
  }

  @Test
  void aMemberThatAMergeDropsIsRecorded() {
    Team copy = unit.detached(team(), "kits");
    ((List<?>) get(copy, "kits")).clear();
    unit.persister().merge(copy);
    assertThat(history("Kit", "id")).containsExactly("0 3", "2 3");
    assertThat(history("Team_Kit", "id")).containsExactly("0 3", "2 3");
  }
}
