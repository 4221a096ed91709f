package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.DELETE;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.PreRemoveHook;
import org.testgraph.testing.Unit;

class ViewsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(ViewsTest.class)
          .migrated(
              "CREATE TABLE Kind (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Pet (id BIGINT PRIMARY KEY, kind_id BIGINT REFERENCES Kind (id))",
              "CREATE VIEW Census (id, kind_id, pets) AS SELECT kind_id, kind_id, COUNT(*) FROM Pet"
                  + " WHERE kind_id IS NOT NULL GROUP BY kind_id",
              // Some databases could write through this one, but its table has an entity of its
              // own.
              "CREATE VIEW Card AS SELECT id, kind_id FROM Pet");

  @Entity(name = "Kind")
  @EntityListeners(PreRemoveHook.class)
  static class Kind {
    @Id Long id;

    @OneToMany
    @JoinColumn(name = "kind_id", insertable = false, updatable = false)
    List<Census> counts = new ArrayList<>();
  }

  @Entity(name = "Pet")
  static class Pet {
    @Id Long id;
    @ManyToOne Kind kind;
  }

  @Entity(name = "Census")
  static class Census {
    @Id Long id;
    long pets;
  }

  @Entity(name = "Card")
  static class Card {
    @Id Long id;

    @ManyToOne(optional = false)
    Kind kind;
  }

  @BeforeEach
  void rows() {
    unit.sql("INSERT INTO Kind VALUES (1)", "INSERT INTO Pet VALUES (1, 1)");
    unit.warmCache();
  }

  @ParameterizedTest
  @ValueSource(strings = {"remove", "purge", "managed", "hook"})
  void aViewsLinksNeitherBlockNorAreWritten(String way) {
    Kind kind = unit.em().find(Kind.class, 1L);
    if (way.equals("managed") || way.equals("hook")) {
      assertThat(kind.counts).hasSize(1);
      assertThat(unit.em().find(Card.class, 1L).kind).isSameAs(kind);
    }
    unit.inTransaction(
        () -> {
          switch (way) {
            case "hook" -> unit.em().remove(kind);
            case "purge" -> unit.persister().purge(kind);
            default ->
                assertThat(unit.persister().remove(kind).steps())
                    .extracting(step -> step.entityType().getSimpleName())
                    .containsExactly("Kind", "Pet");
          }
        });
    unit.inTransaction(() -> {});
    assertThat(unit.rows("SELECT id, kind_id FROM Card")).containsExactly("1 null");
  }

  @Test
  void purgeAllLeavesAViewToItsTables() {
    assertThat(unit.persister().purgeAll(Object.class).count(DELETE, Object.class)).isEqualTo(2);
    assertThat(unit.count("Card")).isEqualTo(0);
  }
}
