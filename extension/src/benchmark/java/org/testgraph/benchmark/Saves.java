package org.testgraph.benchmark;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.testgraph.EntityPersister;
import org.testgraph.benchmark.Entities.Book;
import org.testgraph.benchmark.Entities.Branch;
import org.testgraph.benchmark.Entities.Child;
import org.testgraph.benchmark.Entities.Folder;
import org.testgraph.benchmark.Entities.Leaf;
import org.testgraph.benchmark.Entities.Note;
import org.testgraph.benchmark.Entities.Page;
import org.testgraph.benchmark.Entities.Parent;
import org.testgraph.benchmark.Entities.Part;
import org.testgraph.benchmark.Entities.Trunk;
import org.testgraph.testing.Engine;

/** The work that inserts rows. */
enum Saves implements Work {
  PERSIST_FAMILIES("persist 100 parents with 100 children each", "hand-ordered", "raw JDBC") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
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
    public void check(Bench bench, int scale) {
      bench.expect(10_000 * scale, "Child WHERE parent_id IS NOT NULL");
    }
  },

  PERSIST_ASSIGNED("persist 10,000 with assigned ids", "hand-ordered") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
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
    public void check(Bench bench, int scale) {
      bench.expect(10_000 * scale, "Part");
    }
  },

  PERSIST_YOUNG(
      "persist a graph of 5 in each of a JVM's first 3,000 transactions", "hand-ordered") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      return smallTrees(bench, way, 3000);
    }

    @Override
    public void check(Bench bench, int scale) {
      bench.expect(9000, "Leaf");
    }

    @Override
    public List<List<Turn>> schedule(Platform platform) {
      return Turn.inNewJvms(this);
    }

    @Override
    public boolean runsOn(Platform platform) {
      return platform == Platform.DERBY || platform == Platform.HIBERNATE_H2;
    }
  },

  PERSIST_SMALL("persist a graph of 5 in each of 1,000 transactions", "hand-ordered") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      return smallTrees(bench, way, 1000);
    }

    @Override
    public void check(Bench bench, int scale) {
      bench.expect(3000, "Leaf");
    }

    @Override
    public List<List<Turn>> schedule(Platform platform) {
      return List.of(
          Turn.rounds(this, platform.engine == Engine.POSTGRES ? 30 : 4 * platform.rounds));
    }
  },

  PERSIST_ORDERED(
      "persist a list of 10,000 with a NOT NULL join column and an order column",
      "no order column") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      bench.empty();
      Book book = new Book();
      if (way.equals(TESTGRAPH)) {
        Stream.generate(Page::new).limit(10_000L * scale).forEach(book.pages::add);
      } else {
        Stream.generate(Entities.Plate::new).limit(10_000L * scale).forEach(book.plates::add);
      }
      return () -> bench.inTransaction(em -> EntityPersister.of(em).persist(book));
    }

    @Override
    public void check(Bench bench, int scale) {
      bench.expect(10_000 * scale, "(SELECT pos FROM Page UNION SELECT id FROM Plate) members");
    }
  },

  PERSIST_CALLBACKS("persist 10,000 that have callbacks", "hand-ordered") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      bench.empty();
      Folder folder = new Folder();
      Stream.generate(Note::new).limit(10_000L * scale).forEach(folder.notes::add);
      folder.notes.forEach(note -> note.folder = folder);
      return () ->
          bench.inTransaction(
              em -> {
                if (way.equals(TESTGRAPH)) {
                  EntityPersister.of(em).persist(folder);
                } else {
                  em.persist(folder);
                  folder.notes.forEach(em::persist);
                  em.flush();
                }
              });
    }

    @Override
    public void check(Bench bench, int scale) {
      bench.expect(10_000 * scale, "Note WHERE name = 'stamped'");
    }
  },

  CREATE_ALL("createAll of 10,000 with a required value", "hand-written") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      bench.empty();
      return () ->
          bench.inTransaction(
              em -> {
                if (way.equals(TESTGRAPH)) {
                  EntityPersister.of(em)
                      .createAll(Entities.Label.class, 10_000 * scale, (label, i) -> {});
                } else {
                  for (int i = 1; i <= 10_000 * scale; i++) {
                    Entities.Label label = new Entities.Label();
                    label.caption = "caption-" + i;
                    em.persist(label);
                  }
                  em.flush();
                }
              });
    }

    @Override
    public void check(Bench bench, int scale) {
      bench.expect(10_000 * scale, "Label WHERE caption LIKE 'caption-%'");
    }
  };

  private final String title;
  private final String baselines;

  Saves(String title, String... baselines) {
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

  private static Runnable smallTrees(Bench bench, String way, int count) {
    bench.empty();
    List<Trunk> trunks = Stream.generate(Saves::smallTree).limit(count).toList();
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

  private static Trunk smallTree() {
    Branch branch = new Branch();
    branch.trunk = new Trunk();
    branch.trunk.branches.add(branch);
    Stream.generate(Leaf::new).limit(3).forEach(branch.leaves::add);
    branch.leaves.forEach(leaf -> leaf.branch = branch);
    return branch.trunk;
  }
}
