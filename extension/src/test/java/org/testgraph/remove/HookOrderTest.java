package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PreRemove;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.PreRemoveHook;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/** The hook plans with what the entities' own callbacks have changed. */
class HookOrderTest {
  @RegisterExtension static final Unit unit = new Unit(HookOrderTest.class);

  @Entity(name = "Folder")
  @EntityListeners(PreRemoveHook.class)
  static class Folder {
    @Id Long id;
    int pinned;
    @ManyToOne Folder parent;

    @OneToMany(mappedBy = "parent", cascade = CascadeType.REMOVE)
    List<Folder> children = new ArrayList<>();

    @PreRemove
    void keepPinned() {
      for (Folder child : List.copyOf(children)) {
        if (child.pinned == 1) {
          children.remove(child);
          Attributes.set(child, "parent", null);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void aMemberThatItsParentsPreRemoveTakesOutOfTheCascadeStays(long parent) {
    unit.sql(
        "INSERT INTO Folder (id, pinned) VALUES (1, 0)",
        "INSERT INTO Folder (id, pinned, parent_id) VALUES (2, 0, 1)",
        "INSERT INTO Folder (id, pinned, parent_id) VALUES (3, 1, %d)".formatted(parent),
        "INSERT INTO Folder (id, pinned, parent_id) VALUES (4, 0, 3)");

    unit.inTransaction(() -> unit.em().remove(unit.em().find(Folder.class, 1L)));

    assertThat(unit.rows("SELECT id, parent_id FROM Folder ORDER BY id"))
        .containsExactly("3 null", "4 3");
  }

  @Entity(name = "Note")
  @EntityListeners(PreRemoveHook.class)
  static class Note {
    @Id Long id;
  }

  @Test
  void havingRunDoesNotCostAnEntityItsShortcut() {
    assumeFalse(Provider.isHibernate(), "Hibernate counts the hook as a callback");
    unit.sql("INSERT INTO Note (id) VALUES (1), (2), (3)");
    unit.inTransaction(() -> unit.em().remove(unit.em().find(Note.class, 1L)));
    assertThat(unit.jdbc().record(() -> unit.persister().purgeAll(Note.class)))
        .filteredOn(sql -> sql.startsWith("DELETE"))
        .hasSize(1);
  }
}
