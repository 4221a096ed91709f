package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToOne;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Unit;

class FixtureTest {
  @RegisterExtension static final Unit unit = new Unit(FixtureTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Country")
  static class Country {
    @Id String code;
  }

  @Entity(name = "Report")
  static class Report extends Base {
    @OneToOne Template main;

    @ManyToOne(cascade = CascadeType.ALL)
    Country country;
  }

  @Entity(name = "Template")
  static class Template extends Base {
    @ManyToOne
    @JoinColumn(nullable = false)
    Report report;
  }

  private static Country country(String code) {
    Country country = new Country();
    country.code = code;
    return country;
  }

  @Test
  void theDatabaseIsAsItWasWithCyclesAndRowsThatTheCodeUnderTestAttached() {
    Country existing = unit.given(country("NZ"));
    unit.persister().create(Template.class);
    Map<String, List<String>> before = unit.database().dump();
    try (Fixture fixture = unit.persister().fixture()) {
      Template template =
          fixture.create(
              Template.class,
              t -> {
                t.report = new Report();
                t.report.main = t;
                t.report.country = existing;
              });
      Template attached = new Template();
      attached.report = unit.detached(template.report);
      unit.given(attached);
      assertThat(unit.count("Template")).isEqualTo(3);
    }
    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void itRemembersWhatMergeInsertsAndSharesItsRowsWithItsRules() {
    Report copy = unit.detached(unit.given(new Report()));
    copy.country = country("NZ");
    Fixture fixture = unit.persister().fixture();
    fixture.onRemove(Report.class, "main", RemoveAction.RESTRICT).merge(copy);
    fixture.close();
    assertThat(unit.count("Country")).isEqualTo(0);
    assertThat(unit.rows("SELECT country_code FROM Report")).containsExactly("null");
  }

  @Test
  void aSecondCloseLeavesANewRowWithTheSameId() {
    Fixture fixture = unit.persister().fixture();
    fixture.persist(country("NZ"));
    fixture.close();
    unit.given(country("NZ"));
    fixture.close();
    assertThat(unit.count("Country")).isEqualTo(1);
  }

  @Test
  void afterARollbackItPurgesOnlyWhatWasCommitted() {
    Fixture fixture = unit.persister().fixture();
    fixture.persist(country("AU"));
    unit.em().getTransaction().begin();
    fixture.persist(country("NZ"));
    unit.em().getTransaction().rollback();
    unit.given(country("NZ"));
    fixture.close();
    assertThat(unit.rows("SELECT code FROM Country")).containsExactly("NZ");
  }

  @Test
  void aCleanUpThatIsRolledBackOrDoomedCanBeRepeated() {
    Fixture fixture = unit.persister().fixture();
    fixture.persist(country("NZ"));
    unit.em().getTransaction().begin();
    fixture.close();
    unit.em().getTransaction().setRollbackOnly();
    assertThatThrownBy(fixture::close)
        .isInstanceOf(GraphException.class)
        .hasMessageContaining("Roll back, then close it again");
    unit.em().getTransaction().rollback();
    fixture.close();
    assertThat(unit.count("Country")).isEqualTo(0);
  }

  @Test
  void itClosesAfterItsEntityManagerHas() {
    Fixture fixture = unit.persister().fixture();
    fixture.create(Template.class);
    unit.em().close();
    fixture.close();
    assertThat(unit.count("Report")).isEqualTo(0);
  }
}
