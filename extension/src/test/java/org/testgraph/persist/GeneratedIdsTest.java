package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.Plan.Action.DELETE;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.SequenceGenerator;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

class GeneratedIdsTest {
  @RegisterExtension static final Unit unit = new Unit(GeneratedIdsTest.class);

  @Entity(name = "Country")
  static class Country {
    @Id String code;
  }

  @Entity(name = "Region")
  static class Region {
    @Id
    @GeneratedValue(strategy = GenerationType.UUID)
    UUID id;

    @ManyToOne(optional = false)
    Country country;
  }

  @Entity(name = "Town")
  static class Town {
    @Id
    @GeneratedValue(strategy = GenerationType.TABLE)
    long id;

    @ManyToOne(optional = false)
    Region region;
  }

  @Entity(name = "Street")
  static class Street {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @ManyToOne(optional = false)
    Town town;
  }

  @Entity(name = "House")
  static class House {
    @Id
    @GeneratedValue(strategy = GenerationType.SEQUENCE, generator = "houses")
    @SequenceGenerator(name = "houses", sequenceName = "houses")
    Integer id;

    @ManyToOne(optional = false)
    Street street;
  }

  private static House house(String code) {
    House house = new House();
    house.street = new Street();
    house.street.town = new Town();
    house.street.town.region = new Region();
    house.street.town.region.country = new Country();
    house.street.town.region.country.code = code;
    return house;
  }

  @Test
  void savesDummyAncestorsWithEveryKindOfId() {
    House house = unit.persister().persist(house("NZ"));
    assertThat(
            unit.rows(
                "SELECT h.id, s.id, t.id, r.country_code FROM House h JOIN Street s ON s.id ="
                    + " h.street_id JOIN Town t ON t.id = s.town_id JOIN Region r ON r.id ="
                    + " t.region_id"))
        .containsExactly(house.id + " " + house.street.id + " " + house.street.town.id + " NZ");
    assertThat(house.street.town.region.id).isNotNull();
  }

  @Test
  void plainPersistOfSuchAGraphStillFailsAfterwards() {
    unit.persister().persist(house("NZ"));
    assertThatThrownBy(() -> unit.inTransaction(() -> unit.em().persist(house("AU"))))
        .hasMessageContaining(Provider.isHibernate() ? "transient" : "not marked cascade PERSIST");
    unit.em().clear();
  }

  @Test
  void purgesAcrossEveryKindOfId() {
    House house = unit.given(house("NZ"), house("AU"));
    assertThat(unit.persister().purge(house.street.town.region.country).count(DELETE, Object.class))
        .isEqualTo(5);
    assertThat(unit.rows("SELECT code FROM Country")).containsExactly("AU");
    assertThat(unit.count("House")).isEqualTo(1);
  }

  @Test
  void aNullRequiredLinkIsRefusedByItsPath() {
    House house = house("NZ");
    house.street.town.region = null;
    assertThat(unit.refused(() -> unit.persister().persist(house)))
        .hasMessage(
            "Cannot save the Town at House.street.town: Town.region is required, and is null at"
                + " House.street.town.region. Set it, or let create do so.");
  }

  @Test
  void aMissingAssignedIdIsRefused() {
    assertThat(unit.refused(() -> unit.persister().persist(house(null))))
        .hasMessageContaining("Country.code is an assigned id, and is not set");
  }

  @Test
  void aGeneratedIdWithNoRowIsRefused() {
    House house = house("NZ");
    house.street.id = 404L;
    assertThat(unit.refused(() -> unit.persister().persist(house)))
        .hasMessageContainingAll("House.street", "generated id 404");
  }

  @Test
  void twoNewObjectsWithOneIdAreRefused() {
    assertThat(unit.refused(() -> unit.persister().persistAll(List.of(house("NZ"), house("NZ")))))
        .hasMessageContaining("has the same id");
  }

  @Test
  void anAssignedIdThatHasARowIsAReference() {
    unit.given(house("NZ"));
    unit.persister().persist(house("NZ"));
    assertThat(unit.count("Country")).isEqualTo(1);
    assertThat(unit.count("House")).isEqualTo(2);
  }

  @Test
  void assignedIdsAreCheckedInSetsAndInsertedInBatches() {
    List<Country> countries =
        IntStream.range(0, 1000).mapToObj(i -> house("c" + i).street.town.region.country).toList();
    assertThat(unit.jdbc().record(() -> unit.persister().persistAll(countries)))
        .hasSizeLessThan(15);
    assertThat(unit.count("Country")).isEqualTo(1000);
  }

  @Test
  void batchingEndsWithTheCall() {
    unit.inTransaction(
        () -> {
          unit.persister()
              .persistAll(
                  IntStream.range(0, 20)
                      .mapToObj(i -> house("c" + i).street.town.region.country)
                      .toList());
          IntStream.range(0, 20)
              .forEach(i -> unit.em().persist(house("d" + i).street.town.region.country));
          assertThat(unit.jdbc().record(unit.em()::flush)).hasSize(20);
        });
  }

  @Test
  void aSmallGraphOfGeneratedIdsCostsOnlyItsInserts() {
    Town town = house("NZ").street.town;
    town.region.country = unit.managed(unit.given(town.region.country));
    assertThat(unit.jdbc().record(() -> unit.persister().persist(town)))
        .hasSize(2)
        .allMatch(sql -> sql.startsWith("INSERT"));
  }
}
