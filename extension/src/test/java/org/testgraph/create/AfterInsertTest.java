package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PostPersist;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.testgraph.GraphException;
import org.testgraph.testing.Unit;

/**
 * A callback after the insert that fails in other ways than by a bare null pointer, as one that
 * writes JSON does.
 */
class AfterInsertTest {
  @RegisterExtension static final Unit unit = new Unit(AfterInsertTest.class);

  private static UnaryOperator<RuntimeException> disguise;

  @Entity(name = "Runner")
  static class Runner {
    @Id long id;
  }

  @Entity(name = "Errand")
  static class Errand {
    @Id long id;
    @ManyToOne Runner runner;
    transient String secret = "known";

    @PostPersist
    void publish() {
      if (runner == null || secret == null) {
        throw disguise.apply(new NullPointerException("Nothing to publish."));
      }
    }
  }

  @Entity(name = "Round")
  static class Round {
    @Id long id;

    @OneToMany(mappedBy = "round")
    List<Stop> stops = new ArrayList<>();

    @PostPersist
    void publish() {
      if (stops.stream().anyMatch(stop -> stop.runner == null)) {
        throw new IllegalStateException("A stop has no runner.");
      }
    }
  }

  @Entity(name = "Halt")
  static class Stop {
    @Id long id;

    @ManyToOne(optional = false)
    Round round;

    @ManyToOne Runner runner;
  }

  @Test
  void anAncestorsCallbackGetsWhatItNeedsOfAnotherObject() {
    unit.persister().create(Stop.class);

    assertThat(unit.rows("SELECT COUNT(*), COUNT(runner_id) FROM Halt")).containsExactly("1 1");
  }

  static Stream<UnaryOperator<RuntimeException>> disguises() {
    return Stream.of(
        IllegalArgumentException::new,
        crash -> new IllegalArgumentException(new java.io.IOException(crash)),
        crash -> new IllegalStateException("No runner."));
  }

  @ParameterizedTest
  @MethodSource("disguises")
  void theOptionalLinkIsFilled(UnaryOperator<RuntimeException> wrapper) {
    disguise = wrapper;

    unit.persister().create(Errand.class);

    assertThat(unit.rows("SELECT COUNT(*), COUNT(runner_id) FROM Errand")).containsExactly("1 1");
    assertThat(unit.count("Runner")).isOne();
  }

  @Test
  void aWrappedNullPointerThatNothingMendsIsRefusedByName() {
    disguise = crash -> new IllegalArgumentException(new java.io.IOException(crash));

    assertThatThrownBy(() -> unit.persister().create(Errand.class, each -> each.secret = null))
        .isInstanceOf(GraphException.class)
        .hasMessageContainingAll("Cannot make a valid Errand", "withRecipe(");
    assertThat(unit.count("Errand") + unit.count("Runner")).isZero();
  }

  @Test
  void anObjectionThatNothingMendsReachesTheCallerAsItIs() {
    disguise = crash -> new IllegalStateException("No.");

    assertThatThrownBy(() -> unit.persister().create(Errand.class, each -> each.secret = null))
        .isExactlyInstanceOf(IllegalStateException.class)
        .hasMessage("No.");
    assertThat(unit.count("Errand") + unit.count("Runner")).isZero();
  }
}
