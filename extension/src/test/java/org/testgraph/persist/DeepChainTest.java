package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.DELETE;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.OnRemove;
import org.testgraph.Plan;
import org.testgraph.PreRemoveHook;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

@Tag("deep")
class DeepChainTest {
  private static final int DEPTH = 10_000;

  /** PostgreSQL indexes no foreign key by itself, and would scan a table for each link. */
  private static final String[] INDEXES =
      Stream.of("Link (previous_id)", "Bead (previous_id)", "Bead (next_id)", "Folder (parent_id)")
          .filter(key -> Engine.is(Engine.POSTGRES))
          .map(key -> "CREATE INDEX ON " + key)
          .toArray(String[]::new);

  @RegisterExtension static final Unit unit = new Unit(DeepChainTest.class).then(INDEXES);

  @Entity(name = "Link")
  @EntityListeners(PreRemoveHook.class)
  static class Link {
    @Id @GeneratedValue Long id;

    @ManyToOne
    @OnRemove(RemoveAction.CASCADE)
    Link previous;

    @OneToMany(mappedBy = "previous", cascade = CascadeType.PERSIST)
    List<Link> next = new ArrayList<>();
  }

  @Entity(name = "Bead")
  static class Bead {
    @Id long id;
    @ManyToOne Bead previous;
    @ManyToOne Bead next;
  }

  @Entity(name = "Folder")
  static class Folder {
    @Id @GeneratedValue Long id;
    @ManyToOne Folder parent;

    @OneToMany(mappedBy = "parent", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Folder> children = new ArrayList<>();
  }

  @BeforeEach
  void tooDeepToLoad() {
    unit.skipJudging();
  }

  private static List<Link> chain() {
    List<Link> links = Stream.generate(Link::new).limit(DEPTH).toList();
    IntStream.range(1, DEPTH).forEach(i -> links.get(i).previous = links.get(i - 1));
    return links;
  }

  @Test
  void aChainIsSavedFromItsEndAndRemovedFromItsStart() {
    List<Link> links = chain();
    unit.persister().persist(links.get(DEPTH - 1));
    assertThat(unit.rows("SELECT COUNT(*), COUNT(previous_id) FROM Link"))
        .containsExactly("10000 9999");
    Plan plan = unit.persister().remove(links.get(0));
    assertThat(plan.count(DELETE, Link.class)).isEqualTo(DEPTH);
    assertThat(plan.toString()).hasLineCount(2);
    assertThat(unit.count("Link")).isEqualTo(0);
  }

  @Test
  void anUnloadedChainIsRemovedFromItsMiddle() {
    List<Link> links = chain();
    unit.given(links.get(DEPTH - 1));
    unit.persister().remove(links.get(3));
    assertThat(unit.count("Link")).isEqualTo(3);
  }

  @Test
  void theHookRemovesAChain() {
    List<Link> links = chain();
    unit.given(links.get(DEPTH - 1));
    unit.evictAll();
    unit.inTransaction(() -> unit.em().remove(unit.managed(links.get(0))));
    assertThat(unit.count("Link")).isEqualTo(0);
  }

  @Test
  void aDoublyLinkedChainOfAssignedIdsIsCheckedInSets() {
    List<Bead> beads = Stream.generate(Bead::new).limit(DEPTH).toList();
    for (int i = 0; i < DEPTH; i++) {
      beads.get(i).id = i + 1L;
      beads.get(i).previous = i == 0 ? null : beads.get(i - 1);
      beads.get(i).next = i == DEPTH - 1 ? null : beads.get(i + 1);
    }
    assertThat(unit.jdbc().record(() -> unit.persister().persist(beads.get(0))))
        .filteredOn(sql -> sql.startsWith("SELECT"))
        .hasSize(1);
    assertThat(unit.rows("SELECT COUNT(previous_id), COUNT(next_id) FROM Bead"))
        .containsExactly("9999 9999");
    unit.persister().purgeAll(Bead.class);
    assertThat(unit.count("Bead")).isEqualTo(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aChainOfCascadesWithOrphanRemovalGoesWhole(boolean loaded) {
    Folder root = new Folder();
    Folder last = root;
    for (int i = 1; i < DEPTH; i++) {
      last.children.add(new Folder());
      last = last.children.get(0);
    }
    unit.persister().persist(root);
    assertThat(unit.count("Folder")).isEqualTo(10000);
    if (!loaded) {
      unit.em().clear();
    }
    unit.persister().remove(unit.managed(root));
    assertThat(unit.count("Folder")).isEqualTo(0);
  }

  @Test
  void whatTheCallerLeftToACascadeElsewhereIsStillSaved() {
    Folder elsewhere = unit.persister().persist(new Folder());
    elsewhere.children.add(new Folder());
    unit.persister().persist(chain().get(200));
    assertThat(unit.count("Folder")).isEqualTo(2);
  }
}
