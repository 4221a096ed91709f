package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/**
 * The unit has Hibernate hold its statements back in batches, which SQL of our own must not
 * overtake.
 */
class BatchingTest {
  @RegisterExtension
  static final Unit unit = new Unit(BatchingTest.class).with("hibernate.jdbc.batch_size", "20");

  @Entity
  static class Parent {
    @Id long id;
    @ManyToMany List<Toy> toys = new ArrayList<>();
  }

  @Entity
  static class Child {
    @Id long id;

    @ManyToOne(fetch = FetchType.LAZY, optional = false)
    Parent parent;
  }

  @Entity
  static class Toy {
    @Id long id;
  }

  @BeforeEach
  void rows() {
    unit.sql(
        "INSERT INTO Parent (id) VALUES (1)",
        "INSERT INTO Child (id, parent_id) VALUES (1, 1), (2, 1)",
        "INSERT INTO Toy (id) VALUES (1), (2)",
        "INSERT INTO Parent_Toy (Parent_id, toys_id) VALUES (1, 1), (1, 2)");
  }

  @Test
  void aManagedRowGoesBeforeTheOneThatItRequires() {
    unit.persister().purge(Attributes.get(unit.em().find(Child.class, 1L), "parent"));
    assertThat(unit.count("Parent")).isZero();
  }

  @Test
  void aMergeDropsAndAdds() {
    Parent copy = new Parent();
    Toy kept = new Toy();
    Toy added = new Toy();
    set(copy, "id", 1L);
    set(kept, "id", 2L);
    set(added, "id", 3L);
    set(copy, "toys", List.of(kept, added));
    unit.persister().merge(copy);
    assertThat(unit.rows("SELECT toys_id FROM Parent_Toy")).containsExactlyInAnyOrder("2", "3");
  }
}
