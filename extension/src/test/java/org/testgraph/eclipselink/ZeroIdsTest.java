package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/**
 * A unit that allows the id 0 cannot tell that from a primitive id which is yet to be generated.
 */
class ZeroIdsTest {
  @RegisterExtension
  static final Unit unit = new Unit(ZeroIdsTest.class).with("eclipselink.id-validation", "NULL");

  @Entity(name = "Metric")
  static class Metric {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    long id;

    @ManyToOne Metric parent;
  }

  @Test
  void itIsNewUnlessARowHasThatId() {
    Metric child = new Metric();
    child.parent = new Metric();
    unit.persister().persist(child);
    assertThat(unit.rows("SELECT parent_id FROM Metric"))
        .containsExactlyInAnyOrder("null", Long.toString(child.parent.id));
  }
}
