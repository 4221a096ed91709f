package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.Unit;
import org.testgraph.testing.Warnings;

/**
 * A fixture deletes no row that was there before the fixture saved the row that it now hangs on.
 */
class OlderRowsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(OlderRowsTest.class)
          .migrated(
              "CREATE TABLE Badge (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Kind (id BIGINT PRIMARY KEY, badge_id BIGINT REFERENCES Badge (id))",
              "CREATE TABLE Pet (id BIGINT PRIMARY KEY, kind_id BIGINT NOT NULL REFERENCES Kind"
                  + " (id))",
              "CREATE TABLE Visit (code VARCHAR(9) PRIMARY KEY, pet_id BIGINT NOT NULL REFERENCES"
                  + " Pet (id))",
              "CREATE TABLE Toy (id BIGINT PRIMARY KEY, kind_id BIGINT REFERENCES Kind (id))",
              "CREATE TABLE Tag (id BIGINT PRIMARY KEY, kindId BIGINT NOT NULL REFERENCES Kind (id)"
                  + " ON DELETE CASCADE)",
              "CREATE TABLE Photo ($id, kind_id BIGINT NOT NULL REFERENCES Kind (id))",
              "CREATE TABLE ledger (id BIGINT PRIMARY KEY, kind BIGINT NOT NULL REFERENCES Kind"
                  + " (id) ON DELETE CASCADE)",
              "CREATE TABLE memo (id BIGINT PRIMARY KEY, kind BIGINT REFERENCES Kind (id))",
              "CREATE TABLE memo_line (id BIGINT PRIMARY KEY, memo BIGINT NOT NULL REFERENCES memo"
                  + " (id))");

  @RegisterExtension final Warnings warnings = new Warnings();

  @Entity(name = "Badge")
  static class Badge {
    @Id Long id;
  }

  @Entity(name = "Kind")
  static class Kind {
    @Id Long id;

    @OneToOne(cascade = CascadeType.ALL)
    Badge badge;

    @OneToMany(mappedBy = "kind", cascade = CascadeType.ALL)
    List<Toy> toys = new ArrayList<>();
  }

  @Entity(name = "Pet")
  static class Pet {
    @Id Long id;

    @ManyToOne(optional = false)
    Kind kind;
  }

  @Entity(name = "Visit")
  static class Visit {
    @Id String code;

    @ManyToOne(optional = false)
    Pet pet;
  }

  @Entity(name = "Toy")
  static class Toy {
    @Id Long id;
    @ManyToOne Kind kind;
  }

  @Entity(name = "Tag")
  static class Tag {
    @Id Long id;
    Long kindId;
  }

  @Entity(name = "Photo")
  static class Photo {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @ManyToOne(optional = false)
    Kind kind;
  }

  private Fixture fixture;

  @BeforeEach
  void seed() {
    unit.sql(
        "INSERT INTO Kind (id) VALUES (50)",
        "INSERT INTO Badge VALUES (50)",
        "INSERT INTO Pet VALUES (50, 50)",
        "INSERT INTO Visit VALUES ('old', 50)",
        "INSERT INTO Toy VALUES (50, 50)",
        "INSERT INTO Tag VALUES (50, 50)",
        "INSERT INTO ledger VALUES (50, 50)",
        "INSERT INTO memo VALUES (50, 50)",
        "INSERT INTO memo_line VALUES (50, 50)");
    fixture = unit.persister().fixture();
  }

  private Kind createKind(long id) {
    return fixture.create(Kind.class, kind -> kind.id = id);
  }

  private void elsewhere(String... statements) {
    unit.sql(statements);
    unit.evictAll();
  }

  private void assertBlocked() {
    assertThat(unit.refused(fixture::close))
        .isInstanceOf(RemoveBlockedException.class)
        .hasMessageContaining("snapshot");
  }

  @ParameterizedTest
  @CsvSource({"Pet, kind_id", "Tag, kindId", "ledger, kind"})
  void aRowThatHasComeToRequireTheFixturesBlocksUntilItIsPointedBack(String table, String column) {
    Map<String, List<String>> before = unit.database().dump();
    createKind(1);
    elsewhere("UPDATE %s SET %s = 1".formatted(table, column));

    assertBlocked();

    elsewhere("UPDATE %s SET %s = 50".formatted(table, column));
    fixture.close();
    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void soDoesOneThatHangsOnANewerRow() {
    createKind(1);
    elsewhere("INSERT INTO Pet VALUES (2, 1)", "UPDATE Visit SET pet_id = 2");
    assertBlocked();
  }

  @Test
  void aCascadeStopsAtOlderRowsAndTakesNewerOnes() {
    createKind(1);
    elsewhere(
        "UPDATE Toy SET kind_id = 1",
        "INSERT INTO Toy VALUES (2, 1)",
        "UPDATE Kind SET badge_id = 50 WHERE id = 1");

    fixture.close();

    assertThat(unit.rows("SELECT id, kind_id FROM Toy")).containsExactly("50 null");
    assertThat(unit.rows("SELECT id FROM Badge")).containsExactly("50");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOlderRowOfAnUnmappedTableIsUnlinkedAndKeepsItsOwnReferrers(boolean byCheckpoint) {
    fixture = byCheckpoint ? unit.persister().checkpoint() : fixture;
    createKind(1);
    elsewhere(
        "UPDATE memo SET kind = 1",
        "INSERT INTO memo VALUES (2, 1)",
        "INSERT INTO memo_line VALUES (2, 2)");

    fixture.close();

    assertThat(unit.rows("SELECT id, kind FROM memo")).containsExactly("50 null");
    assertThat(unit.rows("SELECT id FROM memo_line")).containsExactly("50");
  }

  @Test
  void ageGoesByTheSaveOfTheRowThatItHangsOn() {
    createKind(1);
    elsewhere("INSERT INTO Pet VALUES (2, 1)", "INSERT INTO Pet VALUES (3, 50)");
    createKind(2);
    elsewhere("UPDATE Pet SET kind_id = 2 WHERE id = 3");
    assertBlocked();

    elsewhere("UPDATE Pet SET kind_id = 50 WHERE id = 3");
    fixture.close();

    assertThat(unit.rows("SELECT id FROM Pet ORDER BY id")).containsExactly("3", "50");
    assertThat(warnings.all()).isEmpty();
  }

  @Test
  void anObjectThatWasPersistedButNotFlushedIsOlder() {
    Toy toy = new Toy();
    toy.id = 2L;
    unit.inTransaction(
        () -> {
          unit.em().persist(toy);
          createKind(1);
        });
    elsewhere("UPDATE Toy SET kind_id = 1 WHERE id = 2");

    fixture.close();

    assertThat(unit.count("Toy WHERE id = 2 AND kind_id IS NULL")).isOne();
  }

  private void fill(String table, int from) {
    unit.skipJudging();
    unit.sql(
        "INSERT INTO %s (id, kind_id) VALUES ".formatted(table)
            + IntStream.range(0, 1100)
                .mapToObj(i -> "(%d, 50)".formatted(from + i))
                .collect(Collectors.joining(", ")));
  }

  @Test
  void aLargeTablesRowsGoWithAWarningUnlessTheirIdsShowThatTheyAreNewer() {
    fill("Pet", 5000);
    createKind(1);
    elsewhere("UPDATE Pet SET kind_id = 1 WHERE id = 5500", "INSERT INTO Pet VALUES (9000, 1)");

    fixture.close();

    assertThat(unit.count("Pet")).isEqualTo(1100);
    assertThat(warnings.all()).singleElement().asString().contains("[Pet [5500]]");
  }

  @Test
  void generatedIdsTellTheOlderRowsOfALargeTable() {
    fill("Photo", 5000);
    createKind(1);
    elsewhere("UPDATE Photo SET kind_id = 1 WHERE id = 6099");
    assertBlocked();
  }

  @Test
  void aLargeTableIsNotReadAgainUntilItHasShrunk() {
    fill("Pet", 5000);
    Predicate<String> readsPets = "SELECT id FROM Pet"::equalsIgnoreCase;
    assertThat(unit.jdbc().record(() -> createKind(1)))
        .anyMatch(sql -> readsPets.test(sql.replace(" WITH UR", "")));
    assertThat(unit.jdbc().record(() -> createKind(2)))
        .noneMatch(sql -> readsPets.test(sql.replace(" WITH UR", "")));

    elsewhere("DELETE FROM Pet WHERE id > 5000");
    createKind(3);
    elsewhere("UPDATE Pet SET kind_id = 3 WHERE id = 5000");
    assertBlocked();
  }

  @Test
  void notingWaitsForNoOtherTransaction() throws SQLException {
    try (Connection other = unit.database().connect();
        java.sql.Statement insert = other.createStatement()) {
      other.setAutoCommit(false);
      insert.execute("INSERT INTO Pet VALUES (2, 50)");
      assertThat(createKind(1).id).isOne();
      other.rollback();
    }
  }

  @Test
  void aNewerRowGoesAlthoughALaterSaveReferredToIt() {
    Map<String, List<String>> before = unit.database().dump();
    createKind(1);
    elsewhere("INSERT INTO Pet VALUES (2, 1)");
    fixture.reusing(unit.em().find(Pet.class, 2L)).create(Visit.class);

    fixture.close();

    assertThat(unit.database().dump()).isEqualTo(before);
  }
}
