package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.get;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hibernate.annotations.SQLDelete;
import org.hibernate.annotations.SoftDelete;
import org.hibernate.type.NumericBooleanConverter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.HibernatePreRemoveHook;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Unit;

/** A Page is flagged by SoftDelete, and a Sheet by its own SQL. */
class SoftDeletesTest {
  @RegisterExtension static final Unit unit = new Unit(SoftDeletesTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id long id;
  }

  @Entity
  static class Shelf extends Base {}

  @Entity
  static class Book extends Base {
    @OneToMany(mappedBy = "book", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Page> pages = new ArrayList<>();
  }

  @Entity
  @SoftDelete(columnName = "gone", converter = NumericBooleanConverter.class)
  @EntityListeners(HibernatePreRemoveHook.class)
  static class Page extends Base {
    @ManyToOne Book book;
    @ManyToOne Shelf shelf;
    @ManyToMany @SoftDelete Set<Scrap> scraps = new HashSet<>();
  }

  @Entity
  @SQLDelete(sql = "UPDATE Sheet SET gone = 1 WHERE id = ?")
  @EntityListeners(HibernatePreRemoveHook.class)
  static class Sheet extends Base {
    int gone;

    @Column(unique = true)
    String code;

    @ManyToOne(optional = false)
    Shelf shelf;
  }

  @Entity
  static class Note extends Base {
    String text;

    @ManyToOne(cascade = CascadeType.PERSIST)
    @JoinColumn(name = "code", referencedColumnName = "code")
    Sheet byCode;

    @ManyToOne(cascade = CascadeType.PERSIST)
    Sheet sheet;

    @ManyToMany Set<Sheet> others = new HashSet<>();
  }

  @Entity
  @SQLDelete(sql = "/* for good */ DELETE FROM Scrap WHERE id = ? AND id > 0")
  static class Scrap extends Base {}

  @Entity
  static class Clip extends Base {
    @ManyToOne Scrap scrap;
  }

  @BeforeEach
  void rows() {
    unit.sql(
        "INSERT INTO Shelf (id) VALUES (1)",
        "INSERT INTO Book (id) VALUES (1)",
        "INSERT INTO Page (id, gone, book_id) VALUES (1, 0, 1), (2, 0, 1)",
        "INSERT INTO Sheet (id, gone, shelf_id) VALUES (1, 0, 1)",
        "INSERT INTO Note (id, sheet_id) VALUES (1, 1)",
        "INSERT INTO Note_Sheet (Note_id, others_id) VALUES (1, 1)");
  }

  private static <T extends Base> T withId(T entity, long id) {
    set(entity, "id", id);
    return entity;
  }

  @ParameterizedTest
  @ValueSource(strings = {"by id", "managed", "hook"})
  void theRowStaysAndItsReferrersKeepTheirKeys(String way) {
    Note note = way.equals("by id") ? null : unit.em().find(Note.class, 1L);
    if (note != null) {
      assertThat((Set<?>) get(note, "others")).hasSize(1);
    }
    unit.inTransaction(
        () -> {
          if (way.equals("hook")) {
            unit.em().remove(get(note, "sheet"));
          } else {
            unit.persister().remove(withId(new Sheet(), 1));
          }
        });
    unit.inTransaction(() -> set(unit.em().find(Note.class, 1L), "text", "later"));
    assertThat(unit.rows("SELECT s.gone, n.text FROM Note n JOIN Sheet s ON s.id = n.sheet_id"))
        .containsExactly("1 later");
    assertThat(unit.count("Note_Sheet")).isEqualTo(1);
  }

  @Test
  void aManagedReferrerThatCanGetNoProxyAndWouldCascadeIsRefused() {
    unit.sql("UPDATE Sheet SET code = 'c'", "UPDATE Note SET code = 'c'");
    Object sheet = get(unit.em().find(Note.class, 1L), "byCode");
    assertThat(unit.refused(() -> unit.persister().remove(sheet)))
        .hasMessageContaining("Note.byCode of the managed row with id 1 cascades PERSIST");
  }

  @Test
  void aRuleStillApplies() {
    unit.persister()
        .onRemove(Note.class, "sheet", RemoveAction.SET_NULL)
        .remove(withId(new Sheet(), 1));
    assertThat(unit.rows("SELECT n.sheet_id, s.gone FROM Note n, Sheet s"))
        .containsExactly("null 1");
  }

  @Test
  void aFlaggedRowBlocksTheRealDeletionOfWhatItRequires() {
    assertThat(unit.blocked(withId(new Shelf(), 1), true)).hasSize(1);
  }

  @Test
  void aCascadeFlagsThemAndTheyLetGoOfWhatReallyGoes() {
    unit.persister().remove(withId(new Book(), 1));
    assertThat(unit.rows("SELECT gone, book_id FROM Page")).containsExactly("1 null", "1 null");
  }

  @Test
  void mergeFlagsADroppedMember() {
    Book copy = unit.detached(withId(new Book(), 1), "pages");
    ((List<?>) get(copy, "pages")).removeIf(page -> get(page, "id").equals(1L));
    unit.persister().merge(copy);
    assertThat(unit.rows("SELECT id, gone FROM Page")).containsExactlyInAnyOrder("1 1", "2 0");
  }

  @Test
  void onlyAFixtureReallyDeletesAndOnlyItsOwn() {
    Map<String, List<String>> before = unit.database().dump();
    try (Fixture fixture = unit.persister().fixture()) {
      fixture.remove(fixture.create(Page.class));
      fixture.create(
          Page.class, page -> set(page, "scraps", new HashSet<>(Set.of(withId(new Scrap(), 5)))));
      fixture.create(Sheet.class);
    }
    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void aDeleteOfItsOwnIsRunAndIsReal() {
    unit.sql("INSERT INTO Scrap (id) VALUES (1)", "INSERT INTO Clip (id, scrap_id) VALUES (1, 1)");
    assertThat(unit.jdbc().record(() -> unit.persister().remove(withId(new Scrap(), 1))))
        .anyMatch(sql -> sql.endsWith("AND id > 0"));
    assertThat(unit.rows("SELECT scrap_id FROM Clip")).containsExactly("null");
  }

  @Test
  void aCheckpointReallyDeletesTheNewerRowsFlaggedOrNot() {
    Map<String, List<String>> before = unit.database().dump();
    Fixture fixture = unit.persister().checkpoint();
    unit.persister()
        .create(
            Page.class, page -> set(page, "scraps", new HashSet<>(Set.of(withId(new Scrap(), 5)))));
    unit.persister()
        .removeAll(
            List.of(unit.persister().create(Page.class), unit.persister().create(Sheet.class)));

    fixture.close();

    assertThat(unit.database().dump()).isEqualTo(before);
  }
}
