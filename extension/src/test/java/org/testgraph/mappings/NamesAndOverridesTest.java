package org.testgraph.mappings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.UNLINK;

import jakarta.persistence.AssociationOverride;
import jakarta.persistence.Basic;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ConstraintMode;
import jakarta.persistence.DiscriminatorColumn;
import jakarta.persistence.DiscriminatorType;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/** Quoted names, overridden and shared columns, and keys that are not the id. */
class NamesAndOverridesTest {
  @RegisterExtension static final Unit unit = new Unit(NamesAndOverridesTest.class);

  @Entity(name = "Crew")
  @Table(name = "\"Group\"")
  static class Crew {
    @Id
    @GeneratedValue
    @Column(name = "\"Key\"")
    Long id;

    @Column(unique = true, nullable = false, length = 8)
    String code = "c" + System.identityHashCode(this) % 1_000_000;

    @ManyToMany
    @JoinTable(
        name = "Allies",
        joinColumns = @JoinColumn(name = "a", referencedColumnName = "code"),
        inverseJoinColumns = @JoinColumn(name = "b", referencedColumnName = "code"))
    List<Crew> allies = new ArrayList<>();
  }

  @MappedSuperclass
  abstract static class Owned {
    @Id @GeneratedValue Long id;
    @Version short version;

    @ManyToOne
    @JoinColumn(name = "crew")
    Crew crew;
  }

  @Entity(name = "Boat")
  @AssociationOverride(name = "crew", joinColumns = @JoinColumn(name = "\"Order\""))
  static class Boat extends Owned {}

  @Entity(name = "Oar")
  static class Oar extends Owned {}

  @Entity(name = "Sticker")
  @Inheritance
  @DiscriminatorColumn(discriminatorType = DiscriminatorType.INTEGER)
  abstract static class Sticker {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "BoatSticker")
  @DiscriminatorValue("1")
  static class BoatSticker extends Sticker {
    @ManyToOne
    @JoinColumn(name = "thing", foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
    Boat boat;
  }

  @Entity(name = "SecondSticker")
  @DiscriminatorValue("2")
  static class SecondSticker extends Sticker {
    @ManyToOne(optional = false)
    @JoinColumn(name = "thing", foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
    Boat boat;
  }

  @Embeddable
  static class Seat {
    @ManyToOne Oar oar;
    int side;

    @Override
    public boolean equals(Object other) {
      return other instanceof Seat seat && oar == seat.oar && side == seat.side;
    }

    @Override
    public int hashCode() {
      return side;
    }
  }

  @Embeddable
  static class Log {
    @ElementCollection
    @CollectionTable(name = "Entries")
    List<String> entries = new ArrayList<>();
  }

  @Entity(name = "Race")
  static class Race {
    @Id @GeneratedValue Long id;

    @ElementCollection
    @CollectionTable(name = "Seats")
    Map<Seat, String> rowers = new HashMap<>();

    @Embedded Log log = new Log();

    @OneToMany
    @JoinColumn(name = "final_id")
    List<Race> heats = new ArrayList<>();

    @Lob
    @Basic(fetch = FetchType.LAZY)
    String report;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void quotedOverriddenAndNaturalColumnsAreFollowed(boolean managed) {
    Boat boat = new Boat();
    Oar oar = new Oar();
    boat.crew = new Crew();
    oar.crew = boat.crew;
    boat.crew.allies.add(new Crew());
    boat.crew.allies.get(0).allies.add(boat.crew);
    if (managed) {
      unit.persister().persistAll(List.of(boat, oar));
    } else {
      unit.given(boat, oar);
    }
    assertThat(unit.persister().remove(boat.crew).count(UNLINK, Object.class)).isEqualTo(3);
    assertThat(unit.rows("SELECT b.\"Order\", b.$version, o.crew FROM Boat b, Oar o"))
        .containsExactly("null 2 null");
    assertThat(unit.count("Allies")).isEqualTo(0);
  }

  @Test
  void aRuleMayNameAMappedSuperclass() {
    Oar oar = new Oar();
    oar.crew = new Crew();
    unit.persister()
        .onRemove(Owned.class, "crew", RemoveAction.CASCADE)
        .remove(unit.given(oar).crew);
    assertThat(unit.count("Oar")).isEqualTo(0);
  }

  @Test
  void subclassesThatShareAColumnEachFollowTheirOwnRule() {
    BoatSticker optional = new BoatSticker();
    SecondSticker required = new SecondSticker();
    optional.boat = new Boat();
    required.boat = optional.boat;
    unit.given(optional, required);
    unit.persister().purge(optional.boat);
    assertThat(unit.rows("SELECT id, thing FROM Sticker")).containsExactly(optional.id + " null");
  }

  @Test
  void aReferenceInAnEmbeddableMapKeyIsSavedAndGoesWithItsEntry() {
    Race race = new Race();
    List<Seat> seats = List.of(new Seat(), new Seat());
    for (Seat seat : seats) {
      seat.side = race.rowers.size();
      seat.oar = new Oar();
      race.rowers.put(seat, "rower");
    }
    unit.given(race);
    unit.persister().remove(seats.get(0).oar);
    assertThat(unit.rows("SELECT oar_id FROM Seats")).containsExactly("" + seats.get(1).oar.id);
  }

  @Test
  void elementsInAnEmbeddableAndALazyBasicAreMergedAndRemoved() {
    Race race = new Race();
    race.log.entries.add("start");
    race.report = "long";
    race.heats.add(new Race());
    race.heats.get(0).heats.add(new Race());
    Race copy =
        Provider.isHibernate()
            ? unit.detached(unit.given(race), "log.entries")
            : unit.detached(unit.given(race));
    copy.log.entries.add("finish");
    unit.persister().merge(copy);
    assertThat(unit.rows("SELECT entries FROM Entries ORDER BY 1"))
        .containsExactly("finish", "start");
    String report =
        Provider.isHibernate() && Engine.is(Engine.POSTGRES)
            ? "convert_from(lo_get(report::oid), 'UTF8')"
            : "report";
    assertThat(unit.rows("SELECT " + report + " FROM Race WHERE final_id IS NULL"))
        .containsExactly("long");
    unit.persister().remove(race.heats.get(0));
    assertThat(unit.rows("SELECT final_id FROM Race")).containsExactly("null", "null");
    unit.persister().purgeAll(Race.class);
    assertThat(unit.count("Entries")).isEqualTo(0);
  }
}
