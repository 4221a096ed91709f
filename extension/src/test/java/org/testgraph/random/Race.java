package org.testgraph.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.testgraph.random.RandomModel.pick;

import jakarta.persistence.OptimisticLockException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.testgraph.random.RandomModel.Kind;
import org.testgraph.random.RandomModel.Link;
import org.testgraph.random.RandomModel.Option;

/**
 * Another transaction takes away a foreign key that a purge follows or nulls, before each of the
 * purge's writes in turn. The purge must fail whole, or spare all that it would have spared had the
 * other transaction come first.
 */
record Race(ModelUnit world, Runnable seedRows, long seed) {
  void run() {
    Operation plain = prepared();
    Map<String, String> before = keys();
    List<String> statements = world.unit.jdbc().record(plain::run);
    Map<String, String> after = keys();
    List<String> changes =
        before.keySet().stream()
            .filter(change -> !before.get(change).equals(after.get(change)))
            .toList();
    if (changes.isEmpty()) {
      return;
    }
    String change = pick(new Random(seed), changes);

    seedRows.run();
    world.unit.sql(change);
    List<String> changed = world.rows();
    Throwable refusal =
        catchThrowable(new Operation(world, Operation.Call.PURGE, seed, false).prepare()::run);
    world.rollBackIfActive();
    List<String> spared = refusal == null ? survivors() : List.of();

    world.unit.database().giveUpOnLocks();
    for (int statement = 0; statement < statements.size(); statement++) {
      if (!statements.get(statement).matches("SELECT (?!.*FOR UPDATE).*")
          && !interrupt(statement, change, changed, spared)) {
        return;
      }
    }
  }

  /** Tells whether the change got in, which it does until the purge holds its row. */
  private boolean interrupt(
      int statement, String change, List<String> changed, List<String> spared) {
    Operation purge = prepared();
    boolean[] committed = {false};
    Throwable failure =
        catchThrowable(
            () ->
                world
                    .unit
                    .jdbc()
                    .interrupt(
                        statement,
                        () -> committed[0] = world.unit.database().changes(change),
                        purge::run));
    world.rollBackIfActive();
    if (!committed[0]) {
      assertThat(failure).isNull();
    } else if (failure == null) {
      assertThat(survivors()).as("%s before statement %d", change, statement).containsAll(spared);
    } else {
      assertThat(failure).as(change).isInstanceOf(OptimisticLockException.class);
      assertThat(world.rows()).as("the rows after the conflict").isEqualTo(changed);
    }
    return committed[0];
  }

  private Operation prepared() {
    seedRows.run();
    return new Operation(world, Operation.Call.PURGE, seed, false).prepare();
  }

  private List<String> survivors() {
    return world.model.types().stream()
        .flatMap(
            type -> world.unit.rows("SELECT name FROM " + type.name() + " WHERE gone = 0").stream())
        .toList();
  }

  /** For each optional foreign key that is set, its value, by the statement that would null it. */
  private Map<String, String> keys() {
    Map<String, String> keys = new TreeMap<>();
    for (Link link : world.model.links()) {
      boolean nullable =
          link.kind() != Kind.MANY_TO_MANY && !link.is(Option.REQUIRED) && !link.is(Option.ORDERED);
      for (int row = 1; nullable && row <= SeedRows.ROWS; row++) {
        String change = SeedRows.relink(link, row, 0);
        world
            .unit
            .rows(
                "SELECT %s FROM %s WHERE %1$s IS NOT NULL AND id = %s"
                    .formatted(
                        link.columns().get(0),
                        link.referrer().name(),
                        link.referrer().keyValues(row).get(0)))
            .forEach(value -> keys.put(change, value));
      }
    }
    return keys;
  }
}
