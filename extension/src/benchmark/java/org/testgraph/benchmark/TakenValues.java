package org.testgraph.benchmark;

import java.util.List;
import org.testgraph.EntityPersister;
import org.testgraph.benchmark.Entities.Login;
import org.testgraph.testing.Engine;

/** The work of finding unique values that no row has. */
enum TakenValues implements Work {
  CREATE_PAST_A_RUN("createAll of 1,000 whose next 100,000 ids and names are taken", 1),
  CREATE_IN_GAPS("the same, where every other one is taken", 2);

  private static final int TAKEN = 100_000;

  private final String title;
  private final int step;

  TakenValues(String title, int step) {
    this.title = title;
    this.step = step;
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public List<String> baselines() {
    return List.of("as many rows with other values");
  }

  @Override
  public Runnable prepare(Bench bench, String way, int scale) {
    bench.empty();
    // A factory goes on from where its last row was, so one row shows where that is.
    Login[] last = {null};
    bench.inTransaction(em -> last[0] = EntityPersister.of(em).create(Login.class));
    long name = Long.parseLong(last[0].handle.replace("handle-", ""));
    long sign = way.equals(TESTGRAPH) ? 1 : -1;
    bench.inJdbcTransaction(
        connection ->
            Bench.batches(
                connection,
                "INSERT INTO Login (id, handle) VALUES (?, ?)",
                TAKEN,
                (statement, row) -> {
                  statement.setLong(1, sign * (last[0].id + (row + 1L) * step));
                  statement.setString(2, "handle-" + sign * (name + (row + 1L) * step));
                }));
    bench.analyze();
    return () -> bench.inTransaction(em -> EntityPersister.of(em).createAll(Login.class, 1000));
  }

  @Override
  public void check(Bench bench, int scale) {
    bench.expect(TAKEN + 1001, "Login");
  }

  @Override
  public List<List<Turn>> schedule(Platform platform) {
    return List.of(Turn.rounds(this, 14));
  }

  @Override
  public boolean runsOn(Platform platform) {
    return platform.engine == Engine.POSTGRES;
  }
}
