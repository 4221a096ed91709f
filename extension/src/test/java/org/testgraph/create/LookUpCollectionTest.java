package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/**
 * A read-only collection with no foreign key only shows rows, which were there without its holder.
 */
class LookUpCollectionTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(LookUpCollectionTest.class)
          .migrated(
              "CREATE TABLE Depot (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Tariff (id BIGINT PRIMARY KEY, area BIGINT NOT NULL)");

  @Entity(name = "Depot")
  static class Depot {
    @Id Long id;

    @OneToMany
    @JoinColumn(name = "area", insertable = false, updatable = false)
    List<Tariff> tariffs = new ArrayList<>();
  }

  @Entity(name = "Tariff")
  static class Tariff {
    @Id Long id;

    @Column(name = "area", nullable = false)
    Long area;
  }

  @Test
  void aFixtureLeavesItsOlderMembersAlone() {
    unit.skipJudging(); // the tariff names no depot at first
    unit.sql("INSERT INTO Tariff VALUES (1, 7)");
    Map<String, List<String>> before = unit.database().dump();

    try (Fixture fixture = unit.persister().fixture()) {
      fixture.create(Depot.class, depot -> depot.id = 7L);
    }

    assertThat(unit.database().dump()).isEqualTo(before);
  }
}
