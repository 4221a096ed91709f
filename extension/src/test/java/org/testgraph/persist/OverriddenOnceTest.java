package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.AssociationOverride;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** EclipseLink mixes up the columns of an embeddable that is overridden on only one of its uses. */
class OverriddenOnceTest {
  @RegisterExtension static final Unit unit = new Unit(OverriddenOnceTest.class);

  @Entity(name = "City")
  static class City {
    @Id @GeneratedValue Long id;
  }

  @Embeddable
  static class Address {
    @ManyToOne City city;
  }

  @Entity(name = "Person")
  static class Person {
    @Id @GeneratedValue Long id;
    @Embedded Address home = new Address();

    @Embedded
    @AssociationOverride(name = "city", joinColumns = @JoinColumn(name = "work_id"))
    Address work = new Address();
  }

  @Test
  void eachUseGetsItsOwnColumn() {
    Person person = new Person();
    person.home.city = new City();
    person.work.city = new City();
    unit.persister().persist(person);
    assertThat(unit.rows("SELECT city_id, work_id FROM Person"))
        .containsExactly(person.home.city.id + " " + person.work.city.id);
  }
}
