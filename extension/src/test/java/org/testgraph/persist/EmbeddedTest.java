package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.UNLINK;

import jakarta.persistence.AssociationOverride;
import jakarta.persistence.AttributeOverride;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Unit;

class EmbeddedTest {
  @RegisterExtension static final Unit unit = new Unit(EmbeddedTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "City")
  static class City extends Base {
    @OneToMany(mappedBy = "contact.address.city")
    List<Firm> firms = new ArrayList<>();
  }

  @Embeddable
  static class Address {
    String street;
    @ManyToOne City city;
  }

  @Embeddable
  static class Contact {
    @Embedded Address address;

    @ManyToMany
    @JoinTable(name = "Firm_Market")
    List<City> markets = new ArrayList<>();
  }

  @Entity(name = "Firm")
  static class Firm extends Base {
    @Embedded Contact contact;
  }

  @Entity(name = "Person")
  static class Person extends Base {
    @Embedded
    @AttributeOverride(name = "street", column = @Column(name = "home_street"))
    @AssociationOverride(name = "city", joinColumns = @JoinColumn(name = "home_id"))
    Address home;

    @Embedded
    @AttributeOverride(name = "street", column = @Column(name = "work_street"))
    @AssociationOverride(name = "city", joinColumns = @JoinColumn(name = "work_id"))
    Address work;

    @ManyToOne City birthplace;
    @ManyToOne City holiday;
  }

  @Entity(name = "Tour")
  static class Tour extends Base {
    @Version int version;
    @ElementCollection @OrderColumn List<Address> stops = new ArrayList<>();
    @ElementCollection Set<String> tags = new HashSet<>();
  }

  @Entity(name = "Guide")
  static class Guide extends Base {
    @ElementCollection List<Booking> bookings = new ArrayList<>();
  }

  @Embeddable
  static class Booking {
    int seats;

    @ManyToOne
    @JoinColumn(nullable = false)
    Coach coach;
  }

  @Entity(name = "Coach")
  static class Coach extends Base {
    @ManyToOne(optional = false)
    @JoinColumn(nullable = false)
    Guide guide;
  }

  private static City city(String name) {
    City city = new City();
    city.name = name;
    return city;
  }

  private static Address in(City city) {
    Address address = new Address();
    address.street = "to " + city.name;
    address.city = city;
    return address;
  }

  private static Tour tour(City... cities) {
    Tour tour = new Tour();
    Stream.of(cities).forEach(city -> tour.stops.add(in(city)));
    tour.tags.add("scenic");
    return tour;
  }

  private static final String STOPS =
      "SELECT s.stops_order, c.name FROM Tour_stops s LEFT JOIN City c ON c.id = s.city_id ORDER BY"
          + " 1";

  @Test
  void homeAndWorkEachGetTheirOwnColumn() {
    Person person = new Person();
    person.home = in(city("Oslo"));
    person.work = in(unit.given(city("Rome")));
    person.birthplace = city("Bern");
    person.holiday = city("Nice");
    unit.persister().persist(person);
    assertThat(unit.rows("SELECT home_id, work_id, birthplace_id, holiday_id FROM Person"))
        .containsExactly(
            person.home.city.id
                + " "
                + person.work.city.id
                + " "
                + person.birthplace.id
                + " "
                + person.holiday.id);
    unit.persister().remove(person.work.city);
    assertThat(unit.rows("SELECT home_id, work_id FROM Person"))
        .containsExactly(person.home.city.id + " null");
  }

  @Test
  void aNestedEmbeddableIsMadeWhenOnlyTheInverseSideWasSet() {
    City oslo = city("Oslo");
    oslo.firms.add(new Firm());
    unit.persister().persist(oslo);
    assertThat(unit.rows("SELECT city_id FROM Firm")).containsExactly("" + oslo.id);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void referencesInNestedEmbeddablesAreSavedAndUnlinked(boolean managed) {
    Firm firm = new Firm();
    firm.contact = new Contact();
    City oslo = city("Oslo");
    firm.contact.address = in(oslo);
    firm.contact.markets.addAll(List.of(oslo, city("Rome")));
    unit.given(firm);
    assertThat(unit.count("Firm_Market")).isEqualTo(2);
    if (managed) {
      unit.managed(firm);
    }
    unit.persister().remove(oslo);
    assertThat(unit.rows("SELECT street, city_id FROM Firm")).containsExactly("to Oslo null");
    assertThat(unit.count("Firm_Market")).isEqualTo(1);
    unit.persister().remove(firm);
    assertThat(unit.count("Firm_Market")).isEqualTo(0);
  }

  @Test
  void mergeChangesAJoinTableInAnEmbeddable() {
    Firm firm = new Firm();
    firm.contact = new Contact();
    firm.contact.markets.add(city("Oslo"));
    unit.given(firm).contact.markets.set(0, city("Rome"));
    unit.persister().merge(firm);
    assertThat(unit.rows("SELECT markets_id FROM Firm_Market"))
        .containsExactly("" + firm.contact.markets.get(0).id);
  }

  @Test
  void aCollectionInAnEmbeddableOfAnObjectJustSavedLosesARemovedMember() {
    Firm firm = new Firm();
    firm.contact = new Contact();
    firm.contact.markets.addAll(List.of(city("Oslo"), city("Rome")));
    unit.persister().persist(firm);
    unit.persister().remove(firm.contact.markets.get(0));
    assertThat(firm.contact.markets).extracting("name").containsExactly("Rome");
  }

  @Test
  void elementsAreSavedInOrder() {
    unit.persister().persist(tour(city("Oslo"), unit.given(city("Rome")), city("Bern")));
    assertThat(unit.rows(STOPS)).containsExactly("0 Oslo", "1 Rome", "2 Bern");
  }

  @Test
  void anElementGoesWithWhatItRefersToAndLeavesNoGap() {
    City rome = city("Rome");
    unit.given(tour(city("Oslo"), rome, city("Bern")));
    assertThat(unit.persister().remove(rome).count(UNLINK, Tour.class)).isEqualTo(1);
    assertThat(unit.rows(STOPS)).containsExactly("0 Oslo", "1 Bern");
    assertThat(unit.rows("SELECT $version FROM Tour")).containsExactly("2");
  }

  @Test
  void aRuleCanKeepTheElement() {
    City rome = city("Rome");
    unit.given(tour(rome, city("Bern")));
    unit.persister().onRemove(Tour.class, "stops.city", RemoveAction.SET_NULL).remove(rome);
    assertThat(unit.rows(STOPS)).containsExactly("0 null", "1 Bern");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void elementsGoWithTheirOwner(boolean managed) {
    Tour tour = unit.given(tour(city("Oslo")));
    unit.persister().remove(managed ? unit.managed(tour) : tour);
    assertThat(unit.count("Tour_stops")).isEqualTo(0);
    assertThat(unit.count("Tour_tags")).isEqualTo(0);
    assertThat(unit.count("City")).isEqualTo(1);
  }

  @Test
  void aCycleThroughAnElementIsSavedAndPurged() {
    Guide guide = new Guide();
    guide.bookings.add(new Booking());
    guide.bookings.get(0).coach = new Coach();
    guide.bookings.get(0).coach.guide = guide;
    unit.persister().persist(guide);
    assertThat(
            unit.rows("SELECT c.guide_id FROM Guide_bookings b JOIN Coach c ON c.id = b.coach_id"))
        .containsExactly("" + guide.id);
    unit.persister().purge(guide);
    assertThat(unit.count("Coach")).isEqualTo(0);
  }

  @Test
  void aNullRequiredReferenceInAnElementIsRefusedOrCreated() {
    Guide guide = new Guide();
    guide.bookings.add(new Booking());
    assertThat(unit.refused(() -> unit.persister().persist(guide)))
        .hasMessageContaining("Guide.bookings.coach is required");
    unit.persister().create(Guide.class, made -> made.bookings.add(new Booking()));
    assertThat(unit.count("Coach")).isEqualTo(1);
  }

  @Test
  void mergeCopiesElementsAndEmbeddables() {
    Tour copy = unit.detached(unit.given(tour(city("Oslo"), city("Rome"))), "stops", "tags");
    assertThat(unit.jdbc().record(() -> unit.persister().merge(copy)))
        .allMatch(sql -> sql.startsWith("SELECT"));
    copy.stops.remove(0);
    copy.stops.add(in(city("Bern")));
    copy.tags.add("long");
    unit.persister().merge(copy);
    assertThat(unit.rows(STOPS)).containsExactly("0 Rome", "1 Bern");
    assertThat(unit.count("Tour_tags")).isEqualTo(2);
    Person person = new Person();
    person.home = in(city("Nice"));
    Person edited = unit.detached(unit.given(person));
    edited.work = edited.home;
    edited.home = null;
    unit.persister().merge(edited);
    assertThat(unit.rows("SELECT home_street, home_id, work_street, work_id FROM Person"))
        .containsExactly("null null to Nice " + person.home.city.id);
  }
}
