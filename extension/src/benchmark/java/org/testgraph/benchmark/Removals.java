package org.testgraph.benchmark;

import jakarta.persistence.EntityManager;
import java.util.List;
import org.testgraph.EntityPersister;
import org.testgraph.benchmark.Entities.Folder;
import org.testgraph.benchmark.Entities.Parent;
import org.testgraph.benchmark.Entities.Trunk;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Provider;

/** The work that deletes rows. */
enum Removals implements Work {
  REMOVE(
      "remove a parent of 10,000 unloaded children, among 60,000 others",
      "@PreRemove loop",
      "raw JDBC") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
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
        // Derby takes quadratic time to update a foreign key that it has found by its index.
        String key = bench.engine == Engine.DERBY ? "parent_id + 0" : "parent_id";
        return () ->
            bench.execute(
                "UPDATE Child SET parent_id = NULL WHERE " + key + " = 1",
                "DELETE FROM Parent WHERE id = 1");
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
    public void check(Bench bench, int scale) {
      bench.expect(10_000 * scale, "Child WHERE parent_id IS NULL");
    }
  },

  PURGE("purge a three-level tree of 10,000", "cascade=REMOVE", "raw JDBC") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      bench.empty();
      bench.inJdbcTransaction(
          connection -> {
            Bench.insert(connection, "Trunk", null, 1, null);
            Bench.insert(connection, "Branch", "trunk_id", 100 * scale, row -> 1);
            Bench.insert(connection, "Leaf", "branch_id", 9900 * scale, row -> 1 + row / 99);
          });
      bench.analyze();
      if (way.equals("raw JDBC")) {
        return () ->
            bench.execute(
                "DELETE FROM Leaf WHERE branch_id IN (SELECT id FROM Branch WHERE trunk_id = 1)",
                "DELETE FROM Branch WHERE trunk_id = 1",
                "DELETE FROM Trunk WHERE id = 1");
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
    public void check(Bench bench, int scale) {
      bench.expect(0, "Trunk");
    }
  },

  PURGE_CALLBACKS("purge 10,000 that have callbacks", "cascade=REMOVE") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      bench.empty();
      bench.inJdbcTransaction(
          connection -> {
            Bench.insert(connection, "Folder", null, 1, null);
            Bench.insert(connection, "Note", "folder_id", 10_000 * scale, row -> 1);
          });
      bench.analyze();
      return () ->
          bench.inTransaction(
              em -> {
                Folder folder = em.find(Folder.class, 1L);
                if (way.equals(TESTGRAPH)) {
                  EntityPersister.of(em).purge(folder);
                } else {
                  em.remove(folder);
                }
                if (folder.removedNotes != 10_000 * scale) {
                  throw new IllegalStateException(
                      "Only " + folder.removedNotes + " callbacks have run");
                }
              });
    }

    @Override
    public void check(Bench bench, int scale) {
      bench.expect(0, "Folder");
    }

    @Override
    public String heap() {
      return "2g";
    }
  },

  HOOK(
      "em.remove with the hook, 4,000 times, on a type that nothing refers to", "plain em.remove") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      return removeEach(bench, way.equals(TESTGRAPH) ? hooked("Hooked") : "Part", scale);
    }

    @Override
    public void check(Bench bench, int scale) {
      List.of(hooked("Hooked"), "Part").forEach(table -> bench.expect(0, table));
    }
  },

  HOOK_ASKS("the same, where an empty table could refer to the rows", "plain em.remove") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      return removeEach(bench, way.equals(TESTGRAPH) ? hooked("Mentioned") : "Part", scale);
    }

    @Override
    public void check(Bench bench, int scale) {
      List.of(hooked("Mentioned"), "Part").forEach(table -> bench.expect(0, table));
    }
  },

  REMOVE_LOOP("remove 2,000 managed entities, one by one", "em.remove and flush") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      bench.inJdbcTransaction(connection -> Bench.insert(connection, "Part", null, 2000, null));
      return () ->
          bench.inTransaction(
              em -> {
                EntityPersister persister = EntityPersister.of(em);
                for (Object part : all(em, "Part")) {
                  if (way.equals(TESTGRAPH)) {
                    persister.remove(part);
                  } else {
                    em.remove(part);
                    em.flush();
                  }
                }
              });
    }

    @Override
    public void check(Bench bench, int scale) {
      bench.expect(0, "Part");
    }

    @Override
    public List<List<Turn>> schedule(Platform platform) {
      return List.of(Turn.rounds(this, 10));
    }
  };

  private final String title;
  private final String baselines;

  Removals(String title, String... baselines) {
    this.title = title;
    this.baselines = String.join("\n", baselines);
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public List<String> baselines() {
    return baselines.lines().toList();
  }

  @Override
  public String heap() {
    return "512m";
  }

  private static String hooked(String entity) {
    return Provider.isHibernate() ? entity + "OnHibernate" : entity;
  }

  private static Runnable removeEach(Bench bench, String table, int scale) {
    bench.inJdbcTransaction(
        connection -> Bench.insert(connection, table, null, 4000 * scale, null));
    return () -> bench.inTransaction(em -> all(em, table).forEach(em::remove));
  }

  private static List<?> all(EntityManager em, String entity) {
    return em.createQuery("SELECT e FROM " + entity + " e", Object.class).getResultList();
  }
}
