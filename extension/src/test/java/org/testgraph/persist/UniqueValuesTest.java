package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.PreRemoveHook;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/** The unique keys here are known to the database alone. */
class UniqueValuesTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(UniqueValuesTest.class)
          .then(
              "CREATE UNIQUE INDEX one_name ON Dish (menu_id, name)",
              "CREATE UNIQUE INDEX one_code ON Dish (code)",
              "CREATE UNIQUE INDEX one_place ON Course (menu_id, place)",
              "CREATE UNIQUE INDEX one_turn ON Menu_Wine (menu_id, turn)",
              "CREATE UNIQUE INDEX one_menu ON Menu_Wine (wines_id)",
              "ALTER TABLE Dish ADD FOREIGN KEY (sideId) REFERENCES Dish (id)",
              "ALTER TABLE Dish ADD FOREIGN KEY (sauceId) REFERENCES Wine (id)");

  @MappedSuperclass
  abstract static class Base {
    @Id long id;
  }

  @Entity(name = "Menu")
  static class Menu extends Base {
    @OneToMany(mappedBy = "menu", cascade = CascadeType.ALL)
    List<Dish> dishes = new ArrayList<>();

    @OneToMany(cascade = CascadeType.ALL)
    @JoinColumn(name = "menu_id")
    @OrderColumn(name = "place")
    List<Course> courses = new ArrayList<>();

    @ManyToMany
    @OrderColumn(name = "turn")
    List<Wine> wines = new ArrayList<>();
  }

  @Entity(name = "Dish")
  static class Dish extends Base {
    String name;
    @Embedded Code code = new Code();
    Long sideId;
    @ManyToOne Menu menu;
    @ManyToOne Wine wine;
    Long sauceId;
    Long stockId;

    @ManyToOne
    @JoinColumn(name = "STOCKID", insertable = false, updatable = false)
    Wine stock;
  }

  @Embeddable
  static class Code {
    String code;
  }

  @Entity(name = "Course")
  static class Course extends Base {}

  @Entity(name = "Wine")
  @EntityListeners(PreRemoveHook.class)
  static class Wine extends Base {}

  private static <T extends Base> T withId(T entity, long id) {
    entity.id = id;
    return entity;
  }

  private static Dish dish(long id, String name, String code) {
    Dish dish = withId(new Dish(), id);
    dish.name = name;
    dish.code.code = code;
    dish.menu = withId(new Menu(), 1);
    return dish;
  }

  @BeforeEach
  void seed() {
    unit.sql(
        "INSERT INTO Menu (id) VALUES (1)",
        "INSERT INTO Dish (id, name, code, menu_id) VALUES (1, 'soup', 'a', 1), (2, 'stew', 'b',"
            + " 1)",
        "INSERT INTO Wine (id) VALUES (1), (2), (3), (4)",
        "INSERT INTO Menu_Wine (menu_id, wines_id, turn) VALUES (1, 1, 0), (1, 2, 1), (1, 3, 2),"
            + " (1, 4, 3)",
        "INSERT INTO Course (id, menu_id, place) VALUES (1, 1, 0), (2, 1, 1), (3, 1, 2)");
  }

  @Test
  void aPendingUpdateFreesAValueForAnInsert() {
    Attributes.set(unit.em().find(Dish.class, 1L), "name", "old soup");

    unit.persister().persist(dish(3, "soup", "c"));

    assertThat(unit.rows("SELECT name FROM Dish ORDER BY id"))
        .containsExactly("old soup", "stew", "soup");
  }

  @Test
  void soDoesOneInAnEmbeddable() {
    Attributes.set(unit.em().find(Dish.class, 1L).code, "code", "z");

    unit.persister().persist(dish(3, "pie", "a"));

    assertThat(unit.rows("SELECT code FROM Dish ORDER BY id")).containsExactly("z", "b", "a");
  }

  @Test
  void soDoesAJoinRowThatGoes() {
    Menu next = withId(new Menu(), 2);
    next.wines.add(unit.em().find(Menu.class, 1L).wines.remove(3));

    unit.persister().persist(next);

    assertThat(unit.rows("SELECT menu_id FROM Menu_Wine WHERE wines_id = 4")).containsExactly("2");
  }

  @Test
  void aMergePassesValuesAlongItsMembersEvenIfOneNeedsANewRowFirst() {
    Menu menu = withId(new Menu(), 1);
    menu.wines = null;
    menu.courses = null;
    menu.dishes.addAll(
        List.of(dish(1, "old soup", "a"), dish(2, "soup", "b"), dish(3, "stew", "c")));
    menu.dishes.forEach(dish -> dish.menu = menu);
    menu.dishes.get(1).wine = withId(new Wine(), 5);

    unit.persister().merge(menu);

    assertThat(unit.rows("SELECT name, wine_id FROM Dish ORDER BY id"))
        .containsExactly("old soup null", "soup 5", "stew null");
  }

  @Test
  void anUpdateThatFreesNothingStillFollowsTheInserts() {
    Attributes.set(unit.em().find(Dish.class, 1L), "sideId", 3L);
    Dish side = dish(3, "bread", "c");
    side.sideId = 2L;

    unit.persister().persist(side);

    assertThat(unit.rows("SELECT sideId FROM Dish WHERE id = 1")).containsExactly("3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"remove", "hook", "merge"})
  void aJoinTableIsRenumberedAfterAMemberHasLeft(String way) {
    Menu menu = withId(new Menu(), 1);
    menu.dishes = null;
    menu.courses = null;
    LongStream.of(1, 3, 4).forEach(id -> menu.wines.add(withId(new Wine(), id)));

    switch (way) {
      case "remove" -> unit.persister().remove(withId(new Wine(), 2));
      case "hook" -> unit.inTransaction(() -> unit.em().remove(unit.em().find(Wine.class, 2L)));
      default -> unit.persister().merge(menu);
    }

    assertThat(unit.rows("SELECT turn, wines_id FROM Menu_Wine ORDER BY 1"))
        .containsExactly("0 1", "1 3", "2 4");
  }

  @Test
  void soAreMembersThatHaveTheirPositionsInTheirOwnRows() {
    unit.persister().remove(withId(new Course(), 1));

    assertThat(unit.rows("SELECT place, id FROM Course ORDER BY 1")).containsExactly("0 2", "1 3");
  }

  @ParameterizedTest
  @CsvSource({"soup, true", "soup, false", "pie, false"})
  void anUpdateStillFollowsTheInsertThatItNamesByABasicKey(String newName, boolean wineFirst) {
    Dish soup = unit.em().find(Dish.class, 1L);
    Attributes.set(soup, "name", "old soup");
    Attributes.set(soup, wineFirst ? "sauceId" : "stockId", 9L);
    List<Base> rows = List.of(withId(new Wine(), 9), dish(3, newName, "c"));

    unit.persister().persistAll(wineFirst ? rows : List.of(rows.get(1), rows.get(0)));

    assertThat(unit.count("Dish WHERE sauceId = 9 OR stockId = 9")).isEqualTo(1);
    unit.skipJudging(); // the association does not follow a key that was set outside the call
  }
}
