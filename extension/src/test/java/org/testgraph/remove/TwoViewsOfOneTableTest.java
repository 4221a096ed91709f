package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** A full and a light entity map one table, so a removal comes to each row twice. */
class TwoViewsOfOneTableTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(TwoViewsOfOneTableTest.class)
          .migrated(
              "CREATE TABLE Court (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Suit (id BIGINT PRIMARY KEY, title VARCHAR(20), court_id BIGINT NOT"
                  + " NULL REFERENCES Court (id))");

  @Entity(name = "Court")
  static class Court {
    @Id Long id;
  }

  @Entity(name = "Suit")
  static class Suit {
    @Id Long id;
    String title;

    @ManyToOne(optional = false)
    Court court;
  }

  @Entity(name = "SuitInBrief")
  @Table(name = "Suit")
  static class SuitInBrief {
    @Id Long id;

    @ManyToOne(optional = false)
    Court court;
  }

  @ParameterizedTest
  @ValueSource(classes = {Suit.class, SuitInBrief.class})
  void aFixtureAndAPurgeDeleteTheRowOnce(Class<?> type) {
    Suit other = unit.persister().create(Suit.class, suit -> suit.id = 900L);
    try (Fixture fixture = unit.persister().fixture()) {
      fixture.create(type);
    }
    assertThat(unit.rows("SELECT id FROM Suit")).containsExactly("900");

    unit.persister().purge(other.court);
    assertThat(unit.count("Suit") + unit.count("Court")).isZero();
  }
}
