package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Fixture;
import org.testgraph.OnRemove;
import org.testgraph.RemoveAction;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.Unit;

/** A fixture knows its rows by id, and so must know when an id stops being its own. */
class FreedIdsTest {
  @RegisterExtension static final Unit unit = new Unit(FreedIdsTest.class);

  @Entity(name = "Rack")
  static class Rack {
    @Id Long id;

    @OneToMany(mappedBy = "rack", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Crate> crates = new ArrayList<>();
  }

  @Entity(name = "Crate")
  static class Crate {
    @Id Long id;
    @ManyToOne Rack rack;
  }

  @Entity(name = "Padlock")
  static class Padlock {
    @Id Long id;

    @ManyToOne
    @OnRemove(RemoveAction.RESTRICT)
    Rack rack;
  }

  private final Fixture fixture = unit.persister().fixture();

  private Rack rackWithACrate() {
    Rack rack = new Rack();
    rack.id = 1L;
    rack.crates.add(new Crate());
    rack.crates.get(0).id = 1L;
    return fixture.persist(rack);
  }

  @Test
  void aRowThatTookTheIdOfOneThatItRemovedStays() {
    unit.skipJudging();
    fixture.remove(rackWithACrate());
    unit.sql("INSERT INTO Rack (id) VALUES (1)", "INSERT INTO Crate (id) VALUES (1)");

    fixture.close();

    assertThat(unit.count("Rack") + unit.count("Crate")).isEqualTo(2);
  }

  @Test
  void soDoesOneThatTookTheIdOfAMemberThatAMergeDropped() {
    unit.skipJudging();
    rackWithACrate();
    unit.em().clear();
    Rack emptied = new Rack();
    emptied.id = 1L;
    fixture.merge(emptied);
    unit.sql("INSERT INTO Crate (id) VALUES (1)");

    fixture.close();

    assertThat(List.of(unit.count("Rack"), unit.count("Crate"))).containsExactly(0, 1);
  }

  @Test
  void aRowWhoseRemovalWasRolledBackOrThatWasSavedAgainIsStillItsOwn() {
    Rack rack = rackWithACrate();
    unit.em().getTransaction().begin();
    fixture.remove(rack);
    unit.em().getTransaction().rollback();
    fixture.close();
    assertThat(unit.count("Rack")).isZero();

    unit.inTransaction(
        () -> {
          fixture.remove(rackWithACrate());
          rackWithACrate();
        });
    fixture.close();

    assertThat(unit.count("Rack") + unit.count("Crate")).isZero();
  }

  @Test
  void soIsOneThatWasSavedAgainInTheTransactionOfAClose() {
    rackWithACrate();
    unit.inTransaction(
        () -> {
          fixture.close();
          rackWithACrate();
        });

    fixture.close();

    assertThat(unit.count("Rack") + unit.count("Crate")).isZero();
  }

  @Test
  void aCloseThatWasBlockedForgetsNothingWhenItsTransactionCommits() {
    rackWithACrate();
    unit.sql("INSERT INTO Padlock (id, rack_id) VALUES (1, 1)");
    unit.inTransaction(
        () -> assertThatThrownBy(fixture::close).isInstanceOf(RemoveBlockedException.class));
    unit.sql("DELETE FROM Padlock");

    fixture.close();

    assertThat(unit.count("Rack")).isZero();
  }
}
