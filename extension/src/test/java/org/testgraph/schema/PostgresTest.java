package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.Plan.Action.DELETE;
import static org.testgraph.Plan.Action.UNLINK;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.RollbackException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.EntityPersister;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Unit;

/** What only PostgreSQL has, of the databases that the tests run on. */
@EnabledIfSystemProperty(named = "test.database", matches = "postgres")
class PostgresTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(PostgresTest.class)
          .migrated(
              "CREATE TABLE Kind (id BIGINT PRIMARY KEY, label VARCHAR(20) NOT NULL) PARTITION BY"
                  + " HASH (id)",
              "CREATE TABLE Pet (id BIGINT PRIMARY KEY, kindId BIGINT NOT NULL REFERENCES Kind)"
                  + " PARTITION BY HASH (id)",
              "CREATE TABLE kind_0 PARTITION OF Kind FOR VALUES WITH (MODULUS 2, REMAINDER 0)",
              "CREATE TABLE kind_1 PARTITION OF Kind FOR VALUES WITH (MODULUS 2, REMAINDER 1)",
              "CREATE TABLE pet_0 PARTITION OF Pet FOR VALUES WITH (MODULUS 1, REMAINDER 0)",
              "CREATE TYPE sort AS ENUM ('cat', 'dog')",
              "CREATE TABLE Stall (id BIGINT PRIMARY KEY, sort sort DEFAULT 'cat', UNIQUE (id,"
                  + " sort))",
              "CREATE TABLE feed (stall BIGINT, sort sort, FOREIGN KEY (stall, sort) REFERENCES"
                  + " Stall (id, sort))",
              "CREATE TABLE Visit (id BIGINT PRIMARY KEY, stall_id BIGINT NOT NULL REFERENCES"
                  + " Stall)",
              "CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.stall_id = 1;"
                  + " RETURN NEW; END'",
              "CREATE TRIGGER fill BEFORE INSERT ON Visit FOR EACH ROW EXECUTE FUNCTION fill()",
              "CREATE TABLE Land (id BIGINT PRIMARY KEY, code VARCHAR(1) NOT NULL, capital BOOLEAN"
                  + " NOT NULL)",
              "CREATE UNIQUE INDEX ON Land (lower(code))",
              "CREATE UNIQUE INDEX ON Land (capital) WHERE capital",
              "CREATE TABLE Town (id BIGINT PRIMARY KEY, landId BIGINT DEFAULT 99 REFERENCES Land"
                  + " ON DELETE SET DEFAULT)",
              "CREATE TABLE Twin (id BIGINT PRIMARY KEY, otherId BIGINT NOT NULL REFERENCES Twin"
                  + " DEFERRABLE INITIALLY DEFERRED)");

  @Entity(name = "Kind")
  static class Kind {
    @Id Long id;
    String label;
  }

  @Entity(name = "Pet")
  static class Pet {
    @Id Long id;
    Long kindId;
  }

  @Entity(name = "Stall")
  static class Stall {
    @Id Long id;
  }

  @Entity(name = "Visit")
  static class Visit {
    @Id Long id;
    @ManyToOne Stall stall;
  }

  @Entity(name = "Land")
  static class Land {
    @Id Long id;
    String code;
    boolean capital;
  }

  @Entity(name = "Town")
  static class Town {
    @Id Long id;
    Long landId;
  }

  @Entity(name = "Twin")
  static class Twin {
    @Id Long id;
    Long otherId;
  }

  private static Twin twin(long id, long other) {
    Twin twin = new Twin();
    twin.id = id;
    twin.otherId = other;
    return twin;
  }

  @Test
  void aPartitionIsNoTableOfItsOwn() {
    Pet pet = unit.persister().create(Pet.class);
    assertThat(unit.count("Kind")).isEqualTo(1);
    assertThat(
            unit.persister()
                .purge(unit.em().find(Kind.class, pet.kindId))
                .count(DELETE, Object.class))
        .isEqualTo(2);
  }

  @Test
  void aKeyMayHaveAColumnOfAnEnumType() {
    unit.sql("INSERT INTO Stall VALUES (1)", "INSERT INTO feed VALUES (1, 'cat')");
    assertThat(unit.blocked(unit.em().find(Stall.class, 1L), true)).hasSize(1);
  }

  @Test
  void aLinkThatATriggerMayFillIsNotAskedFor() {
    unit.sql("INSERT INTO Stall VALUES (1)");
    Visit visit = new Visit();
    visit.id = 1L;
    assertThat(unit.persister().reload(unit.persister().persist(visit)).stall).isNotNull();
  }

  @Test
  void aTableIsFoundAlongTheSearchPath() {
    String schema = unit.database().schema();
    unit.sql(
        "CREATE SCHEMA first" + schema,
        "INSERT INTO Kind VALUES (1, 'a')",
        "INSERT INTO Pet VALUES (1, 1)");
    Map<String, Object> settings =
        Map.of(
            "jakarta.persistence.jdbc.url",
            unit.database().url().replace("=" + schema, "=first%s,%<s".formatted(schema)));
    try (EntityManagerFactory factory =
            Factories.open(PostgresTest.class, Factories.withWeaving(settings));
        EntityManager em = factory.createEntityManager()) {
      assertThat(EntityPersister.of(em).purgeAll(Kind.class).count(DELETE, Pet.class)).isEqualTo(1);
    }
  }

  @Test
  void anIndexOnAnExpressionIsUniqueAndAPartialOneLimitsNothing() {
    unit.sql("INSERT INTO Land SELECT 100 + n, chr(97 + n), false FROM generate_series(0, 20) n");
    for (int i = 0; i < 3; i++) {
      unit.persister().create(Land.class);
    }
    assertThat(unit.count("Land")).isEqualTo(24);
  }

  @Test
  void aKeyThatGetsItsDefaultIsLeftToTheDatabase() {
    unit.sql(
        "INSERT INTO Land VALUES (1, 'a', false), (99, 'b', false)",
        "INSERT INTO Town VALUES (1, 1)");
    Town town = unit.em().find(Town.class, 1L);
    assertThat(unit.persister().remove(unit.em().find(Land.class, 1L)).count(UNLINK, Town.class))
        .isEqualTo(1);
    assertThat(town.landId).isEqualTo(99);
  }

  @Test
  void aDeferredKeyMayNameARowThatComesLaterAndIsNotPurged() {
    unit.inTransaction(
        () -> {
          unit.persister().persist(twin(1, 2));
          unit.persister().persistAll(List.of(twin(2, 3), twin(3, 2)));
        });
    unit.inTransaction(
        () -> {
          assertThat(unit.persister().purge(twin(2, 3)).count(DELETE, Twin.class)).isOne();
          unit.persister().persist(twin(2, 3));
        });
    assertThatThrownBy(() -> unit.persister().persist(twin(4, 5)))
        .isInstanceOf(RollbackException.class)
        .hasMessageStartingWith("persist failed: the database refused to commit.");
    assertThat(unit.persister().purgeAll(Twin.class).count(DELETE, Twin.class)).isEqualTo(3);
  }
}
