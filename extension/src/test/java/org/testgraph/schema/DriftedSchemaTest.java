package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** Migrations that differ from the mapping: they lack a table, or add a column or a key. */
class DriftedSchemaTest {
  private static Unit unit() {
    return new Unit(DriftedSchemaTest.class)
        .migrated(
            "CREATE TABLE Office (id BIGINT PRIMARY KEY)",
            "CREATE TABLE Page (id BIGINT PRIMARY KEY, site INT NOT NULL, slug VARCHAR(20) NOT"
                + " NULL, UNIQUE (site, slug))",
            "CREATE TABLE Stamp (id BIGINT PRIMARY KEY)",
            "CREATE TABLE Policy (id BIGINT PRIMARY KEY, secret INT NOT NULL)");
  }

  @Entity(name = "Office")
  static class Office {
    @Id Long id;
  }

  @Entity(name = "Till")
  static class Till {
    @Id Long id;

    @ManyToOne(optional = false)
    Office office;

    @ManyToMany List<Office> branches = new ArrayList<>();
  }

  @Entity(name = "Page")
  static class Page {
    @Id Long id;
    int site = 1;
    String slug = "";
  }

  @Entity(name = "Policy")
  static class Policy {
    @Id Long id;
  }

  @Entity(name = "Stamp")
  static class Stamp {
    @Id Long id;
    String ink;
  }

  @Test
  void aTableThatIsNotThereHoldsNoReferrersUntilItIsMade() {
    try (Unit unit = unit()) {
      try (Fixture fixture = unit.persister().fixture()) {
        fixture.create(Office.class);
      }
      assertThat(unit.count("Office")).isZero();

      Office office = unit.persister().create(Office.class);
      unit.sql(
          "CREATE TABLE Till (id BIGINT PRIMARY KEY, office_id BIGINT)",
          "INSERT INTO Till VALUES (1, " + office.id + ")");
      assertThat(unit.persister().preview().remove(office).blockers()).hasSize(1);
    }
  }

  @Test
  void anEmptyTextFromTheConstructorGivesWayInAUniqueKey() {
    try (Unit unit = unit()) {
      unit.persister().createAll(Page.class, 2);
      unit.persister().create(Page.class);

      assertThat(unit.count("Page WHERE site = 1")).isEqualTo(3);
    }
  }

  @Test
  void aRequiredColumnThatNothingMapsIsNamed() {
    try (Unit unit = unit()) {
      assertThatThrownBy(() -> unit.persister().create(Policy.class))
          .message()
          .containsIgnoringCase(
              "No value of yours can help: no attribute of Policy maps the column secret");
    }
  }

  @Test
  void aMappedColumnThatTheTableLacksAsksForNoValue() {
    try (Unit unit = unit()) {
      assertThatThrownBy(() -> unit.persister().create(Stamp.class))
          .hasMessageContaining("No value of yours can help: the table lacks a column")
          .hasMessageNotContaining("withRecipe");
    }
  }
}
