package org.testgraph.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.testgraph.GraphException;
import org.testgraph.random.Operation.Call;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.RandomModel.KeyKind;
import org.testgraph.random.RandomModel.Option;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Provider;

/**
 * Makes entity classes at test time, by combining mapping features, and runs each kind of call on
 * each model. {@code -Drandom.models=500} draws more of them, from {@code -Drandom.first}.
 */
class RandomModelsTest {

  private enum Way {
    SHORTCUT,
    /** Each removal counts as large. */
    CONDITION,
    PROVIDER,
    BY_HAND
  }

  /** What a call has left. {@code result} is its plan, or the class of its exception. */
  private record Outcome(
      String result,
      List<String> callbacks,
      List<String> rows,
      List<String> plainRows,
      Throwable failure) {}

  private static final List<Call> REMOVALS = List.of(Call.REMOVE, Call.PURGE, Call.PURGE_ALL);

  /** Only a condition names a column with its table, or selects every row. */
  private static final String BY_CONDITION = "(?i)(DELETE|UPDATE) .* WHERE .*(\\bE\\d\\.|1 = 1).*";

  private static final boolean HAS_CONDITIONS = !Engine.is(Engine.DERBY);
  private static final AtomicInteger WRITES_BY_CONDITION = new AtomicInteger();

  private ModelUnit world;
  private List<String> seedRows;

  static LongStream seeds() {
    long first = Long.getLong("random.first", 0);
    return LongStream.range(first, first + Long.getLong("random.models", 4));
  }

  @ParameterizedTest(name = "model {0}")
  @MethodSource("seeds")
  void everyWayLeavesTheSameRows(long seed, @TempDir Path folder) throws Exception {
    RandomModel model = RandomModel.of(seed);
    Random random = new Random(seed);
    try (ModelUnit opened = new ModelUnit(model, folder)) {
      use(opened, random);
      for (Call call : Call.values()) {
        long callSeed = random.nextLong();
        if (call == Call.HOOK && !Flavour.current().hasHook(model)) {
          continue;
        }
        try {
          Outcome outcome = compareWays(call, callSeed);
          if (call == Call.PURGE && outcome.failure == null) {
            new Race(world, () -> seed(Way.SHORTCUT), callSeed).run();
            if (HAS_CONDITIONS) {
              new Race(world, () -> seed(Way.CONDITION), callSeed).run();
            }
          }
        } catch (AssertionError | RuntimeException e) {
          throw new AssertionError(call + " on " + model, e);
        }
      }
    }
  }

  @ParameterizedTest(name = "model {0}")
  @MethodSource("seeds")
  void conditionsLeaveWhatIdsDo(long seed, @TempDir Path folder) throws Exception {
    assumeTrue(HAS_CONDITIONS);
    RandomModel model = RandomModel.of(seed, /* mostlyPlain= */ true);
    Random random = new Random(seed);
    try (ModelUnit opened = new ModelUnit(model, folder)) {
      use(opened, random);
      for (int round = 0; round < 6; round++) {
        Call call = REMOVALS.get(round % REMOVALS.size());
        long callSeed = random.nextLong();
        try {
          Outcome byId = run(call, callSeed, Way.SHORTCUT);
          compareWithConditions(call, callSeed, byId);
          if (round == 1 && byId.failure == null) {
            new Race(world, () -> seed(Way.CONDITION), callSeed).run();
          }
        } catch (AssertionError | RuntimeException e) {
          throw new AssertionError(call + " on " + model, e);
        }
      }
    }
  }

  @AfterAll
  static void someRowsWentByCondition() {

    assertThat(WRITES_BY_CONDITION.get() > 0).isEqualTo(HAS_CONDITIONS);
  }

  private void use(ModelUnit opened, Random random) {
    world = opened;
    seedRows = new SeedRows(world.model, random).statements();
    seed(Way.SHORTCUT);
    assumeFalse(
        catchThrowable(world.unit::warmCache) instanceof StackOverflowError,
        "Hibernate's own query never ends on some cycles of one-to-ones.");
  }

  private void compareWithConditions(Call call, long seed, Outcome byId) {
    Outcome condition = run(call, seed, Way.CONDITION);
    assertThat(condition.result)
        .as("the result by conditions: %s, %s", condition.failure, byId.failure)
        .isEqualTo(byId.result);
    assertThat(condition.rows).as("the rows by conditions").containsExactlyElementsOf(byId.rows);
    assertThat(condition.callbacks).as("the callbacks by conditions").isEqualTo(byId.callbacks);
  }

  private void seed(Way way) {
    world.unit.set("testgraph.large-removal", way == Way.CONDITION ? "0" : "500");
    world.unit.reset();
    Flavour.current().reset(world.unit);
    seedRows.forEach(world.unit::sql);
    Customs.HEARD.clear();
  }

  private Outcome compareWays(Call call, long seed) {
    Outcome shortcut = run(call, seed, Way.SHORTCUT);
    if (HAS_CONDITIONS && REMOVALS.contains(call)) {
      compareWithConditions(call, seed, shortcut);
    }
    Outcome provider = run(call, seed, Way.PROVIDER);
    if (provider.failure instanceof GraphException refusal
        && refusal.getMessage().contains("collection anew")) {
      provider = shortcut; // for a listener's sake Hibernate would have to write it, and cannot
    }
    assertThat(shortcut.result)
        .as("the result, against the provider's way: %s, %s", shortcut.failure, provider.failure)
        .isEqualTo(provider.result);
    if (call == Call.PERSIST && Provider.isHibernate()) {
      // For a listener's sake, Hibernate closes a cycle itself, with an update and a new version.
      assertThat(shortcut.plainRows)
          .as("the rows, against the provider's way")
          .containsExactlyElementsOf(provider.plainRows);
    } else {
      assertThat(shortcut.rows)
          .as("the rows, against the provider's way")
          .containsExactlyElementsOf(provider.rows);
      assertThat(shortcut.callbacks)
          .as("the callbacks, against the provider's way")
          .isEqualTo(provider.callbacks);
    }

    Outcome byHand = call == Call.FIXTURE ? null : run(call, seed, Way.BY_HAND);
    boolean refused = shortcut.failure instanceof GraphException;
    if (shortcut.failure != null
        && (byHand == null || byHand.failure == null)
        && !(refused && isRefusedByRule(shortcut.failure))) {
      throw new AssertionError("it failed where plain JPA does not", shortcut.failure);
    }
    if (shortcut.failure == null
        && byHand != null
        && byHand.failure == null
        && isComparable(call)) {
      assertThat(withoutFlaggedEdits(shortcut.plainRows))
          .as("the rows, against hand-written JPA")
          .containsExactlyElementsOf(withoutFlaggedEdits(byHand.plainRows));
    }
    return shortcut;
  }

  /**
   * Hibernate writes no unflushed edit of a row that it flags, and the hand-written way flushes
   * first.
   */
  private List<String> withoutFlaggedEdits(List<String> rows) {
    return rows.stream()
        .map(
            row ->
                Provider.isHibernate()
                        && world.model.types().stream()
                            .anyMatch(type -> type.isSoft() && row.startsWith(type.name() + ":"))
                    ? row.replace("?", "")
                    : row)
        .sorted()
        .toList();
  }

  /** The rules of the manual that refuse what plain JPA would do. */
  private boolean isRefusedByRule(Throwable refusal) {
    boolean databaseCascades =
        world.model.links().stream().anyMatch(link -> link.is(Option.CASCADES_BY_DDL));
    return Stream.of("are hidden here", "collection anew", "would cascade back")
            .anyMatch(refusal.getMessage()::contains)
        || (databaseCascades && refusal.getMessage().contains("only flags them"));
  }

  /**
   * Generated ids depend on the order of the calls. And {@code em.remove} takes out some links to a
   * flagged row, which the manual says stay, and really deletes soft orphans along with their
   * holder. Below a row that the database's cascade takes, the mapping's cascades do not all apply.
   */
  private boolean isComparable(Call call) {
    return call == Call.PERSIST
        ? world.model.types().stream().noneMatch(type -> type.key() == KeyKind.GENERATED)
        : world.model.links().stream()
            .noneMatch(
                link ->
                    link.is(Option.CASCADES_BY_DDL)
                        || (link.is(Option.ORPHANS) && link.referrer().isSoft())
                        || (link.referenced().isSoft()
                            && switch (link.kind()) {
                              case ONE_TO_MANY -> true;
                              case MANY_TO_MANY -> link.is(Option.TWO_WAY);
                              default -> link.owner().isSoft();
                            }));
  }

  private Outcome run(Call call, long seed, Way way) {
    seed(way);
    List<String> before = world.rows();
    List<String> hidden = world.hiddenRows();
    int softRows = world.names(EntitySpec::isSoft).size();
    Operation operation = new Operation(world, call, seed, way == Way.BY_HAND).prepare();
    if (way == Way.PROVIDER) {
      Flavour.current().listen(world.unit);
    }
    String[] result = {null};
    Throwable failure =
        catchThrowable(
            () ->
                world.unit.jdbc().record(() -> result[0] = operation.run()).stream()
                    .filter(sql -> way == Way.CONDITION && sql.matches(BY_CONDITION))
                    .forEach(sql -> WRITES_BY_CONDITION.incrementAndGet()));
    world.rollBackIfActive();
    List<String> callbacks =
        failure == null
            ? Customs.HEARD.stream()
                .map(heard -> call == Call.FIXTURE ? heard.replaceAll(" .*", "") : heard)
                .sorted()
                .toList()
            : List.of();
    // The ids and names that create makes up go on from call to call, and a history would keep
    // them.
    List<String> rows =
        call == Call.FIXTURE ? ModelUnit.withoutHistory(world.rows()) : world.rows();
    if (way != Way.BY_HAND) {
      assertThat(world.hiddenRows()).as("the hidden rows").isEqualTo(hidden);
      assertThat(world.names(EntitySpec::isSoft))
          .as("the rows that can only be flagged")
          .hasSizeGreaterThanOrEqualTo(softRows);
      if (failure != null || call == Call.FIXTURE) {
        assertThat(ModelUnit.withoutHistory(rows))
            .as("the rows after %s", failure)
            .containsExactlyElementsOf(ModelUnit.withoutHistory(before));
      }
    }
    Throwable stale = way == Way.BY_HAND ? null : judgeObjectsAndCache();
    List<String> plainRows = world.plainRows();
    if (stale != null && isRightWithNoCall(call, seed)) {
      throw new AssertionError("after " + way, stale);
    }
    return new Outcome(
        failure == null ? result[0] : failure.getClass().getName(),
        callbacks,
        rows,
        plainRows,
        failure);
  }

  private Throwable judgeObjectsAndCache() {
    if (world.model.types().stream()
        .anyMatch(type -> type.isSoft() && world.unit.count(type.name() + " WHERE gone = 1") > 0)) {
      if (Provider.isHibernate()) {
        return null;
      } // which cannot load a row whose link leads to a flagged one
      world.unit.em().clear(); // they may no longer show a flagged row that a new context would
    }
    return catchThrowable(world.unit::judge);
  }

  /** EclipseLink serves some partly cached entities wrongly with no call at all. */
  private boolean isRightWithNoCall(Call call, long seed) {
    seed(Way.SHORTCUT);
    new Operation(world, call, seed, false).prepare();
    world.unit.inTransaction(() -> {});
    world
        .model
        .types()
        .forEach(
            type ->
                IntStream.range(1, SeedRows.ROWS)
                    .forEach(row -> world.find(world.unit.em(), type, row)));
    return judgeObjectsAndCache() == null;
  }
}
