package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** An ignored association is neither followed nor changed. */
class IgnoringTest {
  @RegisterExtension static final Unit unit = new Unit(IgnoringTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Club")
  static class Club extends Base {
    @OneToMany(mappedBy = "club", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Player> players = new ArrayList<>();

    @ManyToMany(cascade = CascadeType.ALL)
    List<Sponsor> sponsors = new ArrayList<>();

    @OneToOne(cascade = CascadeType.ALL, orphanRemoval = true)
    Ground ground;

    @OneToMany(mappedBy = "club")
    @OrderColumn(name = "pos")
    List<Cup> cups = new ArrayList<>();

    @Embedded Office office;

    @Column(name = "patron_id")
    Long patronId;

    @ManyToOne
    @JoinColumn(name = "patron_id", insertable = false, updatable = false)
    Sponsor patron;

    @ElementCollection List<Loan> loans = new ArrayList<>();
  }

  @Embeddable
  static class Office {
    String street;
    @ManyToOne Sponsor landlord;
  }

  @Embeddable
  static class Loan {
    @ManyToOne Sponsor lender;
  }

  @Entity(name = "Player")
  static class Player extends Base {
    @ManyToOne(cascade = CascadeType.PERSIST)
    Club club;
  }

  @Entity(name = "Cup")
  static class Cup extends Base {
    @ManyToOne(optional = false)
    Club club;
  }

  @Entity(name = "Sponsor")
  static class Sponsor extends Base {}

  @Entity(name = "Deal")
  static class Deal extends Base {
    @Column(name = "sponsor_id")
    Long sponsorId;

    @ManyToOne(cascade = CascadeType.ALL)
    @JoinColumn(name = "sponsor_id", insertable = false, updatable = false)
    Sponsor sponsor;
  }

  @Entity(name = "Ground")
  static class Ground extends Base {}

  private static EntityPersister ignoring(Class<?> type, String attribute) {
    return unit.persister().ignoring(type, attribute);
  }

  private static Club clubWith(Player... players) {
    Club club = new Club();
    for (Player player : players) {
      player.club = club;
      club.players.add(player);
    }
    return club;
  }

  @Test
  void newObjectsBehindItAreTakenOutKeepTheirOwnSideAndCanBeSavedLater() {
    Player player = new Player();
    Club club = clubWith(player);
    club.sponsors.add(new Sponsor());
    club.ground = new Ground();
    EntityPersister persister =
        ignoring(Club.class, "players")
            .ignoring(Club.class, "sponsors")
            .ignoring(Club.class, "ground");

    assertThat(persister.preview().persist(club).toString()).doesNotContain("Player");
    assertThat(club.players).hasSize(1);
    persister.persist(club);

    assertThat(List.of("Player", "Sponsor", "Ground")).allMatch(table -> unit.count(table) == 0);
    assertThat(club.players).isEmpty();
    assertThat(club.ground).isNull();
    assertThat(player.club).isSameAs(club);
    unit.persister().persist(player);
    assertThat(unit.rows("SELECT club_id FROM Player")).containsExactly(club.id.toString());
  }

  @Test
  void aNewObjectThatAnotherWayLeadsToIsSavedAndStays() {
    Club club = new Club();
    club.office = new Office();
    club.office.landlord = new Sponsor();
    club.sponsors.addAll(List.of(club.office.landlord, new Sponsor()));

    ignoring(Club.class, "sponsors").persist(club);

    assertThat(club.sponsors).containsExactly(club.office.landlord);
    assertThat(unit.count("Sponsor")).isEqualTo(1);
    assertThat(unit.count("Club_Sponsor")).isEqualTo(1);
  }

  @Test
  void aSavedTargetKeepsItsLinkAndIsNotSavedAgain() {
    Club club = unit.given(new Club());
    Player player = new Player();
    player.club = club;
    club.players.add(new Player());

    ignoring(Player.class, "club").persist(player);

    assertThat(unit.rows("SELECT club_id FROM Player")).containsExactly(club.id.toString());
    assertThat(unit.count("Club")).isEqualTo(1);
  }

  @Test
  void aStoredLinkOutlivesANewObjectThatWasPutInItsPlace() {
    Club given = new Club();
    given.ground = new Ground();
    Club club = unit.managed(unit.given(given));
    club.ground = new Ground();

    ignoring(Club.class, "ground").persist(club);

    assertThat(unit.rows("SELECT g.id FROM Ground g, Club c WHERE c.ground_id = g.id"))
        .containsExactly(given.ground.id.toString());
    assertThat(unit.count("Ground")).isEqualTo(1);
  }

  @Test
  void neitherSideIsMadeToAgreeWithTheOtherAndNoCacheKeepsThat() {
    Player joining = new Player();
    joining.club = new Club();
    Club listing = new Club();
    listing.players.add(new Player());

    ignoring(Club.class, "players").persist(joining);
    ignoring(Player.class, "club").persist(listing);

    assertThat(joining.club.players).isEmpty();
    assertThat(unit.rows("SELECT club_id FROM Player"))
        .containsExactlyInAnyOrder(joining.club.id.toString(), "null");
    unit.em().clear();
  }

  @Test
  void aRefusalPutsBackWhatWasTakenOut() {
    Cup cup = new Cup();
    Club club = new Club();
    cup.club = club;

    assertThat(unit.refused(() -> ignoring(Cup.class, "club").persist(cup)))
        .hasMessageContaining("Cup.club is required, but is ignored");
    assertThat(unit.refused(() -> ignoring(Club.class, "cups").persist(cup)))
        .hasMessageContaining("stores the position");
    assertThat(cup.club).isSameAs(club);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void mergeKeepsTheMembersWhicheverSideIsIgnored(boolean inverse) {
    Club club = unit.given(clubWith(new Player(), new Player()));
    Club copy = new Club();
    copy.id = club.id;
    copy.name = "renamed";

    (inverse ? ignoring(Club.class, "players") : ignoring(Player.class, "club")).merge(copy);

    assertThat(unit.rows("SELECT c.name FROM Player p JOIN Club c ON c.id = p.club_id"))
        .containsExactly("renamed", "renamed");
  }

  @Test
  void mergeCopiesNothingFromBehindIt() {
    Club copy = unit.detached(unit.given(clubWith(new Player())), "players");
    copy.players.get(0).name = "edited";
    copy.players.add(new Player());

    ignoring(Club.class, "players").merge(copy);

    assertThat(unit.rows("SELECT name FROM Player")).containsExactly("null");
  }

  @Test
  void mergeKeepsEveryKindOfStoredLink() {
    Club club = new Club();
    club.sponsors.add(new Sponsor());
    club.ground = new Ground();
    club.office = new Office();
    club.office.landlord = new Sponsor();
    club.patron = new Sponsor();
    Club copy = new Club();
    copy.id = unit.given(club).id;
    copy.ground = new Ground();
    Map<String, List<String>> before = unit.database().dump();

    ignoring(Club.class, "sponsors")
        .ignoring(Club.class, "ground")
        .ignoring(Club.class, "office.landlord")
        .ignoring(Club.class, "patron")
        .merge(copy);

    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFixtureSparesAnOlderTargetWhetherAnObjectOrItsIdNamesIt(boolean byId) {
    Sponsor older = unit.given(new Sponsor());
    Deal deal = new Deal();
    deal.sponsorId = byId ? older.id : null;
    deal.sponsor = byId ? null : older;

    try (Fixture fixture = ignoring(Deal.class, "sponsor").fixture()) {
      fixture.persist(deal);
      unit.em().clear();
    }

    assertThat(List.of("Deal", "Sponsor")).extracting(unit::count).containsExactly(0, 1);
  }

  @Test
  void removeStillFollowsIt() {
    ignoring(Club.class, "players").remove(unit.given(clubWith(new Player())));

    assertThat(unit.count("Player")).isZero();
  }

  @Test
  void aNameThatIsNoAssociationOfTheEntityIsRejected() {
    assertThatThrownBy(() -> ignoring(Club.class, "name"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("has no association 'name'", "players");
    assertThatThrownBy(() -> ignoring(Club.class, "loans.lender"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("each element");
  }
}
