package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.testgraph.Plan.Action.DELETE;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.Version;
import jakarta.validation.constraints.NotNull;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

class CyclesTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(CyclesTest.class)
          .then(
              Engine.current().setNullable("Hen", "egg_id", "BIGINT", false),
              Engine.current().setNullable("Egg", "hen_id", "BIGINT", false));

  static final List<String> updates = new ArrayList<>();

  @Entity(name = "Report")
  static class Report {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @Version int version;
    @OneToOne Template main;
    @ManyToOne Report sequel;

    @PreUpdate
    void updated() {
      updates.add("Report");
    }
  }

  @Entity(name = "Template")
  static class Template {
    @Id @GeneratedValue Long id;

    @ManyToOne
    @JoinColumn(nullable = false)
    Report report;
  }

  @Entity(name = "Hen")
  static class Hen {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    Egg egg;
  }

  @Entity(name = "Egg")
  static class Egg {
    @Id @GeneratedValue Long id;
    @ManyToOne @NotNull Hen hen;
  }

  @Entity(name = "Boss")
  static class Boss {
    @Id @GeneratedValue Long id;

    @ManyToOne
    @JoinColumn(nullable = false)
    Boss boss;
  }

  static Report report() {
    Report report = new Report();
    report.main = new Template();
    report.main.report = report;
    return report;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCycleWithOneNotNullLinkIsSavedFromEitherEnd(boolean fromReport) {
    updates.clear();
    Report report = report();
    unit.persister().persist(fromReport ? report : report.main);
    assertThat(
            unit.rows(
                "SELECT r.$version FROM Report r JOIN Template t ON t.id = r.main_id AND"
                    + " t.report_id = r.id"))
        .containsExactly("1");
    assertThat(updates).as("mending the cycle is part of the insert").isEmpty();
  }

  @Test
  void anEntityRefersToItself() {
    Report report = new Report();
    report.sequel = report;
    Boss boss = new Boss();
    boss.boss = boss;
    unit.persister().persistAll(List.of(report, boss));
    assertThat(unit.rows("SELECT id FROM Report WHERE sequel_id = id")).hasSize(1);
    assertThat(unit.rows("SELECT id FROM Boss WHERE boss_id = id")).hasSize(1);
    assumeFalse(
        Engine.isInnoDb(), "InnoDB deletes no row that requires itself; see SelfReferencesTest");
    assertThat(unit.persister().removeAll(List.of(report, boss)).count(DELETE, Object.class))
        .isEqualTo(2);
  }

  @Test
  void twoEntitiesThatRequireEachOtherAreRefused() {
    Hen hen = new Hen();
    hen.egg = new Egg();
    hen.egg.hen = hen;
    assertThat(unit.refused(() -> unit.persister().persist(hen)))
        .hasMessageContaining("a cycle of required links, Hen.egg -> Egg.hen -> Hen,");
    assertThat(unit.refused(() -> unit.persister().create(Hen.class)))
        .hasMessageContaining("cycle of required links");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCycleIsPurged(boolean managed) {
    Report report = unit.given(report());
    unit.persister().purge(managed ? unit.managed(report) : report);
    assertThat(unit.count("Report")).isEqualTo(0);
    assertThat(unit.count("Template")).isEqualTo(0);
  }
}
