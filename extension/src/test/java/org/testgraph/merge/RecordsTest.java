package org.testgraph.merge;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.NotOnHibernate;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/**
 * EclipseLink shares a record, with its collections, between an object, its backup copy and the
 * cache.
 */
@EnabledIf("hasRecords")
@NotOnHibernate("a record cannot hold a collection")
class RecordsTest {
  @RegisterExtension static final Unit unit = new Unit(RecordsTest.class);

  @Embeddable
  public record Route(
      String name,
      @ManyToOne Depot depot,
      @OneToMany(cascade = CascadeType.ALL, fetch = FetchType.EAGER) @JoinColumn(name = "parcel_id")
          List<Hop> hops) {}

  @Entity(name = "Parcel")
  public static class Parcel {
    @Id @GeneratedValue Long id;
    @Embedded Route route;
  }

  @Entity(name = "Hop")
  public static class Hop {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Depot")
  public static class Depot {
    @Id @GeneratedValue Long id;
  }

  static boolean hasRecords() {
    return Provider.current().embedsRecords();
  }

  private static Parcel parcel() {
    unit.skipJudging(); // EclipseLink loads no collection into a record
    Parcel parcel = new Parcel();
    parcel.route = new Route("old", new Depot(), new ArrayList<>(List.of(new Hop(), new Hop())));
    return unit.given(parcel);
  }

  @Test
  void mergeReplacesItsValuesLinksAndMembers() {
    Parcel parcel = parcel();
    Hop dropped = parcel.route.hops().get(1);
    parcel.route = new Route("new", new Depot(), List.of(parcel.route.hops().get(0), new Hop()));

    unit.persister().merge(parcel);

    assertThat(unit.rows("SELECT name, depot_id FROM Parcel"))
        .containsExactly("new " + parcel.route.depot().id);
    assertThat(unit.rows("SELECT id FROM Hop WHERE parcel_id IS NOT NULL"))
        .hasSize(2)
        .doesNotContain("" + dropped.id);
    assertThat(unit.detached(parcel).route.name()).as("the cache").isEqualTo("new");
  }

  @Test
  void removeTakesATargetAndAMemberOutOfIt() {
    Parcel parcel = unit.managed(parcel());

    unit.persister().removeAll(List.of(parcel.route.depot(), parcel.route.hops().get(0)));

    assertThat(unit.rows("SELECT depot_id FROM Parcel")).containsExactly("null");
    assertThat(unit.count("Hop")).isEqualTo(1);
    assertThat(parcel.route.depot()).isNull();
  }
}
