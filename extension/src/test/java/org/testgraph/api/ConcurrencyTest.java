package org.testgraph.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.persist.FamilyModel.child;
import static org.testgraph.persist.FamilyModel.parent;
import static org.testgraph.persist.FamilyModel.parentWithId;
import static org.testgraph.persist.FamilyModel.toy;

import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.EntityPersister;
import org.testgraph.persist.FamilyModel;
import org.testgraph.persist.FamilyModel.Parent;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

class ConcurrencyTest {
  @RegisterExtension static final Unit unit = new Unit(FamilyModel.class);

  private static final int PARENTS = 24;

  private final Set<String> added = ConcurrentHashMap.newKeySet();
  private final Set<Long> removed = ConcurrentHashMap.newKeySet();

  @Test
  void eightThreadsAddChildrenToParentsThatOthersRemove() throws Exception {
    List<Parent> parents = IntStream.range(0, PARENTS).mapToObj(i -> parent("p" + i)).toList();
    unit.persister().persistAll(parents);
    unit.em().clear();
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try {
      for (Parent parent : parents) {
        CountDownLatch firstAdded = new CountDownLatch(1);
        List<Callable<Object>> calls =
            IntStream.range(0, 8)
                .mapToObj(
                    thread ->
                        (Callable<Object>)
                            () -> {
                              if (thread < 6) {
                                add(parent.name + "-" + thread, parent.id);
                                firstAdded.countDown();
                              } else if (firstAdded.await(1, TimeUnit.MINUTES)) {
                                remove(parent.id);
                              }
                              return null;
                            })
                .toList();
        for (Future<Object> call : threads.invokeAll(calls)) {
          call.get();
        }
      }
    } finally {
      threads.shutdown();
    }
    assertThat(added).isNotEmpty();
    assertThat(removed).isNotEmpty();
    assertThat(unit.rows("SELECT name FROM Child")).containsExactlyInAnyOrderElementsOf(added);
    assertThat(unit.rows("SELECT c.name FROM Toy t JOIN Child c ON c.id = t.child_id"))
        .containsExactlyInAnyOrderElementsOf(added);
    assertThat(unit.rows("SELECT id FROM Parent"))
        .containsExactlyInAnyOrderElementsOf(
            parents.stream()
                .filter(parent -> !removed.contains(parent.id))
                .map(parent -> "" + parent.id)
                .toList());
    // H2 lets a row name one that another transaction is deleting, with plain JDBC too.
    if (!Engine.is(Engine.H2)) {
      assertThat(
              unit.rows(
                  "SELECT id FROM Child WHERE parent_id NOT IN (SELECT id FROM Parent) AND"
                      + " parent_id IS NOT NULL"))
          .isEmpty();
    }
    // No cache without locks is exact while transactions race, EclipseLink's own included.
    unit.skipJudging();
  }

  private void add(String name, Long parentId) {
    if (succeeds(persister -> persister.persist(toy(child(name, parentWithId(parentId)))))) {
      added.add(name);
    }
  }

  private void remove(Long parentId) {
    if (succeeds(persister -> persister.remove(parentWithId(parentId)))) {
      removed.add(parentId);
    }
  }

  private static boolean succeeds(Consumer<EntityPersister> call) {
    try (EntityManager em = unit.factory().createEntityManager()) {
      call.accept(EntityPersister.of(em));
      return true;
    } catch (PersistenceException lostTheRace) {
      return false;
    }
  }
}
