package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PostRemove;
import jakarta.persistence.Transient;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.OnRemove;
import org.testgraph.PreRemoveHook;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Unit;

/**
 * The hook follows plain keys at the flush, and may then delete rows that it had first decided
 * otherwise.
 */
class HookAtFlushTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(HookAtFlushTest.class)
          .migrated(
              "CREATE TABLE Scan (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Kind (id BIGINT PRIMARY KEY, scan_id BIGINT REFERENCES Scan (id))",
              "CREATE TABLE Ticket (id BIGINT PRIMARY KEY, kindId BIGINT REFERENCES Kind (id) ON"
                  + " DELETE CASCADE)",
              "CREATE TABLE Ticket_words (Ticket_id BIGINT, words VARCHAR(9))",
              "CREATE TABLE Pet (id BIGINT PRIMARY KEY, keeper_id BIGINT REFERENCES Kind (id),"
                  + " kindId BIGINT REFERENCES Kind (id))",
              "CREATE TABLE Bill (id BIGINT PRIMARY KEY, payer_id BIGINT NOT NULL REFERENCES Kind"
                  + " (id), kindId BIGINT REFERENCES Kind (id))");

  @Entity(name = "Kind")
  @EntityListeners(PreRemoveHook.class)
  static class Kind {
    @Id Long id;

    @OneToMany
    @JoinColumn(name = "keeper_id")
    List<Pet> kept = new ArrayList<>();

    @OneToOne(cascade = CascadeType.REMOVE)
    Scan scan;
  }

  @Entity(name = "Scan")
  static class Scan {
    @Id Long id;
  }

  @Entity(name = "Ticket")
  static class Ticket {
    @Id Long id;
    Long kindId;
    @ElementCollection List<String> words = new ArrayList<>();
    @Transient boolean heard;

    @PostRemove
    void removed() {
      heard = true;
    }
  }

  @Entity(name = "Pet")
  static class Pet {
    @Id Long id;

    @OnRemove(RemoveAction.CASCADE)
    Long kindId;
  }

  @Entity(name = "Bill")
  static class Bill {
    @Id Long id;
    @ManyToOne Kind payer;

    @OnRemove(RemoveAction.CASCADE)
    Long kindId;
  }

  @ParameterizedTest
  @ValueSource(classes = {Pet.class, Bill.class})
  void aRowThatTheMappingAloneWouldKeepOrBeBlockedByGoes(Class<?> type) {
    unit.sql(
        "INSERT INTO Kind (id) VALUES (1)",
        "INSERT INTO " + type.getSimpleName() + " VALUES (1, 1, 1)");
    unit.em().find(type, 1L);
    unit.inTransaction(() -> unit.em().remove(unit.em().find(Kind.class, 1L)));
    assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
  }

  @Test
  void aMemberThatTheApplicationTookBackStays() {
    unit.sql("INSERT INTO Scan VALUES (1)", "INSERT INTO Kind VALUES (1, 1)");
    Kind kind = unit.em().find(Kind.class, 1L);
    unit.inTransaction(
        () -> {
          unit.em().remove(kind);
          unit.em().persist(kind.scan);
        });
    assertThat(unit.count("Scan")).isEqualTo(1);
    assertThat(unit.count("Kind")).isEqualTo(0);
  }

  @Test
  void theCascadeTakesNewRowsTooButNotTheApplicationsOwnRemovalsOrLooseElements() {
    unit.sql(
        "INSERT INTO Kind (id) VALUES (1)",
        "INSERT INTO Ticket VALUES (1, 1), (2, 1)",
        "INSERT INTO Ticket_words VALUES (2, 'loose')");
    Ticket own = unit.em().find(Ticket.class, 1L);
    Ticket added = new Ticket();
    added.id = 3L;
    added.kindId = 1L;
    unit.inTransaction(
        () -> {
          unit.em().remove(own);
          unit.em().persist(added);
          unit.em().remove(unit.em().find(Kind.class, 1L));
        });
    assertThat(own.heard).isTrue();
    assertThat(unit.count("Ticket")).isEqualTo(0);
    assertThat(unit.count("Ticket_words")).isEqualTo(1);
  }
}
