package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PreRemove;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.RollbackException;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.OnRemove;
import org.testgraph.Plan;
import org.testgraph.PreRemoveHook;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/**
 * Another transaction commits a change just before each statement of a call in turn. The call must
 * fail whole, or leave the changed row as that transaction did.
 */
class RacesTest {
  @RegisterExtension static final Unit unit = new Unit(RacesTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id long id;
    String name;
  }

  @Entity(name = "Box")
  @EntityListeners(PreRemoveHook.class)
  static class Box extends Base {
    @Version int version;

    @OneToOne(cascade = CascadeType.REMOVE, fetch = FetchType.LAZY)
    Lid lid;

    @OneToMany(cascade = CascadeType.REMOVE)
    @JoinColumn(name = "box_id")
    List<Nail> nails = new ArrayList<>();

    @OneToMany(cascade = CascadeType.REMOVE)
    List<Strap> straps = new ArrayList<>();

    @OneToMany(mappedBy = "box", orphanRemoval = true)
    List<Slip> slips = new ArrayList<>();

    @OneToMany(mappedBy = "box")
    List<Watched> watched;
  }

  @Entity(name = "Lid")
  static class Lid extends Base {}

  @Entity(name = "Nail")
  static class Nail extends Base {}

  @Entity(name = "Strap")
  static class Strap extends Base {}

  @Entity(name = "Slip")
  static class Slip extends Base {
    @ManyToOne Box box;
  }

  @Entity(name = "Item")
  static class Item extends Base {
    @Version int version;

    @ManyToOne
    @OnRemove(RemoveAction.CASCADE)
    Box box;
  }

  @Entity(name = "Heard")
  static class Heard extends Base {
    @ManyToOne
    @OnRemove(RemoveAction.CASCADE)
    Box box;

    @PreRemove
    void hear() {}
  }

  @Entity(name = "Label")
  static class Label extends Base {
    @Version int version;
    @ManyToOne Box box;
    @ManyToMany List<Box> seen = new ArrayList<>();
  }

  @Entity(name = "Watched")
  static class Watched extends Base {
    @ManyToOne Box box;

    transient int updates;

    @PreUpdate
    void watch() {
      updates++;
    }
  }

  @BeforeAll
  static void giveUpOnLocks() {
    unit.database().giveUpOnLocks();
  }

  private static void seed() {
    unit.reset();
    unit.skipJudging(); // no cache hears of the other transaction

    unit.sql(
        "INSERT INTO Lid (id) VALUES (1), (2)",
        "INSERT INTO Box (id, version, lid_id) VALUES (1, 1, 1), (2, 1, NULL)",
        "INSERT INTO Strap (id) VALUES (1)",
        "INSERT INTO Box_Strap (box_id, straps_id) VALUES (1, 1)");
    Stream.of("Nail", "Slip", "Heard", "Watched")
        .forEach(table -> unit.sql("INSERT INTO " + table + " (id, box_id) VALUES (1, 1)"));
    unit.sql(
        "INSERT INTO Item (id, version, box_id) VALUES (1, 1, 1), (2, 5, 1)",
        "INSERT INTO Label (id, version, box_id) VALUES (1, 1, 1), (2, 1, NULL)",
        "INSERT INTO Label_Box (label_id, seen_id) VALUES (2, 1)");
  }

  private static Box box() {
    Box box = new Box();
    box.id = 1;
    return box;
  }

  static Stream<Arguments> moves() {
    return Stream.of(
        arguments("UPDATE Item SET box_id = 2 WHERE id = 1", "Item WHERE box_id = 2"),
        arguments("UPDATE Heard SET box_id = 2", "Heard WHERE box_id = 2"),
        arguments("UPDATE Nail SET box_id = 2", "Nail WHERE box_id = 2"),
        arguments("UPDATE Slip SET box_id = NULL", "Slip"),
        arguments("UPDATE Label SET box_id = 2 WHERE box_id = 1", "Label WHERE box_id = 2"),
        arguments("UPDATE Watched SET box_id = 2", "Watched WHERE box_id = 2"),
        arguments("UPDATE Box_Strap SET box_id = 2", "Box_Strap WHERE box_id = 2"),
        arguments("UPDATE Box SET lid_id = 2 WHERE id = 1", "Lid WHERE id = 1"));
  }

  /**
   * Tries the change before each statement until the call holds its row, and returns how often it
   * made the call fail.
   */
  private static int race(String change, Runnable call, Runnable checkSuccess) {
    int conflicts = 0;
    boolean[] changed = {true};
    for (int statement = 0; changed[0]; statement++) {
      seed();
      changed[0] = false;
      Throwable[] failure = {null};
      unit.jdbc()
          .interrupt(
              statement,
              () -> changed[0] = unit.database().changes(change),
              () -> failure[0] = catchThrowable(call::run));
      if (!changed[0]) {
        assertThat(failure[0]).isNull();
      } else if (failure[0] == null) {
        checkSuccess.run();
      } else {
        assertThat(failure[0] instanceof RollbackException ? failure[0].getCause() : failure[0])
            .as("before statement %d", statement)
            .isInstanceOf(OptimisticLockException.class);
        assertThat(List.of(unit.count("Box"), unit.count("Strap"))).containsExactly(2, 1);
        conflicts++;
      }
    }
    return conflicts;
  }

  @ParameterizedTest
  @MethodSource("moves")
  void removeSparesARowThatWasMovedAway(String change, String survivor) {
    assertThat(
            race(
                change,
                () -> unit.persister().remove(box()),
                () -> assertThat(unit.count(survivor)).isEqualTo(1)))
        .isPositive();
  }

  @ParameterizedTest
  @MethodSource("moves")
  void soDoesTheHook(String change, String survivor) {
    assertThat(
            race(
                change,
                () -> unit.inTransaction(() -> unit.em().remove(unit.em().find(Box.class, 1L))),
                () -> assertThat(unit.count(survivor)).isEqualTo(1)))
        .isPositive();
  }

  @Test
  void mergeSparesADroppedMemberThatWasMovedAway() {
    Runnable merge =
        () -> {
          Box box = box();
          box.version = 1;
          box.nails = null;
          box.straps = null;
          box.lid = new Lid();
          box.lid.id = 1;
          unit.persister().merge(box);
        };

    assertThat(
            race(
                "UPDATE Slip SET box_id = 2",
                merge,
                () -> assertThat(unit.count("Slip WHERE box_id = 2")).isEqualTo(1)))
        .isPositive();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE Box SET version = 2 WHERE id = 1",
        "UPDATE Item SET version = 6 WHERE id = 2",
        "UPDATE Label SET version = 2 WHERE id = 1",
        "UPDATE Label SET version = 2 WHERE id = 2",
        "DELETE FROM Item WHERE id = 1",
        "DELETE FROM Label_Box"
      })
  void aRowThatHasChangedSinceThePlanFailsTheCall(String change) {
    seed();
    List<String> statements = unit.jdbc().record(() -> unit.persister().remove(box()));
    int reads =
        (int)
            statements.stream()
                .takeWhile(sql -> sql.startsWith("SELECT") && !sql.contains("FOR UPDATE"))
                .count();
    seed();

    unit.jdbc()
        .interrupt(
            reads,
            () -> unit.sql(change),
            () ->
                assertThatThrownBy(() -> unit.persister().remove(box()))
                    .isInstanceOf(OptimisticLockException.class));

    assertThat(unit.count("Box")).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(classes = {Heard.class, Watched.class, Slip.class})
  void aStaleObjectDoesNotSpeakForItsRow(Class<?> type) {
    seed();
    unit.em().find(type, 1L);
    unit.sql("UPDATE " + type.getSimpleName() + " SET box_id = 2");

    assertThatThrownBy(() -> unit.persister().remove(box()))
        .isInstanceOf(OptimisticLockException.class)
        .hasMessageContaining(type.getSimpleName() + ".box of the row with id 1");

    assertThat(unit.count(type.getSimpleName() + " WHERE box_id = 2")).isEqualTo(1);
  }

  @Test
  void aLinkThatAStaleObjectDoesNotShowFollowsTheRules() {
    seed();
    unit.sql("UPDATE Watched SET box_id = NULL", "UPDATE Heard SET box_id = 2");
    Watched watched = unit.em().find(Watched.class, 1L);
    unit.em().find(Heard.class, 1L);
    unit.sql("UPDATE Watched SET box_id = 1", "UPDATE Heard SET box_id = 1");
    EntityPersister strict = unit.persister().onRemove(Watched.class, "box", RemoveAction.RESTRICT);
    assertThat(strict.preview().remove(box()).isBlocked()).isTrue();

    unit.persister().remove(box());

    assertThat(unit.rows("SELECT box_id FROM Watched")).containsExactly("null");
    assertThat(watched.updates).isEqualTo(1);
    assertThat(unit.count("Heard")).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"NULL", "2"})
  void mergeDropsAMemberWhoseStaleObjectDoesNotShowItsHolder(String shown) {
    seed();
    unit.sql("UPDATE Watched SET box_id = " + shown, "UPDATE Slip SET box_id = " + shown);
    Watched watched = unit.em().find(Watched.class, 1L);
    unit.em().find(Slip.class, 1L);
    unit.sql("UPDATE Watched SET box_id = 1", "UPDATE Slip SET box_id = 1");
    Box box = box();
    box.version = 1;
    box.nails = null;
    box.straps = null;
    box.watched = new ArrayList<>();
    box.lid = new Lid();
    box.lid.id = 1;

    unit.persister().merge(box);

    assertThat(unit.rows("SELECT box_id FROM Watched")).containsExactly("null");
    assertThat(watched.box).isNull();
    assertThat(unit.count("Slip")).isZero();
  }

  @Test
  void aStaleObjectThatIsGivenTheLinkThatItsRowHasStillLosesIt() {
    seed();
    unit.sql("UPDATE Label SET box_id = NULL");
    Label label = unit.em().find(Label.class, 1L);
    unit.sql("UPDATE Label SET box_id = 1 WHERE id = 1");
    Attributes.set(label, "box", unit.em().find(Box.class, 1L));

    unit.persister().remove(box());

    assertThat(unit.count("Label WHERE box_id IS NULL")).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aPlanDoesNotClaimARowThatAnotherTransactionHasDeleted(boolean managed) {
    Lid lid = new Lid();
    lid.id = 7;
    int deleted = 0;
    for (int statement = 0; statement < 4; statement++) {
      unit.reset();
      unit.sql("INSERT INTO Lid (id) VALUES (7)");
      Lid given = managed ? unit.managed(lid) : lid;
      boolean[] other = {false};
      long[] claimed = {0};
      int before = statement;
      Throwable failure =
          catchThrowable(
              () ->
                  unit.jdbc()
                      .interrupt(
                          before,
                          () -> other[0] = unit.database().changes("DELETE FROM Lid"),
                          () ->
                              claimed[0] =
                                  unit.persister()
                                      .remove(given)
                                      .count(Plan.Action.DELETE, Lid.class)));
      assertThat(failure == null || failure instanceof OptimisticLockException)
          .as("%s", failure)
          .isTrue();
      assertThat(claimed[0]).isEqualTo(other[0] ? 0 : 1);
      deleted += other[0] ? 1 : 0;
    }
    assertThat(deleted).isGreaterThan(1);
    unit.reset();
  }

  @Test
  void theCallSucceedsInANewContextEvenIfTheStaleLinkWasCached() {
    seed();
    unit.warmCache();
    unit.sql("UPDATE Watched SET box_id = 2");
    unit.em().find(Watched.class, 1L);
    assertThatThrownBy(() -> unit.persister().remove(box()))
        .isInstanceOf(OptimisticLockException.class);

    unit.em().close();
    unit.em().find(Watched.class, 1L);
    unit.persister().remove(box());

    assertThat(unit.rows("SELECT box_id FROM Watched")).containsExactly("2");
  }

  @ParameterizedTest
  @CsvSource({
    "nails, Nail, false",
    "straps, Box_Strap, false",
    "nails, Nail, true",
    "straps, Box_Strap, true"
  })
  void anUnflushedChangeToAListDoesNotVouchForItsOtherMembers(
      String list, String table, boolean merge) {
    seed();
    Box box = unit.em().find(Box.class, 1L);
    assertThat((List<?>) Attributes.get(box, list)).hasSize(1);
    unit.sql("UPDATE " + table + " SET box_id = 2");
    if (merge) {
      ((List<?>) Attributes.get(box, list)).clear();
    } else if (list.equals("nails")) {
      box.nails.add(unit.em().merge(withId(new Nail(), 9)));
    } else {
      box.straps.add(unit.em().merge(withId(new Strap(), 9)));
    }

    assertThatThrownBy(
            merge ? () -> unit.persister().merge(box) : () -> unit.persister().remove(box))
        .isInstanceOf(OptimisticLockException.class);
    assertThat(unit.count(table + " WHERE box_id = 2")).isEqualTo(1);
  }

  private static <T extends Base> T withId(T entity, long id) {
    entity.id = id;
    return entity;
  }
}
