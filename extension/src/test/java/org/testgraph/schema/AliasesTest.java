package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** An entity whose table the mapping reaches under another name. That table is no unmapped one. */
class AliasesTest {
  private static final String ALIAS =
      Engine.is(Engine.DERBY, Engine.H2)
          ? "CREATE SYNONYM Pet FOR pet_base"
          : "CREATE VIEW Pet AS SELECT * FROM pet_base";

  @RegisterExtension
  static final Unit unit =
      new Unit(AliasesTest.class)
          .migrated(
              "CREATE TABLE Kind (id BIGINT PRIMARY KEY)",
              "CREATE TABLE pet_base (id BIGINT PRIMARY KEY, kind_id BIGINT REFERENCES Kind (id))",
              ALIAS);

  @Entity(name = "Kind")
  static class Kind {
    @Id Long id;
  }

  @Entity(name = "Pet")
  static class Pet {
    @Id Long id;
    @ManyToOne Kind kind;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itsRowsAreUnlinkedAndStay(boolean byFixture) {
    Fixture fixture = unit.persister().fixture();
    Kind kind = fixture.create(Kind.class);
    unit.sql("INSERT INTO pet_base VALUES (1, " + kind.id + ")");
    if (byFixture) {
      fixture.close();
    } else {
      unit.persister().remove(kind);
    }
    assertThat(unit.rows("SELECT * FROM pet_base")).containsExactly("1 null");
  }

  @Test
  void purgeAllTakesThem() {
    unit.sql("INSERT INTO Kind VALUES (1)", "INSERT INTO pet_base VALUES (1, 1)");
    unit.persister().purgeAll(Object.class);
    assertThat(unit.count("pet_base")).isEqualTo(0);
  }
}
