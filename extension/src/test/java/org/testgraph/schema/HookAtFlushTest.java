package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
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
              "CREATE TABLE Kind (id BIGINT PRIMARY KEY)",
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
        "INSERT INTO Kind VALUES (1)", "INSERT INTO " + type.getSimpleName() + " VALUES (1, 1, 1)");
    unit.em().find(type, 1L);
    unit.inTransaction(() -> unit.em().remove(unit.em().find(Kind.class, 1L)));
    assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
  }
}
