package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.Plan.Action.DELETE;
import static org.testgraph.Plan.Action.UNLINK;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PreRemove;
import jakarta.persistence.SecondaryTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Plan;
import org.testgraph.PreRemoveHook;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/** ON DELETE rules that only the database has. */
class DatabaseRulesTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(DatabaseRulesTest.class)
          .migrated(
              "CREATE TABLE Kind (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Scan (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Client (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Taste (id BIGINT PRIMARY KEY REFERENCES Client (id), kindId BIGINT"
                  + " REFERENCES Kind (id) ON DELETE CASCADE)",
              "CREATE TABLE Ticket (id BIGINT PRIMARY KEY, kindId BIGINT REFERENCES Kind (id) ON"
                  + " DELETE CASCADE, scan_id BIGINT REFERENCES Scan (id))",
              "CREATE TABLE Stamp (id BIGINT PRIMARY KEY, ticket_id BIGINT NOT NULL REFERENCES"
                  + " Ticket (id) ON DELETE CASCADE)",
              "CREATE TABLE Note (id BIGINT PRIMARY KEY, ticket_id BIGINT REFERENCES Ticket (id) ON"
                  + " DELETE SET NULL)",
              "CREATE TABLE Reply (id BIGINT PRIMARY KEY, ticket_id BIGINT REFERENCES Ticket (id))",
              "CREATE TABLE Tag (id BIGINT PRIMARY KEY, kindId BIGINT REFERENCES Kind (id) ON"
                  + " DELETE SET NULL)",
              "CREATE TABLE Seal (id BIGINT PRIMARY KEY, kindId BIGINT REFERENCES Kind (id) ON"
                  + " DELETE SET NULL)",
              "CREATE TABLE Pet (id BIGINT PRIMARY KEY, kind_id BIGINT REFERENCES Kind (id) ON"
                  + " DELETE CASCADE)",
              "CREATE TABLE Relic (id BIGINT PRIMARY KEY, old_kind BIGINT REFERENCES Kind (id) ON"
                  + " DELETE CASCADE)");

  static boolean mayGo;

  @BeforeEach
  void forbid() {
    mayGo = false;
  }

  @MappedSuperclass
  abstract static class Base {
    @Id Long id;
  }

  @Entity(name = "Kind")
  @EntityListeners(PreRemoveHook.class)
  static class Kind extends Base {}

  @Entity(name = "Client")
  @SecondaryTable(name = "Taste")
  static class Client extends Base {
    @Column(table = "Taste")
    Long kindId;
  }

  @Entity(name = "Scan")
  static class Scan extends Base {}

  @Entity(name = "Ticket")
  static class Ticket extends Base {
    Long kindId;

    @PreRemove
    void veto() {
      if (!mayGo) {
        throw new IllegalStateException("the database's cascade asks nobody");
      }
    }

    @OneToOne(orphanRemoval = true)
    Scan scan;

    @OneToMany(mappedBy = "ticket", orphanRemoval = true)
    List<Note> notes = new ArrayList<>();

    @OneToMany(mappedBy = "ticket", cascade = CascadeType.REMOVE)
    List<Reply> replies = new ArrayList<>();
  }

  @Entity(name = "Stamp")
  static class Stamp extends Base {
    @ManyToOne Ticket ticket;
  }

  @Entity(name = "Note")
  static class Note extends Base {
    @ManyToOne Ticket ticket;
  }

  @Entity(name = "Reply")
  static class Reply extends Base {
    @ManyToOne Ticket ticket;
  }

  @Entity(name = "Tag")
  static class Tag extends Base {
    Long kindId;
  }

  /** It cannot null its key itself. */
  @Entity(name = "Seal")
  static class Seal extends Base {
    @Column(updatable = false)
    Long kindId;
  }

  @Entity(name = "Pet")
  static class Pet extends Base {
    @ManyToOne Kind kind;
  }

  @Entity(name = "Relic")
  static class Relic extends Base {}

  enum Way {
    BY_ID,
    MANAGED,
    HOOK
  }

  private Plan remove(Way way, String... rows) {
    unit.sql("INSERT INTO Kind VALUES (1), (2)");
    unit.sql(rows);
    unit.warmCache();
    if (way != Way.BY_ID) {
      unit.factory()
          .getMetamodel()
          .getEntities()
          .forEach(type -> unit.em().find(type.getJavaType(), 1L));
      Stream.ofNullable(unit.em().find(Ticket.class, 1L))
          .forEach(ticket -> assertThat(ticket.notes).doesNotContainNull());
    }
    Kind kind = unit.em().find(Kind.class, 1L);
    Plan preview = unit.persister().preview().remove(kind);
    unit.inTransaction(
        () -> {
          if (way == Way.HOOK) {
            unit.em().remove(kind);
          } else {
            assertThat(unit.persister().remove(kind)).isEqualTo(preview);
          }
        });
    unit.inTransaction(() -> {});
    return preview;
  }

  @ParameterizedTest
  @EnumSource
  void aCascadeIsInThePlanAsFarAsItGoes(Way way) {
    Plan plan =
        remove(
            way,
            "INSERT INTO Ticket VALUES (1, 1, NULL), (2, 2, NULL)",
            "INSERT INTO Stamp VALUES (1, 1), (2, 2)",
            "INSERT INTO Relic VALUES (1, 1), (2, 2)");
    for (Class<?> type : List.of(Ticket.class, Stamp.class, Relic.class)) {
      assertThat(plan.count(DELETE, type)).as(type.getName()).isEqualTo(1);
      assertThat(unit.rows("SELECT id FROM " + type.getSimpleName())).containsExactly("2");
    }
  }

  @ParameterizedTest
  @EnumSource
  void noRowGoesThatTheDatabaseWouldHaveLeft(Way way) {
    remove(
        way,
        "INSERT INTO Scan VALUES (1)",
        "INSERT INTO Ticket VALUES (1, 1, 1)",
        "INSERT INTO Note VALUES (1, 1)");
    assertThat(unit.count("Ticket")).isEqualTo(0);
    assertThat(unit.count("Scan")).isEqualTo(1);
    assertThat(unit.rows("SELECT ticket_id FROM Note")).containsExactly("null");
  }

  @ParameterizedTest
  @EnumSource
  void whereTheDatabaseWouldRefuseTheMappingDecides(Way way) {
    remove(way, "INSERT INTO Ticket VALUES (1, 1, NULL)", "INSERT INTO Reply VALUES (1, 1)");
    assertThat(unit.count("Reply")).isEqualTo(0);
  }

  @Test
  void aRowThatIsRemovedInItsOwnRightKeepsItsCascades() {
    mayGo = true;
    unit.sql(
        "INSERT INTO Kind VALUES (1)",
        "INSERT INTO Scan VALUES (1)",
        "INSERT INTO Ticket VALUES (1, 1, 1)",
        "INSERT INTO Note VALUES (1, 1)");
    unit.persister()
        .onRemove(Ticket.class, "kindId", RemoveAction.CASCADE)
        .remove(unit.em().find(Kind.class, 1L));
    assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
  }

  @ParameterizedTest
  @EnumSource
  void setNullIsInThePlanAndTheObjectsFollow(Way way) {
    Plan plan =
        remove(way, "INSERT INTO Tag VALUES (1, 1)", "INSERT INTO Seal VALUES (1, 1), (2, 1)");
    assertThat(plan.count(UNLINK, Tag.class)).isEqualTo(1);
    assertThat(plan.count(UNLINK, Seal.class)).isEqualTo(2);
    assertThat(unit.rows("SELECT kindId FROM Tag UNION ALL SELECT kindId FROM Seal"))
        .containsExactly("null", "null", "null");
  }

  @Test
  void purgeTakesNoRowThatTheDatabaseWouldUnlink() {
    unit.sql("INSERT INTO Kind VALUES (1)", "INSERT INTO Seal VALUES (1, 1)");
    unit.persister().purgeAll(Kind.class);
    assertThat(unit.count("Seal")).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void aCascadeIntoASecondaryTableTakesNoEntity(Way way) {
    remove(way, "INSERT INTO Client VALUES (1)", "INSERT INTO Taste VALUES (1, 1)");
    assertThat(unit.count("Client")).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void afterTheHookTheApplicationCanStillMoveAKeyOrTakeTheRemovalBack(boolean moves) {
    unit.sql(
        "INSERT INTO Kind VALUES (1), (2)",
        "INSERT INTO Ticket VALUES (1, 1, NULL)",
        "INSERT INTO Stamp VALUES (1, 1)",
        "INSERT INTO Tag VALUES (1, 1)");
    unit.inTransaction(
        () -> {
          Kind kind = unit.em().find(Kind.class, 1L);
          unit.em().remove(kind);
          if (moves) {
            Attributes.set(unit.em().find(Ticket.class, 1L), "kindId", 2L);
            Attributes.set(unit.em().find(Tag.class, 1L), "kindId", 2L);
          } else {
            unit.em().persist(kind);
          }
        });
    assertThat(unit.rows("SELECT t.kindId, g.kindId FROM Ticket t, Tag g, Stamp s"))
        .containsExactly(moves ? "2 2" : "1 1");
  }

  @Test
  void aKeyThatWasMovedHereAndNotFlushedIsFollowed() {
    unit.sql(
        "INSERT INTO Kind VALUES (1), (2)",
        "INSERT INTO Ticket VALUES (1, 2, NULL)",
        "INSERT INTO Tag VALUES (1, 2)");
    Attributes.set(unit.em().find(Ticket.class, 1L), "kindId", 1L);
    Attributes.set(unit.em().find(Tag.class, 1L), "kindId", 1L);
    unit.persister().remove(unit.em().find(Kind.class, 1L));
    assertThat(unit.count("Ticket")).isEqualTo(0);
    assertThat(unit.rows("SELECT kindId FROM Tag")).containsExactly("null");
  }

  @Test
  void aRowThatTheCascadeNoLongerReachesFailsTheCall() {
    unit.sql(
        "INSERT INTO Kind VALUES (1), (2)",
        "INSERT INTO Ticket VALUES (1, 1, NULL)",
        "INSERT INTO Reply VALUES (1, 1)");
    Kind kind = unit.em().find(Kind.class, 1L);
    int reads = unit.jdbc().record(() -> unit.persister().preview().remove(kind)).size();
    assertThatThrownBy(
            () ->
                unit.jdbc()
                    .interrupt(
                        reads,
                        () -> unit.sql("UPDATE Ticket SET kindId = 2"),
                        () -> unit.persister().remove(kind)))
        .isInstanceOf(OptimisticLockException.class);
    assertThat(unit.count("Reply")).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void onAMappedAssociationTheTableOfRulesDecides(Way way) {
    remove(way, "INSERT INTO Pet VALUES (1, 1)");
    assertThat(unit.rows("SELECT kind_id FROM Pet")).containsExactly("null");
  }
}
