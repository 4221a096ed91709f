package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;
import org.testgraph.testing.Warnings;

/** A row that PostgreSQL's row-level security hides does not count as absent. */
@EnabledIfSystemProperty(named = "test.database", matches = "postgres")
class RowSecurityTest {
  @AutoClose
  final Unit unit =
      new Unit(RowSecurityTest.class)
          .migrated(
              "CREATE TABLE Topic (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Note (id BIGINT PRIMARY KEY, topic_id BIGINT REFERENCES Topic ON DELETE"
                  + " CASCADE, tenant TEXT DEFAULT current_setting('app.tenant'))",
              "CREATE TABLE shared (note BIGINT)",
              "CREATE FUNCTION tenant() RETURNS text LANGUAGE sql AS $$ SELECT"
                  + " current_setting('app.tenant') $$",
              "ALTER TABLE Note ENABLE ROW LEVEL SECURITY",
              "CREATE POLICY own ON Note USING (tenant = tenant() OR id IN (SELECT note FROM"
                  + " shared))",
              "INSERT INTO Topic VALUES (50), (60)",
              "INSERT INTO Note VALUES (50, 50, 'a'), (60, 60, 'b')");

  @RegisterExtension final Warnings warnings = new Warnings();

  @Entity(name = "Topic")
  static class Topic {
    @Id Long id;
  }

  @Entity(name = "Note")
  static class Note {
    @Id Long id;
    @ManyToOne Topic topic;
  }

  private Object role;

  @BeforeEach
  void role() {
    role =
        unit.database().createUser("Topic", "Note", "shared").get("jakarta.persistence.jdbc.user");
  }

  private void as(String tenant) {
    unit.jdbc().onLending("SET ROLE " + role, "SET app.tenant = '%s'".formatted(tenant));
  }

  @Test
  void aCheckpointWorksUnderOneTenant() {
    as("a");
    Fixture checkpoint = unit.persister().checkpoint();
    unit.sql("INSERT INTO Note VALUES (1, 50, 'a')");
    checkpoint.close();
    assertThat(unit.rows("SELECT id FROM Note ORDER BY id")).containsExactly("50", "60");
  }

  @Test
  void itRefusesUnderAnotherEvenIfTheOlderRowWasEdited() {
    as("");
    Fixture checkpoint = unit.persister().checkpoint();
    as("a");
    unit.sql("UPDATE Note SET topic_id = NULL");
    assertThat(unit.refused(checkpoint::close)).hasMessageContaining("row-level security");
  }

  @Test
  void andIfDataHasBroughtAnOlderRowIntoSight() {
    as("a");
    Fixture checkpoint = unit.persister().checkpoint();
    unit.sql("INSERT INTO shared VALUES (60)");
    assertThat(unit.refused(checkpoint::close)).hasMessageContaining("row-level security");
  }

  @Test
  void aFixtureRemembersTheRowsThatItCannotSee() {
    as("a");
    Fixture fixture = unit.persister().fixture();
    fixture.create(Note.class);
    unit.em().clear();
    as("b");
    fixture.close();
    assertThat(warnings.all()).singleElement().asString().contains("cannot see 1 of its rows");

    as("a");
    fixture.close();
    assertThat(unit.count("Note")).isEqualTo(2);
  }

  @Test
  void theDatabasesCascadeTakesNoHiddenRow() {
    as("a");
    unit.persister().remove(unit.em().find(Topic.class, 50L));
    assertThatThrownBy(() -> unit.persister().remove(unit.em().find(Topic.class, 60L)))
        .hasMessageContaining("row-level security hides");
    assertThat(unit.rows("SELECT id, topic_id FROM Note ORDER BY id"))
        .containsExactly("50 null", "60 60");
  }
}
