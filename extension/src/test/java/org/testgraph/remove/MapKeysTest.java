package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinTable;
import jakarta.persistence.MapKeyJoinColumn;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** An entry goes with its key, and its value stays, even in a map with orphan removal. */
class MapKeysTest {
  @RegisterExtension static final Unit unit = new Unit(MapKeysTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Atlas")
  static class Atlas extends Base {
    @OneToMany(orphanRemoval = true)
    @JoinTable(name = "Listed")
    @MapKeyJoinColumn(name = "region_id")
    Map<Region, Chart> listed = new HashMap<>();
  }

  @Entity(name = "Region")
  static class Region extends Base {}

  @Entity(name = "Chart")
  static class Chart extends Base {}

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void removingTheKeyKeepsTheValue(boolean loaded) {
    Region region = new Region();
    Atlas atlas = new Atlas();
    atlas.listed.put(region, new Chart());
    unit.given(atlas);
    if (loaded) {
      assertThat(unit.managed(atlas).listed).hasSize(1);
    }

    unit.persister().remove(region);

    assertThat(List.of("Region", "Listed", "Chart"))
        .extracting(unit::count)
        .containsExactly(0, 0, 1);
  }

  @Test
  void aCheckpointSparesAnOlderValueUnderANewerKey() {
    Chart chart = unit.given(new Chart());
    Atlas atlas = unit.managed(unit.given(new Atlas()));
    Map<String, List<String>> before = unit.database().dump();

    try (Fixture fixture = unit.persister().checkpoint()) {
      atlas.listed.put(fixture.create(Region.class), unit.managed(chart));
      fixture.persist(atlas);
    }

    assertThat(unit.database().dump()).isEqualTo(before);
  }
}
