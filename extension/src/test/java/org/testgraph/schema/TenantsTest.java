package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Fixture;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;
import org.testgraph.testing.Warnings;

/** One factory whose connections are switched between tenants by SQL. */
class TenantsTest {
  @AutoClose
  final Unit unit =
      new Unit(TenantsTest.class)
          .migrated(
              "CREATE TABLE Land (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Note (id BIGINT PRIMARY KEY, land_id BIGINT NOT NULL REFERENCES Land"
                  + " (id))");

  @RegisterExtension final Warnings warnings = new Warnings();

  @Entity(name = "Land")
  static class Land {
    @Id Long id;
  }

  @Entity(name = "Note")
  static class Note {
    @Id Long id;

    @ManyToOne(optional = false)
    Land land;
  }

  private String addTenant(String name) {
    String own = unit.database().schema();
    unit.database().createSchema(own + name);
    unit.sql(
        "CREATE TABLE %s%s.Note (id BIGINT PRIMARY KEY, land_id BIGINT NOT NULL REFERENCES %s.Land (id))"
            .formatted(own, name, own));
    return own + name;
  }

  private void switchBy(String... sql) {
    unit.jdbc().onLending(sql);
    unit.evictAll();
  }

  @Test
  void eachSchemaOnTheSearchPathHasItsOwnKeysToASharedTable() {
    assumeTrue(Engine.is(Engine.POSTGRES));
    for (String tenant : List.of(addTenant("a"), addTenant("b"))) {
      switchBy("SET search_path = %s, %s".formatted(tenant, unit.database().schema()));
      try (Fixture fixture = unit.persister().fixture()) {
        fixture.create(Note.class);
        assertThat(unit.count(tenant + ".Note")).isOne();
      }
      assertThat(unit.count("Land")).isZero();
    }
  }

  @Test
  void aCheckpointNoticesAUseStatement() {
    assumeTrue(Engine.isInnoDb());
    String other = addTenant("a");
    unit.sql(
        "CREATE TABLE %s.Land (id BIGINT PRIMARY KEY)".formatted(other),
        "INSERT INTO %s.Land VALUES (1)".formatted(other));
    Fixture checkpoint = unit.persister().checkpoint();
    switchBy("USE " + other);

    assertThatThrownBy(checkpoint::close).hasMessageContaining("another database");
    assertThat(unit.count(other + ".Land")).isOne();
  }
}
