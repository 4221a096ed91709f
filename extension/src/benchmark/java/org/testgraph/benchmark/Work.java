package org.testgraph.benchmark;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.testgraph.EntityPersister;
import org.testgraph.benchmark.Entities.Branch;
import org.testgraph.benchmark.Entities.Child;
import org.testgraph.benchmark.Entities.Leaf;
import org.testgraph.benchmark.Entities.Parent;
import org.testgraph.benchmark.Entities.Part;
import org.testgraph.benchmark.Entities.Trunk;

/** The pieces of work, each with its ways of being done. A run includes its commit. */
public enum Work {
  PERSIST_FAMILIES("persist 100 parents with 100 children each", "hand-ordered", "raw JDBC") {
    @Override
    Runnable prepare(Bench bench, String way, int scale) {
      bench.empty();
      List<Parent> parents = Stream.generate(Parent::new).limit(100L * scale).toList();
      for (Parent parent : parents) {
        Stream.generate(Child::new).limit(100).forEach(parent.children::add);
        parent.children.forEach(child -> child.parent = parent);
      }
      return switch (way) {
        case TESTGRAPH ->
            () -> bench.inTransaction(em -> EntityPersister.of(em).persistAll(parents));
        case "hand-ordered" ->
            () ->
                bench.inTransaction(
                    em -> {
                      parents.forEach(em::persist);
                      parents.forEach(parent -> parent.children.forEach(em::persist));
                      em.flush();
                    });
        default ->
            () ->
                bench.inJdbcTransaction(
                    connection -> {
                      Bench.insert(connection, "Parent", null, 100 * scale, null);
                      Bench.insert(
                          connection, "Child", "parent_id", 10_000 * scale, row -> 1 + row / 100);
                    });
      };
    }

    @Override
    void check(Bench bench, int scale) {
      bench.expect(10_000 * scale, "Child WHERE parent_id IS NOT NULL");
    }
  },

  PERSIST_SMALL("persist a 5-entity graph, in each of 1,000 transactions", "hand-ordered") {
    @Override
    Runnable prepare(Bench bench, String way, int scale) {
      bench.empty();
      List<Trunk> trunks = Stream.generate(Work::smallTree).limit(1000).toList();
      return () ->
          trunks.forEach(
              trunk ->
                  bench.inTransaction(
                      em -> {
                        if (way.equals(TESTGRAPH)) {
                          EntityPersister.of(em).persist(trunk);
                        } else {
                          em.persist(trunk);
                          em.persist(trunk.branches.get(0));
                          trunk.branches.get(0).leaves.forEach(em::persist);
                          em.flush();
                        }
                      }));
    }

    @Override
    void check(Bench bench, int scale) {
      bench.expect(3000, "Leaf");
    }
  },

  PERSIST_ASSIGNED("persist 10,000 with assigned ids", "hand-ordered") {
    @Override
    Runnable prepare(Bench bench, String way, int scale) {
      bench.empty();
      List<Part> parts = Stream.generate(Part::new).limit(10_000L * scale).toList();
      // Far apart, so that no single query for their range can tell which exist.
      IntStream.range(0, parts.size()).forEach(i -> parts.get(i).id = 1 + 17L * i);
      return () ->
          bench.inTransaction(
              em -> {
                if (way.equals(TESTGRAPH)) {
                  EntityPersister.of(em).persistAll(parts);
                } else {
                  parts.forEach(em::persist);
                  em.flush();
                }
              });
    }

    @Override
    void check(Bench bench, int scale) {
      bench.expect(10_000 * scale, "Part");
    }
  },

  REMOVE(
      "remove a parent of 10,000 unloaded children, among 60,000 others",
      "@PreRemove loop",
      "raw JDBC") {
    @Override
    Runnable prepare(Bench bench, String way, int scale) {
      boolean first = bench.database.rows("SELECT id FROM Parent WHERE id = 2").isEmpty();
      bench.inJdbcTransaction(
          connection -> {
            Bench.insert(connection, "Parent", null, first ? 601 : 1, null);
            if (first) {
              Bench.insert(
                  connection,
                  "Child",
                  "parent_id",
                  70_000 * scale,
                  row -> row % 7 == 0 ? 1 : 2 + row % 600);
            } else {
              Bench.batches(
                  connection,
                  "UPDATE Child SET parent_id = 1 WHERE id = ?",
                  10_000 * scale,
                  (statement, row) -> statement.setLong(1, 1 + 7L * row));
            }
          });
      bench.analyze();
      if (way.equals("raw JDBC")) {
        return () -> bench.inJdbcTransaction(Work::removeById);
      }
      return () ->
          bench.inTransaction(
              em -> {
                Parent parent = em.find(Parent.class, 1L);
                if (way.equals(TESTGRAPH)) {
                  EntityPersister.of(em).remove(parent);
                } else {
                  parent.loops = true;
                  em.remove(parent);
                }
              });
    }

    @Override
    void check(Bench bench, int scale) {
      bench.expect(10_000 * scale, "Child WHERE parent_id IS NULL");
    }
  },

  PURGE("purge a three-level tree of 10,000", "cascade=REMOVE", "raw JDBC") {
    @Override
    Runnable prepare(Bench bench, String way, int scale) {
      bench.empty();
      bench.inJdbcTransaction(
          connection -> {
            Bench.insert(connection, "Trunk", null, 1, null);
            Bench.insert(connection, "Branch", "trunk_id", 100 * scale, row -> 1);
            Bench.insert(connection, "Leaf", "branch_id", 9900 * scale, row -> 1 + row / 99);
          });
      bench.analyze();
      if (way.equals("raw JDBC")) {
        return () -> bench.inJdbcTransaction(Work::purgeById);
      }
      return () ->
          bench.inTransaction(
              em -> {
                Trunk trunk = em.find(Trunk.class, 1L);
                if (way.equals(TESTGRAPH)) {
                  EntityPersister.of(em).purge(trunk);
                } else {
                  em.remove(trunk);
                }
              });
    }

    @Override
    void check(Bench bench, int scale) {
      bench.expect(0, "Trunk");
    }
  };

  static final String TESTGRAPH = "TestGraph";

  final String title;

  @SuppressWarnings("ImmutableEnumChecker") // from List.of
  private final List<String> baselines;

  Work(String title, String... baselines) {
    this.title = title;
    this.baselines = List.of(baselines);
  }

  List<String> baselines() {
    return baselines;
  }

  /** Sets the database up, and returns the part to time. */
  abstract Runnable prepare(Bench bench, String way, int scale);

  /** Fails unless the work was really done. */
  abstract void check(Bench bench, int scale);

  private static Trunk smallTree() {
    Branch branch = new Branch();
    branch.trunk = new Trunk();
    branch.trunk.branches.add(branch);
    Stream.generate(Leaf::new).limit(3).forEach(branch.leaves::add);
    branch.leaves.forEach(leaf -> leaf.branch = branch);
    return branch.trunk;
  }

  private static void removeById(Connection connection) throws SQLException {
    Bench.byId(
        connection,
        "SELECT id FROM Child WHERE parent_id = 1",
        "UPDATE Child SET parent_id = NULL WHERE id = ?");
    Bench.batches(connection, "DELETE FROM Parent WHERE id = 1", 1, (statement, row) -> {});
  }

  private static void purgeById(Connection connection) throws SQLException {
    Bench.byId(
        connection,
        "SELECT l.id FROM Leaf l JOIN Branch b ON b.id = l.branch_id WHERE b.trunk_id = 1",
        "DELETE FROM Leaf WHERE id = ?");
    Bench.byId(
        connection, "SELECT id FROM Branch WHERE trunk_id = 1", "DELETE FROM Branch WHERE id = ?");
    Bench.batches(connection, "DELETE FROM Trunk WHERE id = 1", 1, (statement, row) -> {});
  }
}
