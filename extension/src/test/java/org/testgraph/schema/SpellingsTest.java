package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.testgraph.Plan.Action.DELETE;
import static org.testgraph.Plan.Action.UNLINK;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToOne;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Plan;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** Keys that the database takes for one, although Java does not. */
class SpellingsTest {
  private static final String KEY =
      switch (Engine.current()) {
        case DERBY -> "VARCHAR(9)";
        case H2 -> "VARCHAR_IGNORECASE(9)";
        case MARIADB, MYSQL -> "VARCHAR(9) COLLATE utf8mb4_general_ci";
        case POSTGRES -> "VARCHAR(9) COLLATE loose";
      };

  /** Another spelling of the id {@code Zoe}. */
  private static final String OTHER =
      switch (Engine.current()) {
        case DERBY -> "Zoe ";
        case H2 -> "zOE";
        case MARIADB, MYSQL, POSTGRES -> "zo\u00eb";
      };

  @RegisterExtension
  static final Unit unit =
      new Unit(SpellingsTest.class)
          .then(
              Engine.is(Engine.POSTGRES)
                  ? new String[] {
                    "CREATE COLLATION loose (provider = icu, locale = '@colStrength=primary',"
                        + " deterministic = false)"
                  }
                  : new String[0])
          .migrated(
              "CREATE TABLE Land (id " + KEY + " PRIMARY KEY, motto VARCHAR(9))",
              "CREATE TABLE Town (id BIGINT PRIMARY KEY, land_id "
                  + KEY
                  + ", FOREIGN KEY (land_id) REFERENCES Land (id))",
              "CREATE TABLE Crown (id BIGINT PRIMARY KEY, land_id "
                  + KEY
                  + ", FOREIGN KEY (land_id) REFERENCES Land (id))",
              "CREATE TABLE Flag (id BIGINT PRIMARY KEY, landId "
                  + KEY
                  + ", FOREIGN KEY (landId) REFERENCES Land (id))",
              "CREATE TABLE Land_Land (Land_id "
                  + KEY
                  + ", friends_id "
                  + KEY
                  + ", FOREIGN KEY (Land_id) REFERENCES Land (id), FOREIGN KEY (friends_id)"
                  + " REFERENCES Land (id))");

  @Entity(name = "Land")
  static class Land {
    @Id String id;
    String motto;
    @ManyToMany List<Land> friends = new ArrayList<>();
  }

  @Entity(name = "Town")
  static class Town {
    @Id Long id;
    @ManyToOne Land land;
  }

  @Entity(name = "Crown")
  static class Crown {
    @Id Long id;

    @OneToOne(cascade = CascadeType.REMOVE)
    Land land;
  }

  @Entity(name = "Flag")
  static class Flag {
    @Id Long id;
    String landId;
  }

  private static Land land(String id) {
    Land land = new Land();
    land.id = id;
    return land;
  }

  private static Town town(long id, String land) {
    Town town = new Town();
    town.id = id;
    town.land = land(land);
    return town;
  }

  @BeforeEach
  void lands() {
    unit.given(land("Zoe"), land("Ann"), land("Bea"));
  }

  @Test
  void anIdInAnotherSpellingIsAReference() {
    unit.persister()
        .persistAll(List.of(town(1, OTHER), town(2, "Zoe"), town(3, "New"), town(4, "Ann")));
    assertThat(unit.rows("SELECT land_id FROM Town ORDER BY id"))
        .containsExactly("Zoe", "Zoe", "New", "Ann");
    assertThat(unit.count("Land")).isEqualTo(4);
  }

  @Test
  void andIsMergedIntoItsRow() {
    Land land = land(OTHER);
    land.motto = "new";
    unit.persister().merge(land);
    assertThat(unit.rows("SELECT id FROM Land WHERE motto = 'new'")).containsExactly("Zoe");
  }

  @Test
  void aPlainKeyInAnotherSpellingNamesItsRow() {
    unit.persister().create(Flag.class, flag -> flag.landId = OTHER);
    unit.persister().remove(land("Zoe"));
    assertThat(unit.rows("SELECT landId FROM Flag")).containsExactly("null");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void linksAreFollowedFromEitherEnd(boolean managed) {
    unit.sql(
        "INSERT INTO Town VALUES (1, '%s'), (2, 'Bea')".formatted(OTHER),
        "INSERT INTO Crown VALUES (1, '%s'), (2, 'Ann')".formatted(OTHER),
        "INSERT INTO Land_Land VALUES ('%s', 'Ann'), ('Bea', '%<s'), ('Bea', 'Bea')"
            .formatted(OTHER));
    unit.evictAll();
    unit.warmCache();
    List<Crown> crowns = List.of(new Crown(), new Crown());
    crowns.get(0).id = 1L;
    crowns.get(1).id = 2L;
    if (managed) {
      unit.em().find(Town.class, 1L);
      crowns.forEach(unit::managed);
    }
    Plan plan = unit.persister().removeAll(crowns);
    assertThat(plan.count(DELETE, Land.class)).isEqualTo(2);
    assertThat(unit.rows("SELECT land_id FROM Town ORDER BY id")).containsExactly("null", "Bea");
    assertThat(unit.rows("SELECT * FROM Land_Land")).containsExactly("Bea Bea");
  }

  @Test
  void spellingsThatTheDatabaseTellsApartStayApart() {
    assumeTrue(Engine.is(Engine.DERBY), "only Derby minds case while it ignores blanks");
    unit.given(land("zoe"));
    unit.sql("INSERT INTO Town VALUES (1, 'Zoe '), (2, 'zoe ')");
    Plan plan = unit.persister().removeAll(List.of(land("zoe"), land("Ann")));
    assertThat(plan.count(UNLINK, Town.class)).isEqualTo(1);
    assertThat(unit.rows("SELECT land_id FROM Town ORDER BY id")).containsExactly("Zoe ", "null");
  }
}
