package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** A one-way list and a link of its members both write one NOT NULL column. */
class TwoWritersTest {
  @RegisterExtension static final Unit unit = new Unit(TwoWritersTest.class);

  @Entity(name = "Rollout")
  static class Rollout {
    @Id @GeneratedValue Long id;

    @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
    @JoinColumn(name = "rollout_id", nullable = false)
    List<Stage> stages = new ArrayList<>();
  }

  @Entity(name = "Stage")
  static class Stage {
    @Id @GeneratedValue Long id;

    @ManyToOne
    @JoinColumn(name = "rollout_id", nullable = false)
    Rollout rollout;
  }

  @Test
  void aMemberIsCreatedWithANewHolderOrAStoredOne() {
    try (Fixture fixture = unit.persister().fixture()) {
      Rollout rollout = fixture.create(Stage.class).rollout;
      fixture.reusing(rollout).create(Stage.class);

      assertThat(rollout.stages).hasSize(2);
      assertThat(unit.count("Stage WHERE rollout_id = " + rollout.id)).isEqualTo(2);
    }
    assertThat(unit.count("Rollout")).isZero();
  }

  @Test
  void aHolderIsSavedWithItsMembers() {
    Rollout rollout = new Rollout();
    rollout.stages.addAll(List.of(new Stage(), new Stage()));

    unit.persister().persist(rollout);

    assertThat(unit.count("Stage WHERE rollout_id = " + rollout.id)).isEqualTo(2);
  }
}
