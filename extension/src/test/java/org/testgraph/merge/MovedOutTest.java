package org.testgraph.merge;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.testgraph.testing.Unit;

/** What a dropped holder owned survives if the aggregate has it elsewhere, however it is mapped. */
class MovedOutTest {
  @RegisterExtension static final Unit unit = new Unit(MovedOutTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id long id;
  }

  @Entity(name = "House")
  static class House extends Base {
    @OneToMany(mappedBy = "house", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Room> rooms = new ArrayList<>();
  }

  @Entity(name = "Room")
  static class Room extends Base {
    @ManyToOne House house;

    @OneToOne(cascade = CascadeType.ALL, orphanRemoval = true)
    Thing stove;

    @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
    @JoinColumn(name = "room_id")
    List<Thing> chairs = new ArrayList<>();

    @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
    List<Thing> lamps = new ArrayList<>();
  }

  @Entity(name = "Thing")
  static class Thing extends Base {}

  @Entity(name = "Door")
  static class Door extends Base {
    @OneToOne(orphanRemoval = true)
    Bell bell;
  }

  @Entity(name = "Bell")
  static class Bell extends Base {
    @OneToOne(mappedBy = "bell")
    Door door;
  }

  private static <T extends Base> T withId(T entity, long id) {
    entity.id = id;
    return entity;
  }

  @ParameterizedTest
  @CsvSource({
    "1, Room WHERE stove_id = 1",
    "2, Thing WHERE room_id = 2",
    "3, Room_Thing WHERE room_id = 2"
  })
  void itStaysAndItsFormerSiblingsGo(long moved, String link) {
    unit.sql(
        "INSERT INTO House (id) VALUES (1)",
        "INSERT INTO Thing (id) VALUES (1), (3)",
        "INSERT INTO Room (id, house_id, stove_id) VALUES (1, 1, 1), (2, 1, NULL)",
        "INSERT INTO Thing (id, room_id) VALUES (2, 1)",
        "INSERT INTO Room_Thing (room_id, lamps_id) VALUES (1, 3)");
    House house = withId(new House(), 1);
    Room room = withId(new Room(), 2);
    house.rooms.add(room);
    Thing thing = withId(new Thing(), moved);
    if (moved == 1) {
      room.stove = thing;
    } else {
      (moved == 2 ? room.chairs : room.lamps).add(thing);
    }

    unit.persister().merge(house);

    assertThat(unit.rows("SELECT id FROM Thing")).containsExactly(Long.toString(moved));
    assertThat(unit.count(link)).isEqualTo(1);
  }

  @Test
  void aRootThatLetsGoOfItsOwnerIsNoOrphan() {
    unit.sql("INSERT INTO Bell (id) VALUES (1)", "INSERT INTO Door (id, bell_id) VALUES (1, 1)");
    unit.persister().merge(withId(new Bell(), 1));
    assertThat(unit.count("Bell")).isEqualTo(1);
    assertThat(unit.rows("SELECT bell_id FROM Door")).containsExactly("null");
  }
}
