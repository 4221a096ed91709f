package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** What a call says when the database does refuse. */
class DatabaseErrorsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(DatabaseErrorsTest.class)
          .migrated(
              "CREATE TABLE Kind (id BIGINT PRIMARY KEY, DTYPE VARCHAR(31), legs INT NOT NULL,"
                  + " label VARCHAR(9) UNIQUE, CONSTRAINT rule_one CHECK (legs > 1))",
              "CREATE TABLE Kind_tags (Kind_id BIGINT, tags VARCHAR(9), CONSTRAINT rule_two CHECK"
                  + " (tags <> 'bad'))",
              "CREATE TABLE Pet (id BIGINT PRIMARY KEY, kind_id BIGINT REFERENCES Kind (id),"
                  + " CONSTRAINT rule_three CHECK (COALESCE(kind_id, 0) > 0))",
              "CREATE TABLE Stub (id BIGINT PRIMARY KEY, origin BIGINT NOT NULL)",
              "CREATE TABLE Relic (id BIGINT PRIMARY KEY)")
          .then(trigger());

  @Entity(name = "Kind")
  static class Kind {
    @Id Long id;
    int legs;
    String label;
    @ElementCollection List<String> tags = new ArrayList<>();
  }

  @Entity(name = "Breed")
  static class Breed extends Kind {}

  @Entity(name = "Pet")
  static class Pet {
    @Id Long id;
    @ManyToOne Kind kind;
  }

  @Entity(name = "Relic")
  static class Relic {
    @Id Long id;
  }

  @Entity(name = "Stub")
  static class Stub {
    @Id Long id;

    @Column(insertable = false, updatable = false)
    Long origin;
  }

  private static String[] trigger() {
    String trigger = "CREATE TRIGGER guard BEFORE DELETE ON Relic FOR EACH ROW ";
    return switch (Engine.current()) {
      case DERBY ->
          new String[] {
            "CREATE PROCEDURE refuse() LANGUAGE JAVA PARAMETER STYLE JAVA NO SQL EXTERNAL NAME '%s.refuse'"
                .formatted(Guard.class.getName()),
            trigger.replace("BEFORE", "NO CASCADE BEFORE") + "CALL refuse()"
          };
      case H2 -> new String[] {trigger + "CALL '%s'".formatted(Guard.class.getName())};
      case MARIADB, MYSQL ->
          new String[] {trigger + "SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'relics stay'"};
      case POSTGRES ->
          new String[] {
            "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''relics"
                + " stay''; END'",
            trigger + "EXECUTE FUNCTION refuse()"
          };
    };
  }

  private static Kind kind(long id, int legs) {
    Kind kind = new Kind();
    kind.id = id;
    kind.legs = legs;
    return kind;
  }

  private String failure(Runnable call) {
    PersistenceException failure = catchThrowableOfType(PersistenceException.class, call::run);
    assertThat(failure).isExactlyInstanceOf(PersistenceException.class).rootCause().isNotNull();
    assertThat(Stream.iterate((Throwable) failure, Objects::nonNull, Throwable::getCause))
        .hasAtLeastOneElementOfType(SQLException.class);
    return failure.getMessage();
  }

  @Test
  void createNamesTheAttributeInACheck() {
    assertThat(failure(() -> unit.persister().create(Breed.class, breed -> breed.legs = 1)))
        .startsWith(
            "create failed: the database refused to insert a Breed. Set Breed.legs in the values"
                + " that you pass to create. It says: ")
        .containsIgnoringCase("rule_one")
        .endsWith(
            "withRecipe(Breed.class, n -> { var it = new Breed(); it.legs = ...; return it; })");
    assertThat(
            failure(
                () -> unit.persister().withValue(Pet.class, "kind", n -> null).create(Pet.class)))
        .contains("Set Pet.kind in the values");
  }

  @Test
  void createNamesThePathToARefusedAncestor() {
    assertThat(
            failure(() -> unit.persister().withValue(Kind.class, "legs", n -> 1).create(Pet.class)))
        .contains("refused to insert a Kind, at Pet.kind. Set Kind.legs");
  }

  @Test
  void createNamesARefusedCollectionWithTheLineThatEndsIt() {
    EntityPersister bad = unit.persister().withValue(Kind.class, "tags", n -> List.of("bad"));
    assertThat(failure(() -> bad.create(Kind.class)))
        .contains("refused to insert a row of Kind.tags. Set Kind.tags in the values")
        .endsWith(
            "withRecipe(Kind.class, n -> { var it = new Kind(); it.tags = ...; return it; })");
    assertThat(failure(() -> bad.create(Pet.class)))
        .contains("Kind.tags, at Pet.kind. Set Kind.tags");
    bad.withValue(Kind.class, "tags", n -> List.of("good")).create(Pet.class);
    assertThat(unit.rows("SELECT tags FROM Kind_tags")).containsExactly("good");
  }

  @Test
  void createNamesARequiredColumnThatTheMappingLeavesOut() {
    assertThat(failure(() -> unit.persister().create(Stub.class)))
        .contains("The mapping does not insert Stub.origin")
        .doesNotContain("withRecipe");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 30})
  void anInsertIsNamedInABatchToo(int size) {
    List<Kind> kinds =
        IntStream.range(0, size).mapToObj(i -> kind(i + 1, i == size - 1 ? 0 : 4)).toList();
    assertThat(failure(() -> unit.persister().persistAll(kinds)))
        .startsWith("persist failed: the database refused to insert a Kind. It says: ")
        .containsIgnoringCase("rule_one");
  }

  @Test
  void anElementIsNamedByItsAttribute() {
    Kind kind = kind(1, 4);
    kind.tags.add("bad");
    assertThat(failure(() -> unit.persister().persist(kind)))
        .contains("refused to insert a row of Kind.tags")
        .containsIgnoringCase("rule_two");
  }

  @Test
  void anUpdateIsNamedByTheProviderOrById() {
    Pet pet = new Pet();
    pet.id = 1L;
    pet.kind = kind(1, 4);
    unit.given(pet);
    assertThat(failure(() -> unit.persister().merge(kind(1, 0))))
        .startsWith("merge failed: the database refused to update a Kind.");
    assertThat(failure(() -> unit.persister().remove(kind(1, 4))))
        .startsWith("remove failed: the database refused to update a Pet.")
        .containsIgnoringCase("rule_three");
  }

  @Test
  void aTriggersOwnWordsAreThere() {
    unit.sql("INSERT INTO Relic VALUES (13)");
    assertThat(failure(() -> unit.persister().purgeAll(Relic.class)))
        .startsWith("purgeAll failed: the database refused to delete a Relic.")
        .contains("relics stay");
    unit.sql("DROP TRIGGER guard" + (Engine.is(Engine.POSTGRES) ? " ON Relic" : ""));
  }
}
