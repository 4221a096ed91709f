package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.PreRemoveHook;
import org.testgraph.testing.Unit;

/** Calls that follow each other, and plain JPA, in one transaction. */
class SameTransactionTest {
  @RegisterExtension static final Unit unit = new Unit(SameTransactionTest.class);

  @Entity(name = "Room")
  @EntityListeners(PreRemoveHook.class)
  static class Room {
    @Id String code;

    @Column(name = "purpose")
    String use;

    @OneToMany(mappedBy = "room")
    List<Desk> desks = new ArrayList<>();
  }

  @Entity(name = "Desk")
  static class Desk {
    @Id @GeneratedValue Long id;
    @ManyToOne Room room;
  }

  private static Room room(String code, String use) {
    Room room = new Room();
    room.code = code;
    room.use = use;
    room.desks.add(new Desk());
    return room;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anIdIsUsedAgainAfterItsRowWasRemoved(boolean managed) {
    Room old = unit.given(room("a", "old"));
    unit.inTransaction(
        () -> {
          unit.persister().remove(managed ? unit.managed(old) : old);
          unit.persister().persist(room("a", "new"));
        });
    assertThat(unit.rows("SELECT purpose FROM Room")).containsExactly("new");
    assertThat(unit.detached(old, "desks"))
        .satisfies(room -> assertThat(room.use).isEqualTo("new"))
        .extracting(room -> room.desks.size())
        .isEqualTo(1);
  }

  @Test
  void aRemovedObjectIsPersistedAgain() {
    Room room = unit.persister().persist(room("a", "old"));
    unit.inTransaction(
        () -> {
          unit.persister().remove(room);
          unit.persister().persist(room);
        });
    assertThat(unit.rows("SELECT room_code FROM Desk")).containsExactly("a");
  }

  @Test
  void aRollbackLeavesTheCacheAsTheDatabaseIs() {
    Room room = unit.given(room("a", "old"));
    unit.em().getTransaction().begin();
    unit.persister().remove(room);
    assertThat(unit.managed(room.desks.get(0)).room).isNull();
    unit.em().getTransaction().rollback();
    assertThat(unit.rows("SELECT room_code FROM Desk")).containsExactly("a");
  }

  @Test
  void theCacheIsRightAfterTheContextWasCleared() {
    Room room = unit.given(room("a", "old"));
    unit.inTransaction(
        () -> {
          unit.persister().remove(room);
          unit.em().clear();
        });
    assertThat(unit.rows("SELECT room_code FROM Desk")).containsExactly("null");
  }

  @Test
  void theHookActsOnAnEntityThatWasNeverFlushed() {
    Room room = room("a", "new");
    room.desks.get(0).room = room;
    unit.inTransaction(
        () -> {
          unit.em().persist(room);
          unit.em().persist(room.desks.get(0));
          unit.em().remove(room);
        });
    assertThat(unit.count("Room")).isEqualTo(0);
    assertThat(unit.rows("SELECT room_code FROM Desk")).containsExactly("null");
  }

  @Test
  void theHookAndThePersisterShareAFlush() {
    Room first = unit.given(room("a", "old"));
    Room second = unit.given(room("b", "old"));
    unit.inTransaction(
        () -> {
          unit.em().remove(unit.managed(first));
          unit.persister().remove(second);
          unit.em().remove(unit.persister().persist(room("c", "new")));
          unit.persister().persist(room("d", "new"));
        });
    assertThat(unit.rows("SELECT code FROM Room")).containsExactly("d");
    assertThat(unit.rows("SELECT COUNT(*), COUNT(room_code) FROM Desk")).containsExactly("4 1");
  }
}
