package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import org.hibernate.annotations.JavaType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Unit;

/** An id of a plain class, whose own Hibernate type changes it on the way to its column. */
class OwnIdTypesTest {
  @RegisterExtension static final Unit unit = new Unit(OwnIdTypesTest.class);

  @Entity(name = "Country")
  static class Country {
    @Id
    @JavaType(OwnTypes.UpperCase.class)
    String code;
  }

  @Entity(name = "City")
  static class City {
    @Id long id;
    @ManyToOne Country country;
  }

  private static Country country() {
    Country country = new Country();
    set(country, "code", "fr");
    return country;
  }

  private static City city(long id, Country country) {
    City city = new City();
    set(city, "id", id);
    set(city, "country", country);
    return city;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itsRowIsRemoved(boolean managed) {
    Country country = country();
    unit.persister().persist(city(1, country));
    if (!managed) {
      unit.em().clear();
    }

    unit.persister().remove(country);

    assertThat(unit.count("Country")).isZero();
    assertThat(unit.rows("SELECT id, country_code FROM City")).containsExactly("1 null");
  }

  @Test
  void itsRowIsReferredToAndNotInsertedAgain() {
    unit.sql("INSERT INTO Country (code) VALUES ('FR')");

    unit.persister().persist(city(1, country()));

    assertThat(unit.rows("SELECT country_code FROM City")).containsExactly("FR");
  }
}
