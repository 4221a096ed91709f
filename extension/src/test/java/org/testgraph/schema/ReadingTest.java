package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.PreRemoveHook;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Unit;

/** When the schema is read, and what happens where it is not. */
class ReadingTest {
  private final Unit unit =
      new Unit(ReadingTest.class)
          .migrated(
              "CREATE TABLE Kind (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Pet (id BIGINT PRIMARY KEY, kind_id BIGINT REFERENCES Kind (id))",
              "CREATE TABLE Bystander (id BIGINT PRIMARY KEY, pet_id BIGINT NOT NULL REFERENCES Pet"
                  + " (id))",
              "CREATE TABLE audit (kind BIGINT REFERENCES Kind (id))");

  private final Logger logger = Logger.getLogger("org.testgraph");
  private final List<String> warnings = new ArrayList<>();

  @Entity(name = "Kind")
  @EntityListeners(PreRemoveHook.class)
  static class Kind {
    @Id Long id;
  }

  @Entity(name = "Pet")
  static class Pet {
    @Id Long id;
    @ManyToOne Kind kind;
  }

  @Entity(name = "Bystander")
  static class Bystander {
    @Id Long id;
    @ManyToOne Pet pet;
  }

  @BeforeEach
  void listen() {
    logger.setFilter(
        record -> record.getLevel().equals(Level.WARNING) && !warnings.add(record.getMessage()));
  }

  @AfterEach
  void close() {
    logger.setFilter(null);
    if (unit.em().getTransaction().isActive()) {
      unit.em().getTransaction().rollback();
    }
    unit.close();
  }

  private static Kind kind(long id) {
    Kind kind = new Kind();
    kind.id = id;
    return kind;
  }

  private static Pet pet(long id) {
    Pet pet = new Pet();
    pet.id = id;
    pet.kind = kind(id);
    return pet;
  }

  private void saveAndRemove(long id) {
    unit.persister().remove(unit.persister().persist(pet(id)).kind);
    assertThat(unit.persister().create(Kind.class).id).isNotNull();
  }

  @Test
  void aCallReadsJustTheTablesThatItMeetsAndAFactoryReadsThemOnce() {
    assertThat(unit.jdbc().questions(() -> unit.persister().persist(pet(100))))
        .containsExactlyInAnyOrder(
            "getTables %", "getImportedKeys pet", "getImportedKeys kind", "getColumns pet");
    assertThat(unit.jdbc().questions(() -> saveAndRemove(200)))
        .doesNotHaveDuplicates()
        .noneMatch(call -> call.contains("bystander"));
    unit.em().close();
    assertThat(unit.jdbc().questions(() -> saveAndRemove(300))).isEmpty();
    assertThat(warnings).isEmpty();
  }

  @Test
  void thePropertyTurnsItOff() {
    unit.with("testgraph.read-schema", "false");
    assertThat(unit.jdbc().questions(() -> saveAndRemove(100))).isEmpty();
    unit.sql("INSERT INTO Kind VALUES (7)", "INSERT INTO audit VALUES (7)");
    assertThat(unit.persister().preview().remove(kind(7)).isBlocked()).isFalse();
    assertThatThrownBy(() -> unit.persister().remove(kind(7)))
        .hasMessageStartingWith("remove failed: the database refused to delete a Kind.");
    assertThat(warnings).isEmpty();
  }

  @Test
  void anotherValueIsRefused() {
    unit.with("testgraph.read-schema", "no");
    assertThatThrownBy(unit::persister)
        .isInstanceOf(GraphException.class)
        .hasMessageContaining("testgraph.read-schema is 'no'. Set it to true or false.");
  }

  @Test
  void metadataThatCannotBeReadIsLoggedOnceAndCostsTheTransactionNothing() {
    unit.jdbc().failMetadata(new SQLException("permission denied", "42501"));
    unit.inTransaction(
        () -> {
          unit.em().persist(kind(7));
          unit.em().flush();
          saveAndRemove(100);
          saveAndRemove(200);
        });
    assertThat(unit.rows("SELECT id FROM Pet WHERE kind_id IS NULL ORDER BY id"))
        .containsExactly("100", "200");
    assertThat(unit.count("Kind WHERE id = 7")).isEqualTo(1);
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("goes by the mapping alone", "permission denied");
  }

  @Test
  void anErrorThatHasCostTheTransactionEndsTheCall() {
    unit.jdbc().failMetadata(new SQLException("lock timeout", "40XL1"));
    unit.em().getTransaction().begin();
    assertThatThrownBy(() -> unit.persister().persist(pet(1)))
        .hasMessageContaining("while TestGraph read its schema")
        .hasMessageContaining("lock timeout");
    assertThat(unit.em().getTransaction().getRollbackOnly()).isTrue();
  }

  @Test
  void aTableThatTheMetadataLacksIsLoggedOnce() {
    unit.sql("DROP TABLE Bystander");
    for (int i = 0; i < 2; i++) {
      assertThatThrownBy(() -> unit.persister().create(Bystander.class))
          .isInstanceOf(PersistenceException.class);
    }
    assertThat(warnings).singleElement().asString().containsIgnoringCase("has no table Bystander");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void afterADatabaseErrorItIsReadAnew(boolean byHook) {
    saveAndRemove(100);
    unit.sql(
        "CREATE TABLE later (kind BIGINT REFERENCES Kind (id))",
        "INSERT INTO Kind VALUES (7)",
        "INSERT INTO later VALUES (7)");
    Runnable remove =
        byHook
            ? () -> unit.inTransaction(() -> unit.em().remove(unit.em().find(Kind.class, 7L)))
            : () -> unit.persister().remove(kind(7));
    assertThatThrownBy(remove::run)
        .isInstanceOf(PersistenceException.class)
        .isNotInstanceOf(GraphException.class);
    assertThat(unit.blocked(kind(7), false).get(0).reason())
        .containsIgnoringCase("The table later");
  }

  @Test
  void aUserWhoMayReadJustTheUnitsTablesLosesNothing() {
    assumeFalse(Engine.is(Engine.DERBY), "an embedded Derby has no rights");
    unit.sql("INSERT INTO Kind VALUES (7)", "INSERT INTO Pet VALUES (7, 7)");
    Map<String, Object> settings = unit.database().createUser("Kind", "Pet", "Bystander");
    try (EntityManagerFactory factory = Factories.open(ReadingTest.class, settings);
        EntityManager em = factory.createEntityManager()) {
      em.getTransaction().begin();
      em.persist(kind(8));
      em.flush();
      EntityPersister.of(em).remove(kind(7));
      try (Fixture fixture = EntityPersister.of(em).fixture()) {
        fixture.create(Pet.class, pet -> pet.kind = kind(9));
      }
      em.getTransaction().commit();
    }
    assertThat(unit.rows("SELECT id FROM Kind")).containsExactly("8");
  }
}
