package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.LocalDateTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.testgraph.testing.Unit;

/** Plain SQL would send such an id in the JVM's zone, and so name another row. */
class ZonedIdsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(ZonedIdsTest.class).with("hibernate.jdbc.time_zone", "Asia/Tokyo");

  @Entity(name = "Reading")
  static class Reading {
    @Id LocalDateTime taken;
  }

  @Entity(name = "Meter")
  static class Meter {
    @Id long id;
  }

  enum Form {
    MANAGED,
    DETACHED,
    PROXY
  }

  @ParameterizedTest
  @EnumSource
  void removingItsRowIsRefused(Form form) {
    LocalDateTime noon = LocalDateTime.of(2020, 1, 1, 12, 0);
    Reading reading = new Reading();
    set(reading, "taken", noon);
    unit.inTransaction(() -> unit.em().persist(reading));
    unit.skipJudging();
    if (form != Form.MANAGED) {
      unit.em().clear();
    }
    Reading given = form == Form.PROXY ? unit.em().getReference(Reading.class, noon) : reading;

    assertThat(unit.refused(() -> unit.persister().remove(given)))
        .hasMessageContaining("sends with a time zone");
    assertThat(unit.refused(() -> unit.persister().purgeAll(Reading.class)))
        .hasMessageContaining("sends with a time zone");
  }

  @Test
  void anotherEntityIsRemovedBesideIt() {
    Reading reading = new Reading();
    set(reading, "taken", LocalDateTime.of(2020, 1, 1, 12, 0));
    unit.inTransaction(() -> unit.em().persist(reading));
    unit.sql("INSERT INTO Meter (id) VALUES (1)");
    unit.skipJudging();

    unit.persister().remove(unit.em().find(Meter.class, 1L));

    assertThat(unit.count("Meter")).isZero();
    assertThat(unit.count("Reading")).isOne();
  }
}
