package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OptimisticLockException;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Unit;

/** Detaching a copy takes the managed object out of the identity map, though it stays managed. */
class IdentityMapsTest {
  @RegisterExtension static final Unit unit = new Unit(IdentityMapsTest.class);

  @Entity(name = "Tag")
  static class Tag {
    @Id Long id;
  }

  @Entity(name = "Remark")
  static class Remark {
    @Id Long id;
    @ManyToOne Tag tag;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aRemovalFailsRatherThanMissSuchAReferrerHoweverManyObjectsAreNew(int unflushed) {
    unit.skipJudging();
    unit.sql("INSERT INTO Tag (id) VALUES (1)", "INSERT INTO Remark (id, tag_id) VALUES (1, 1)");
    EntityManager em = unit.em();
    Remark copy = em.find(Remark.class, 1L);
    em.clear();
    em.getTransaction().begin();
    em.merge(copy);
    em.detach(copy);
    for (long id = 2; id < 2 + unflushed; id++) {
      Tag other = new Tag();
      other.id = id;
      em.persist(other);
    }

    assertThatThrownBy(() -> unit.persister().remove(em.find(Tag.class, 1L)))
        .isInstanceOf(OptimisticLockException.class);

    em.getTransaction().rollback();
    assertThat(unit.count("Remark WHERE tag_id = 1")).isOne();
  }
}
