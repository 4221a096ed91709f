package org.testgraph.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.EntityPersister;
import org.testgraph.GraphException;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/** The tests run with a heap of 512 MB. */
@Tag("any-database")
class LimitTest {
  @RegisterExtension static final Unit unit = new Unit(LimitTest.class);

  @Entity(name = "Node")
  static class Node {
    @Id @GeneratedValue Long id;
    @ManyToOne Node next;
  }

  @Entity(name = "Bead")
  static class Bead {
    @Id long id;
    @ManyToOne Bead next;
  }

  private static Node chain(int length) {
    Node head = null;
    for (int i = 0; i < length; i++) {
      Node node = new Node();
      node.next = head;
      head = node;
    }
    return head;
  }

  @Test
  void aGraphOverTheDefaultLimitIsRefusedWithNoStatement() {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(512L << 20);
    Node head = chain(1_000_001);
    assertThat(
            unit.jdbc()
                .record(
                    () ->
                        assertThat(unit.refused(() -> unit.persister().persist(head)))
                            .hasMessage(
                                "This call reaches more than 1000000 entities. Split the work, or"
                                    + " raise the unit property testgraph.max-entities.")))
        .isEmpty();
  }

  @Test
  void soIsOneOfAssignedIds() {
    Bead head = new Bead();
    Bead last = head;
    for (int i = 1; i <= 1_000_001; i++) {
      last.id = i;
      last.next = i > 1_000_000 ? null : new Bead();
      last = last.next;
    }
    assertThat(
            unit.jdbc()
                .record(
                    () ->
                        assertThat(unit.refused(() -> unit.persister().persist(head)))
                            .hasMessageContaining("more than 1000000")))
        .hasSizeLessThan(5);
  }

  @Test
  void theUnitPropertySetsTheLimitForEveryOperation() {
    try (Unit small = new Unit(LimitTest.class).with("testgraph.max-entities", "3")) {
      Node hub = small.given(chain(3)).next.next;
      for (int i = 0; i < 3; i++) {
        small.persister().create(Node.class, node -> node.next = hub);
      }
      List<Consumer<EntityPersister>> calls =
          List.of(
              p -> p.persist(chain(4)),
              p -> p.merge(chain(4)),
              p -> p.remove(hub),
              p -> p.purgeAll(Node.class));
      calls.forEach(
          call ->
              assertThat(small.refused(() -> call.accept(small.persister())))
                  .hasMessageContaining("more than 3 entities"));
    }
  }

  @Test
  void aWideRemovalIsRefusedBeforeAllItsRowsAreRead() {
    try (Unit small = new Unit(LimitTest.class).with("testgraph.max-entities", "1000")) {
      List<Node> hubs = Stream.generate(Node::new).limit(900).toList();
      for (int first = 0; first < hubs.size(); first += 100) {
        List<Node> spokes = Stream.generate(Node::new).limit(600).toList();
        for (int i = 0; i < spokes.size(); i++) {
          spokes.get(i).next = hubs.get(first + i % 100);
        }
        small.persister().persistAll(spokes);
        small.em().clear();
      }
      List<String> statements =
          small
              .jdbc()
              .record(
                  () ->
                      assertThat(small.refused(() -> small.persister().removeAll(hubs)))
                          .hasMessageContaining("more than 1000 entities"));
      // Each query reads the 600 spokes of 100 hubs, so the second one passes the limit.
      assertThat(statements).filteredOn(sql -> sql.matches("(?i).*next_id IN.*")).hasSize(2);
    }
  }

  @Test
  void aLimitThatIsNoNumberIsRefused() {
    try (Unit wrong = new Unit(LimitTest.class).with("testgraph.max-entities", "lots")) {
      assertThatThrownBy(wrong::persister)
          .isInstanceOf(GraphException.class)
          .hasMessageContaining("testgraph.max-entities is 'lots'");
    }
  }

  @Test
  void aClosedFactoryIsNotKeptAlive() throws InterruptedException {
    WeakReference<Object> session = useAndClose();
    for (int i = 0; i < 50 && session.get() != null; i++) {
      System.gc();
      Thread.sleep(20);
    }
    assertThat(session.get()).isNull();
  }

  private static WeakReference<Object> useAndClose() {
    try (Unit other = new Unit(LimitTest.class)) {
      other.persister().purge(other.persister().create(Node.class));
      return new WeakReference<>(Provider.current().unitOf(other.em()));
    }
  }
}
