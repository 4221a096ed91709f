package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** A one-way list and a link of its members write the same column, as only Hibernate allows. */
class ColumnWithTwoOwnersTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(ColumnWithTwoOwnersTest.class)
          .migrated(
              "CREATE TABLE Folder (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Doc (id BIGINT PRIMARY KEY, folder_id BIGINT NOT NULL REFERENCES Folder"
                  + " (id))");

  @Entity(name = "Folder")
  static class Folder {
    @Id Long id;

    @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
    @JoinColumn(name = "folder_id")
    List<Doc> docs = new ArrayList<>();
  }

  @Entity(name = "Doc")
  static class Doc {
    @Id Long id;

    @ManyToOne
    @JoinColumn(name = "folder_id", nullable = false)
    Folder folder;
  }

  @Test
  void theHolderIsTheTargetFromWhicheverSideTheCallStarts() {
    Folder folder = unit.persister().create(Doc.class).folder;
    unit.persister().create(Doc.class, doc -> doc.folder = folder);
    unit.persister().create(Folder.class, other -> other.docs.add(new Doc()));

    assertThat(unit.rows("SELECT COUNT(*) FROM Doc GROUP BY folder_id"))
        .containsExactlyInAnyOrder("2", "1");
    assertThat(unit.count("Folder")).isEqualTo(2);
  }
}
