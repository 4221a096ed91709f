package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.PreRemove;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.PreRemoveHook;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** What only the schema blocks may be cleared by a callback, by a trigger, or before the commit. */
class ClearedBlockersTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(ClearedBlockersTest.class)
          .migrated(
              "CREATE TABLE Album (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Song (id BIGINT PRIMARY KEY, albumId BIGINT NOT NULL REFERENCES Album"
                  + " (id))",
              "CREATE TABLE plays (album BIGINT REFERENCES Album (id))",
              "CREATE TABLE prizes (album BIGINT REFERENCES Album (id))",
              "CREATE TABLE Disc (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Track (id BIGINT PRIMARY KEY, discId BIGINT NOT NULL REFERENCES Disc"
                  + " (id))",
              "CREATE TABLE Shelf (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Entry (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Tape (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Side (id BIGINT PRIMARY KEY, tapeId BIGINT REFERENCES Tape (id)%s)"
                  .formatted(deferred()),
              "CREATE TABLE loans (tape BIGINT REFERENCES Tape (id)%s)".formatted(deferred()))
          .then(
              Engine.current()
                  .beforeDelete("Disc", "DELETE FROM Track WHERE discId = OLD.id AND id < 9"))
          .then(Engine.current().beforeDelete("Shelf", "INSERT INTO Entry VALUES (OLD.id)"));

  private static String deferred() {
    return Engine.is(Engine.POSTGRES, Engine.DERBY) ? " DEFERRABLE INITIALLY DEFERRED" : "";
  }

  @Entity(name = "Album")
  @EntityListeners(PreRemoveHook.class)
  static class Album {
    @Id Long id;

    @PreRemove
    void forget() {
      for (String rows : List.of("plays WHERE album", "Song WHERE albumId")) {
        unit.em()
            .createNativeQuery("DELETE FROM " + rows + " = " + id)
            .setFlushMode(FlushModeType.COMMIT)
            .executeUpdate();
      }
    }
  }

  @Entity(name = "Song")
  static class Song {
    @Id Long id;
    Long albumId;
  }

  @Entity(name = "Disc")
  static class Disc {
    @Id Long id;
  }

  @Entity(name = "Track")
  static class Track {
    @Id Long id;
    Long discId;
  }

  @Entity(name = "Shelf")
  static class Shelf {
    @Id Long id;
  }

  @Entity(name = "Entry")
  static class Entry {
    @Id Long id;
  }

  @Entity(name = "Tape")
  @EntityListeners(PreRemoveHook.class)
  static class Tape {
    @Id Long id;
  }

  @Entity(name = "Side")
  static class Side {
    @Id Long id;
    Long tapeId;
  }

  @ParameterizedTest
  @ValueSource(strings = {"in a transaction", "with none", "by the hook"})
  void aPreRemoveClearsUnmappedRowsAndPlainKeys(String way) {
    unit.sql(
        "INSERT INTO Album VALUES (1)",
        "INSERT INTO plays VALUES (1)",
        "INSERT INTO Song VALUES (1, 1)");
    Album album = unit.em().find(Album.class, 1L);

    switch (way) {
      case "with none" -> unit.persister().remove(album);
      case "by the hook" -> unit.inTransaction(() -> unit.em().remove(album));
      default -> unit.inTransaction(() -> unit.persister().remove(album));
    }

    assertThat(unit.count("Album")).isZero();
  }

  @Test
  void whatItLeavesStillBlocksAndWhatItHasWrittenIsNotCommitted() {
    unit.sql(
        "INSERT INTO Album VALUES (1)",
        "INSERT INTO plays VALUES (1)",
        "INSERT INTO prizes VALUES (1)");
    unit.em().getTransaction().begin();

    assertThatThrownBy(() -> unit.persister().remove(unit.em().find(Album.class, 1L)))
        .isInstanceOf(RemoveBlockedException.class)
        .message()
        .containsIgnoringCase("prizes")
        .doesNotContainIgnoringCase("plays");

    assertThat(unit.em().getTransaction().getRollbackOnly()).isTrue();
    unit.em().getTransaction().rollback();
    assertThat(unit.count("plays")).isOne();
  }

  @Test
  void aTriggerClearsThemOrTheDatabaseRefuses() {
    assumeFalse(Engine.is(Engine.DERBY), "Derby checks the key before a trigger may write");
    unit.sql("INSERT INTO Disc VALUES (1), (2)", "INSERT INTO Track VALUES (1, 1), (9, 2)");
    Track track = unit.em().find(Track.class, 1L);

    unit.persister().remove(unit.em().find(Disc.class, 1L));

    assertThat(unit.em().contains(track)).isFalse();
    assertThatThrownBy(() -> unit.persister().remove(unit.em().find(Disc.class, 2L)))
        .hasMessageContaining("the database refused to delete a Disc");
    assertThat(unit.rows("SELECT id FROM Track")).containsExactly("9");
  }

  @ParameterizedTest
  @ValueSource(strings = {"remove", "purge", "hook"})
  void underADeferredKeyARowMayComeBackBeforeTheCommit(String way) {
    assumeFalse(deferred().isEmpty(), "this database defers no key");
    unit.sql(
        "INSERT INTO Tape VALUES (1)",
        "INSERT INTO Side VALUES (1, 1)",
        "INSERT INTO loans VALUES (1)");
    Map<String, List<String>> before = unit.database().dump();
    Tape again = new Tape();
    again.id = 1L;
    Consumer<Object> call =
        switch (way) {
          case "remove" -> unit.persister()::remove;
          case "purge" -> unit.persister()::purge;
          default ->
              tape -> {
                unit.em().remove(tape);
                unit.em().flush();
              };
        };

    unit.inTransaction(
        () -> {
          call.accept(unit.em().find(Tape.class, 1L));
          unit.persister().persist(again);
        });
    assertThatThrownBy(() -> unit.inTransaction(() -> call.accept(again)))
        .isInstanceOf(PersistenceException.class);

    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void purgeAllAlsoTakesTheRowsThatItsDeletesMakeATriggerWrite() {
    unit.sql("INSERT INTO Shelf VALUES (1), (2)");
    unit.persister().purgeAll(Object.class);
    assertThat(unit.count("Shelf") + unit.count("Entry")).isZero();

    unit.sql("INSERT INTO Shelf VALUES (3)");
    unit.persister().purgeAll(Shelf.class);
    assertThat(unit.rows("SELECT id FROM Entry")).containsExactly("3");
  }
}
