package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.Plan;
import org.testgraph.PreRemoveHook;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.Unit;

/** Foreign keys from tables, columns and elements that no association maps. */
class UnmappedTablesTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(UnmappedTablesTest.class)
          .withSchema("Vault")
          .migrated(
              "CREATE TABLE Kind (id BIGINT PRIMARY KEY, DTYPE VARCHAR(31), code VARCHAR(9)"
                  + " UNIQUE)",
              "CREATE TABLE Breed (id BIGINT PRIMARY KEY REFERENCES Kind (id))",
              "CREATE TABLE Pet (id BIGINT PRIMARY KEY, kind_id BIGINT NOT NULL REFERENCES Kind"
                  + " (id), old_kind BIGINT, batchId BIGINT, CONSTRAINT pet_old FOREIGN KEY"
                  + " (old_kind) REFERENCES Kind (id))",
              "CREATE TABLE Pet_likes (Pet_id BIGINT NOT NULL REFERENCES Pet (id), likes BIGINT,"
                  + " CONSTRAINT pet_likes_kind FOREIGN KEY (likes) REFERENCES Kind (id))",
              "CREATE TABLE Pet_Kind (Pet_id BIGINT NOT NULL, fears_id BIGINT NOT NULL, told_by"
                  + " BIGINT REFERENCES Kind (id) ON DELETE CASCADE)",
              "CREATE TABLE Shelf (aisle INT NOT NULL, place INT NOT NULL, PRIMARY KEY (aisle,"
                  + " place))",
              "CREATE TABLE audit (id BIGINT PRIMARY KEY, kind BIGINT, CONSTRAINT audit_kind"
                  + " FOREIGN KEY (kind) REFERENCES Kind (id))",
              "CREATE TABLE audit_line (audit BIGINT, CONSTRAINT line_audit FOREIGN KEY (audit)"
                  + " REFERENCES audit (id))",
              "CREATE TABLE by_code (code VARCHAR(9), CONSTRAINT code_kind FOREIGN KEY (code)"
                  + " REFERENCES Kind (code))",
              "CREATE TABLE by_breed (breed BIGINT, CONSTRAINT by_breed_id FOREIGN KEY (breed)"
                  + " REFERENCES Breed (id))",
              "CREATE TABLE \"Vault\".\"Odd Log\" (\"A\" INT, \"P\" INT, CONSTRAINT odd_shelf"
                  + " FOREIGN KEY (\"A\", \"P\") REFERENCES $own.Shelf (aisle, place))",
              "CREATE TABLE batch (id BIGINT PRIMARY KEY, kind BIGINT REFERENCES Kind (id) ON"
                  + " DELETE CASCADE)",
              "CREATE TABLE batch_line (batch BIGINT, CONSTRAINT line_batch FOREIGN KEY (batch)"
                  + " REFERENCES batch (id))",
              "CREATE TABLE Slip (id BIGINT PRIMARY KEY, pet_id BIGINT, batchId BIGINT REFERENCES"
                  + " batch (id) ON DELETE CASCADE)",
              "CREATE TABLE mention (kind BIGINT REFERENCES Kind (id) ON DELETE SET NULL)",
              "CREATE TABLE visit (pet BIGINT REFERENCES Pet (id), kind BIGINT REFERENCES Kind (id)"
                  + " ON DELETE CASCADE)");

  @Entity(name = "Kind")
  @Inheritance(strategy = InheritanceType.JOINED)
  @EntityListeners(PreRemoveHook.class)
  static class Kind {
    @Id Long id;
    String code;
  }

  @Entity(name = "Breed")
  static class Breed extends Kind {}

  @Entity(name = "Pet")
  static class Pet {
    @Id Long id;
    @ManyToOne Kind kind;
    @ElementCollection List<Long> likes = new ArrayList<>();
    @ManyToMany List<Kind> fears = new ArrayList<>();

    @OneToMany(mappedBy = "pet")
    List<Slip> slips = new ArrayList<>();
  }

  @Entity(name = "Slip")
  static class Slip {
    @Id Long id;
    Long batchId;
    @ManyToOne Pet pet;
  }

  @Entity(name = "Shelf")
  @IdClass(ShelfId.class)
  static class Shelf {
    @Id Integer place;
    @Id Integer aisle;
  }

  private Breed breed(EntityPersister persister) {
    return persister.create(
        Breed.class,
        breed -> {
          breed.id = 1L;
          breed.code = "one";
        });
  }

  private void otherPet() {
    unit.sql(
        "INSERT INTO Kind VALUES (2, 'Kind', 'two')",
        "INSERT INTO Pet (id, kind_id) VALUES (2, 2)");
  }

  static Stream<Arguments> referrers() {
    return Stream.of(
        arguments(
            "audit.audit_kind",
            List.of(
                "INSERT INTO audit VALUES (1, 1), (2, 1)", "INSERT INTO audit_line VALUES (1)")),
        arguments("by_code.code_kind", List.of("INSERT INTO by_code VALUES ('one'), ('one')")),
        arguments("by_breed.by_breed_id", List.of("INSERT INTO by_breed VALUES (1), (1)")),
        arguments(
            "batch_line.line_batch",
            List.of("INSERT INTO batch VALUES (1, 1)", "INSERT INTO batch_line VALUES (1), (1)")),
        arguments(
            "Pet_likes.pet_likes_kind", List.of("INSERT INTO Pet_likes VALUES (2, 1), (2, 1)")));
  }

  @ParameterizedTest
  @MethodSource("referrers")
  void suchRowsBlockByTableAndConstraintAndOnlyAFixtureDeletesThem(String via, List<String> rows) {
    otherPet();
    unit.sql(
        "INSERT INTO audit VALUES (9, 2)",
        "INSERT INTO audit_line VALUES (9)",
        "INSERT INTO by_code VALUES ('two')",
        "INSERT INTO Pet_likes VALUES (2, 2)");
    Map<String, List<String>> before = unit.database().dump();
    try (Fixture fixture = unit.persister().fixture()) {
      Breed breed = breed(fixture);
      rows.forEach(unit::sql);
      assertThat(unit.em().find(Pet.class, 2L).likes).isNotEmpty();
      for (boolean purge : List.of(false, true)) {
        Plan.Blocker blocker = unit.blocked(breed, purge).get(0);
        assertThat(blocker.entityType()).isEqualTo(Object.class);
        assertThat(blocker.via()).isEqualToIgnoringCase(via);
        assertThat(blocker.toString())
            .startsWith("BLOCKED by 2 rows: The table")
            .containsIgnoringCase(via.replaceAll(".*\\.", "constraint "));
      }
    }
    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void soDoesACompositeKeyFromAnotherSchema() {
    try (Fixture fixture = unit.persister().fixture()) {
      Shelf shelf =
          fixture.create(
              Shelf.class,
              made -> {
                made.aisle = 1;
                made.place = 2;
              });
      unit.sql(
          "INSERT INTO Shelf VALUES (2, 1)",
          "INSERT INTO \"Vault\".\"Odd Log\" VALUES (1, 2), (2, 1), (2, 1)");
      assertThat(unit.blocked(shelf, true).get(0).toString())
          .containsIgnoringCase("BLOCKED by 1 row: The table vault.Odd Log");
    }
    assertThat(unit.rows("SELECT * FROM \"Vault\".\"Odd Log\"")).containsExactly("2 1", "2 1");
  }

  @Test
  void theHookIsBlockedToo() {
    Breed breed = breed(unit.persister());
    unit.sql("INSERT INTO audit VALUES (1, 1)");
    unit.em().getTransaction().begin();
    assertThatThrownBy(() -> unit.em().remove(breed)).isInstanceOf(RemoveBlockedException.class);
    unit.em().getTransaction().rollback();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theDatabasesOwnRulesSeeToTheRestAndTheObjectsFollow(boolean byHook) {
    otherPet();
    Breed breed = breed(unit.persister());
    unit.sql(
        "INSERT INTO batch VALUES (1, 1)",
        "INSERT INTO Slip VALUES (1, 2, 1)",
        "INSERT INTO mention VALUES (1)",
        "INSERT INTO Pet_Kind VALUES (2, 2, 1)");
    unit.warmCache();
    Slip slip = unit.em().find(Slip.class, 1L);
    assertThat(unit.em().find(Pet.class, 2L).fears).hasSize(1);
    unit.inTransaction(
        () -> {
          if (byHook) {
            unit.em().remove(breed);
          } else {
            unit.persister().remove(breed);
          }
        });
    assertThat(unit.count("Slip")).isEqualTo(0);
    assertThat(unit.em().contains(slip)).isFalse();
    assertThat(unit.em().find(Pet.class, 2L).fears).isEmpty();
    assertThat(unit.rows("SELECT kind FROM mention")).containsExactly("null");
  }

  @Test
  void aRowThatAnotherOfItsKeysLetsGoBlocksNothing() {
    otherPet();
    Breed breed = breed(unit.persister());
    unit.sql(
        "INSERT INTO Pet (id, kind_id) VALUES (1, 1)",
        "INSERT INTO visit VALUES (1, 1), (1, 2), (2, 2)");
    assertThat(unit.blocked(breed, true))
        .singleElement()
        .extracting(Plan.Blocker::count)
        .isEqualTo(1L);
    unit.sql("DELETE FROM visit WHERE pet = 1 AND kind = 2");
    unit.persister().purge(breed);
    assertThat(unit.rows("SELECT * FROM visit")).containsExactly("2 2");
  }

  @Test
  void elementsBlockNothingIfTheyGoWithTheirOwnerOrWereTakenOut() {
    otherPet();
    Breed breed = breed(unit.persister());
    unit.sql(
        "INSERT INTO Pet (id, kind_id) VALUES (1, 1)",
        "INSERT INTO Pet_likes VALUES (1, 1), (2, 1)");
    unit.inTransaction(
        () -> {
          unit.em().find(Pet.class, 2L).likes.clear();
          unit.persister().purge(breed);
        });
    assertThat(unit.count("Pet_likes")).isEqualTo(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aColumnWithNoAttributeBlocksUnlessItsRowGoesOrAFixtureNullsIt(boolean managed) {
    otherPet();
    try (Fixture fixture = unit.persister().fixture()) {
      Breed breed = breed(fixture);
      unit.sql("UPDATE Pet SET old_kind = 1");
      if (managed) {
        unit.em().find(Pet.class, 2L);
      }
      assertThat(unit.blocked(breed, true).get(0).reason())
          .containsIgnoringCase("Pet.old_kind refers to it by the constraint pet_old");
    }
    assertThat(unit.rows("SELECT old_kind FROM Pet")).containsExactly("null");
    unit.sql("INSERT INTO Kind VALUES (3, 'Kind', 'three')", "UPDATE Pet SET old_kind = 3");
    unit.persister().purgeAll(Object.class);
    assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
  }
}
