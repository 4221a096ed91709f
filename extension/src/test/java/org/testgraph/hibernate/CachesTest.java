package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.get;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.hibernate.CacheMode;
import org.hibernate.Session;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.testgraph.testing.Unit;

/** Every other test judges the cached entities and collections after its commit. */
class CachesTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(CachesTest.class).with("hibernate.cache.use_query_cache", "true");

  @Entity
  static class Parent {
    @Id long id;

    @OneToMany(mappedBy = "parent")
    List<Child> children = new ArrayList<>();
  }

  @Entity
  static class Child {
    @Id long id;

    @ManyToOne(fetch = FetchType.LAZY)
    Parent parent;
  }

  @BeforeEach
  void rows() {
    unit.sql(
        "INSERT INTO Parent (id) VALUES (1)",
        "INSERT INTO Child (id, parent_id) VALUES (1, 1), (2, 1)");
    unit.warmCache();
  }

  /**
   * The linked children, as a cached query, a cached collection and the cached entities show them.
   */
  private static List<Long> seenBy(EntityManager em) {
    Parent parent = em.find(Parent.class, 1L);
    return List.of(
        em.createQuery("select count(c) from Child c where c.parent is not null", Long.class)
            .setHint("org.hibernate.cacheable", true)
            .getSingleResult(),
        parent == null ? 0L : ((List<?>) get(parent, "children")).size(),
        Stream.of(1L, 2L)
            .map(id -> em.find(Child.class, id))
            .filter(child -> child != null && get(child, "parent") != null)
            .count());
  }

  private static List<Long> seenByOthers() {
    try (EntityManager other = unit.factory().createEntityManager()) {
      return seenBy(other);
    }
  }

  @Test
  void theyAreReallyUsed() {
    seenByOthers();
    assertThat(unit.jdbc().record(CachesTest::seenByOthers)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "Parent, true, 0, 500",
    "Parent, false, 2, 500",
    "Child, true, 1, 500",
    "Child, false, 2, 500",
    "Parent, true, 0, 0",
    "Parent, false, 2, 0"
  })
  void theyAreRightAfterACommitAndAfterARollback(
      String removed, boolean commit, long left, String largeRemoval) {
    unit.set("testgraph.large-removal", largeRemoval);
    assertThat(seenByOthers()).containsOnly(2L);
    Object row = removed.equals("Parent") ? new Parent() : new Child();
    set(row, "id", 1L);
    unit.em().getTransaction().begin();
    unit.persister().remove(row);
    assertThat(seenBy(unit.em())).containsOnly(removed.equals("Parent") ? 0L : 1L);
    assertThat(seenByOthers()).as("before the end").containsOnly(2L);
    unit.em().clear();
    assertThat(seenBy(unit.em()))
        .as("after the others")
        .containsOnly(removed.equals("Parent") ? 0L : 1L);
    if (commit) {
      unit.em().getTransaction().commit();
    } else {
      unit.em().getTransaction().rollback();
    }
    assertThat(seenByOthers()).containsOnly(left);
    assertThat(unit.em().unwrap(Session.class).getCacheMode()).isEqualTo(CacheMode.NORMAL);
  }

  @Test
  void aCachedInverseSideShowsANewMember() {
    Child child = new Child();
    set(child, "id", 3L);
    set(child, "parent", unit.em().getReference(Parent.class, 1L));
    unit.persister().persist(child);
    assertThat(seenByOthers()).startsWith(3L, 3L);
  }
}
