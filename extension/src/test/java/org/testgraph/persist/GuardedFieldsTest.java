package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

@DisabledIfSystemProperty(
    named = "test.weaving",
    matches = "true",
    disabledReason = "EclipseLink cannot weave a final field")
class GuardedFieldsTest {
  @RegisterExtension static final Unit unit = new Unit(GuardedFieldsTest.class);

  @Entity(name = "Album")
  static class Album {
    @Id @GeneratedValue Long id;

    @OneToMany(mappedBy = "album")
    private final List<Song> songs = new ArrayList<>();

    List<Song> getSongs() {
      return Collections.unmodifiableList(songs);
    }
  }

  @Entity(name = "Song")
  static class Song {
    @Id @GeneratedValue Long id;
    @ManyToOne Album album;

    Album getAlbum() {
      return album == null ? new Album() : album;
    }
  }

  @Test
  void aFinalCollectionBehindAnUnmodifiableView() {
    Song song = new Song();
    song.album = new Album();
    assertThat(unit.persister().persist(song).getAlbum().getSongs()).containsExactly(song);
    assertThat(unit.rows("SELECT album_id FROM Song")).containsExactly("" + song.album.id);
  }

  @Test
  void aNullObjectFromAGetterMakesNoRow() {
    unit.persister().persist(new Song());
    assertThat(unit.count("Album")).isEqualTo(0);
  }
}
