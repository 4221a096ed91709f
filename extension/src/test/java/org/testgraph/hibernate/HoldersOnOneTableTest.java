package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** Two entities map one table, and their lists and their members' links share a join column. */
class HoldersOnOneTableTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(HoldersOnOneTableTest.class)
          .migrated(
              "CREATE TABLE Folder (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Doc (id BIGINT PRIMARY KEY, folder_id BIGINT NOT NULL REFERENCES Folder"
                  + " (id))",
              "CREATE TABLE Tag (id BIGINT PRIMARY KEY, folder_id BIGINT NOT NULL REFERENCES Folder"
                  + " (id))",
              "CREATE TABLE Note (id BIGINT PRIMARY KEY, folder_id BIGINT NOT NULL REFERENCES"
                  + " Folder (id))");

  @Entity(name = "Folder")
  static class Folder {
    @Id Long id;

    @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
    @JoinColumn(name = "folder_id")
    List<Doc> docs = new ArrayList<>();

    @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
    @JoinColumn(name = "folder_id")
    List<Tag> tags = new ArrayList<>();

    @OneToMany(mappedBy = "folder")
    List<Note> notes = new ArrayList<>();
  }

  @Entity(name = "FolderSummary")
  @Table(name = "Folder")
  static class FolderSummary {
    @Id Long id;

    @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
    @JoinColumn(name = "folder_id")
    List<Doc> docs = new ArrayList<>();

    @OneToMany
    @JoinColumn(name = "folder_id")
    List<Note> notes = new ArrayList<>();
  }

  /** Both entities list it. */
  @Entity(name = "Doc")
  static class Doc {
    @Id Long id;

    @ManyToOne
    @JoinColumn(name = "folder_id", nullable = false)
    Folder folder;
  }

  /** One entity lists it, and it names the other. */
  @Entity(name = "Tag")
  static class Tag {
    @Id Long id;

    @ManyToOne
    @JoinColumn(name = "folder_id", nullable = false)
    FolderSummary folder;
  }

  /** One entity shows it on an inverse side, and the other lists it. */
  @Entity(name = "Note")
  static class Note {
    @Id Long id;

    @ManyToOne
    @JoinColumn(name = "folder_id", nullable = false)
    Folder folder;
  }

  @ParameterizedTest
  @ValueSource(classes = {Doc.class, Tag.class, Note.class})
  void aMemberGetsOneHolder(Class<?> member) {
    try (Fixture fixture = unit.persister().fixture()) {
      fixture.create(member);

      assertThat(unit.count("Folder")).isEqualTo(1);
      assertThat(unit.rows("SELECT folder_id FROM " + member.getSimpleName()))
          .isEqualTo(unit.rows("SELECT id FROM Folder"));
    }
    assertThat(unit.count("Folder")).isZero();
  }

  @Test
  void theMembersOfANewHolderGetNoSecondOne() {
    Folder folder =
        unit.persister()
            .create(
                Folder.class,
                made -> {
                  made.docs.add(new Doc());
                  made.notes.add(new Note());
                });

    assertThat(unit.count("Folder")).isEqualTo(1);
    assertThat(unit.rows("SELECT folder_id FROM Doc UNION ALL SELECT folder_id FROM Note"))
        .containsExactly(folder.id.toString(), folder.id.toString());
  }

  @Test
  void aReusedRowIsTheOnlyHolder() {
    FolderSummary folder = unit.persister().create(FolderSummary.class);
    unit.persister().reusing(folder).createAll(Tag.class, 2);

    assertThat(unit.count("Folder")).isEqualTo(1);
    assertThat(unit.rows("SELECT folder_id FROM Tag"))
        .containsExactly(folder.id.toString(), folder.id.toString());
  }
}
