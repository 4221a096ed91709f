package org.testgraph.merge;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Unit;

/** Edits that would move a row to another key: a list's join rows, and a link that gives the id. */
class MovedRowsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(MovedRowsTest.class)
          .migrated(
              "CREATE TABLE Song (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Playlist (id BIGINT PRIMARY KEY)",
              "CREATE TABLE slots (list_id BIGINT NOT NULL REFERENCES Playlist (id), song_id BIGINT"
                  + " NOT NULL REFERENCES Song (id), slot INT NOT NULL, PRIMARY KEY (list_id,"
                  + " slot))",
              "CREATE TABLE Lyrics (id BIGINT PRIMARY KEY REFERENCES Song (id), words VARCHAR(9))");

  @Entity(name = "Song")
  static class Song {
    @Id Long id;
  }

  @Entity(name = "Playlist")
  static class Playlist {
    @Id Long id;

    @ManyToMany
    @OrderColumn(name = "slot")
    @JoinTable(
        name = "slots",
        joinColumns = @JoinColumn(name = "list_id"),
        inverseJoinColumns = @JoinColumn(name = "song_id"))
    List<Song> songs = new ArrayList<>();
  }

  @Entity(name = "Lyrics")
  static class Lyrics {
    @Id Long id;

    @MapsId
    @OneToOne
    @JoinColumn(name = "id")
    Song song;

    String words;
  }

  @BeforeEach
  void rows() {
    unit.sql(
        "INSERT INTO Song VALUES (1), (2), (3), (4)",
        "INSERT INTO Playlist VALUES (1)",
        "INSERT INTO slots VALUES (1, 1, 0), (1, 2, 1), (1, 3, 2)",
        "INSERT INTO Lyrics VALUES (1, 'la')");
  }

  private static Song song(long id) {
    Song song = new Song();
    song.id = id;
    return song;
  }

  @ParameterizedTest
  @ValueSource(strings = {"321", "231", "213", "4123", "31", "23", "342", "1234"})
  void anOrderedListTakesAnyNewOrder(String order) {
    Playlist copy = new Playlist();
    copy.id = 1L;
    order.chars().forEach(digit -> copy.songs.add(song(digit - '0')));

    unit.persister().merge(copy);

    assertThat(String.join("", unit.rows("SELECT song_id FROM slots ORDER BY slot")))
        .isEqualTo(order);
    assertThat(unit.rows("SELECT MAX(slot) + 1 FROM slots")).containsExactly("" + order.length());
  }

  @Test
  void aLinkThatGivesTheIdCannotMove() {
    Lyrics copy = new Lyrics();
    copy.id = 1L;
    copy.song = song(2);
    assertThat(unit.refused(() -> unit.persister().merge(copy)))
        .hasMessageContaining("Lyrics.song");
  }
}
