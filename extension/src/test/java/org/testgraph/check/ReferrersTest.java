package org.testgraph.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.get;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.CascadeType;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.MapKeyJoinColumn;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PrePersist;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.Plan;
import org.testgraph.testing.Unit;

class ReferrersTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(ReferrersTest.class)
          .then(
              "ALTER TABLE Visit ADD FOREIGN KEY (personId) REFERENCES Person (id)",
              "ALTER TABLE Visit ADD guide_id BIGINT",
              "ALTER TABLE Visit ADD FOREIGN KEY (guide_id) REFERENCES Person (id)",
              "CREATE TABLE Audit (purchase_id BIGINT, CONSTRAINT audited FOREIGN KEY (purchase_id)"
                  + " REFERENCES Purchase (id))");

  @MappedSuperclass
  abstract static class Base {
    @Id long id;
  }

  @Entity(name = "Person")
  static class Person extends Base {
    @Version int version;
    @ManyToOne Person mentor;

    @ManyToMany
    @JoinTable(
        name = "friends",
        joinColumns = @JoinColumn(name = "one_id"),
        inverseJoinColumns = @JoinColumn(name = "other_id"))
    Set<Person> friends = new HashSet<>();

    @OneToMany
    @JoinColumn(name = "person_id")
    List<Phone> phones = new ArrayList<>();

    @ElementCollection
    @CollectionTable(name = "settings", joinColumns = @JoinColumn(name = "person_id"))
    @MapKeyColumn(name = "name")
    Map<String, String> settings = new HashMap<>();

    @OneToOne(cascade = CascadeType.ALL)
    Profile profile;
  }

  @Entity(name = "Profile")
  static class Profile extends Base {}

  @Entity(name = "Badge")
  static class Badge extends Base {
    @OneToOne(optional = false)
    Profile profile;
  }

  @Entity(name = "Phone")
  static class Phone extends Base {}

  @Entity(name = "Purchase")
  static class Purchase extends Base {
    @ManyToOne(optional = false)
    Person buyer;

    @ManyToOne(optional = false)
    Person seller;
  }

  @Entity(name = "Item")
  @Inheritance(strategy = InheritanceType.JOINED)
  static class Item extends Base {
    @ManyToOne(optional = false)
    Purchase purchase;
  }

  @Entity(name = "Gift")
  static class Gift extends Item {}

  @Entity(name = "Visit")
  static class Visit extends Base {
    Long personId;
  }

  @Embeddable
  static class Vote {
    @ManyToOne
    @JoinColumn(name = "voter_id")
    Person voter;

    int stars;
  }

  @Entity(name = "Poll")
  static class Poll extends Base {
    @ElementCollection
    @CollectionTable(name = "votes", joinColumns = @JoinColumn(name = "poll_id"))
    List<Vote> votes = new ArrayList<>();

    @ElementCollection
    @CollectionTable(name = "remarks", joinColumns = @JoinColumn(name = "poll_id"))
    @MapKeyJoinColumn(name = "person_id")
    Map<Person, String> remarks = new HashMap<>();

    @ManyToMany
    @JoinTable(
        name = "hosts",
        joinColumns = @JoinColumn(name = "poll_id"),
        inverseJoinColumns = @JoinColumn(name = "person_id"))
    @MapKeyColumn(name = "task")
    Map<String, Person> hosts = new HashMap<>();
  }

  /** No row of it can be made up. */
  @Entity(name = "Vault")
  static class Vault extends Base {
    static boolean isLocked;
    @ManyToOne Phone phone;

    @PrePersist
    void check() {
      if (isLocked) {
        throw new GraphException("The vault is locked.");
      }
    }
  }

  @AfterEach
  void unlock() {
    Vault.isLocked = false;
  }

  /** Counts the rows that name the target in {@code table.column}. */
  private static int rows(String key, Base target) {
    return unit.count(key.replace(".", " WHERE ") + " = " + get(target, "id"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachLinkGetsOneRow(boolean detached) {
    Person person = unit.persister().create(Person.class);
    if (detached) {
      unit.em().clear();
    }

    Plan plan = unit.persister().reusing(person).createReferrers(person);

    assertThat(
            List.of(
                "Person.mentor_id",
                "friends.one_id",
                "friends.other_id",
                "Phone.person_id",
                "settings.person_id",
                "Purchase.buyer_id",
                "Purchase.seller_id",
                "Visit.personId",
                "Visit.guide_id",
                "votes.voter_id",
                "remarks.person_id",
                "hosts.person_id"))
        .allSatisfy(key -> assertThat(rows(key, person)).as(key).isEqualTo(1));
    assertThat(unit.count("Purchase WHERE buyer_id = seller_id")).isZero();
    assertThat(unit.count("Visit")).isEqualTo(2);
    assertThat(unit.count("Poll")).isEqualTo(3);
    assertThat(plan.count(Plan.Action.INSERT, Object.class))
        .isEqualTo(
            Stream.of("Person", "Phone", "Purchase", "Item", "Visit", "Poll")
                    .mapToInt(unit::count)
                    .sum()
                - 1);
    assertThat(plan.toString()).contains("INSERT 1 Purchase via Purchase.buyer\n  INSERT ");
  }

  @Test
  void itGoesOnFromTheRowsThatAPurgeDeletesAndFromNoOthers() {
    Person person =
        unit.persister().create(Person.class, each -> set(each, "profile", new Profile()));

    unit.persister().createReferrers(person);

    assertThat(unit.rows("SELECT COUNT(*) FROM Item GROUP BY purchase_id"))
        .containsExactly("2", "2");
    assertThat(unit.count("Gift")).isEqualTo(2);
    assertThat(rows("Badge.profile_id", (Profile) get(person, "profile"))).isEqualTo(1);
    assertThat(unit.count("Vault")).isZero();
    assertThat(unit.persister().preview().purge(person).count(Plan.Action.DELETE, Object.class))
        .isEqualTo(9);
  }

  @Test
  void aTableThatNoEntityMapsIsABlocker() {
    Plan plan = unit.persister().createReferrers(unit.persister().create(Person.class));

    assertThat(plan.blockers())
        .singleElement()
        .satisfies(
            blocker -> {
              assertThat(blocker.via()).isEqualToIgnoringCase("Audit.audited");
              assertThat(blocker.reason()).contains("no row was made there");
            });
  }

  @Test
  void aOneToOneThatIsTakenKeepsItsRow() {
    Badge badge = unit.persister().create(Badge.class);

    unit.persister().createReferrers(get(badge, "profile"));

    assertThat(unit.count("Badge")).isEqualTo(1);
    assertThat(unit.count("Person WHERE profile_id IS NOT NULL")).isEqualTo(1);
  }

  @Test
  void aRowThatCannotBeMadeIsRefusedUntilItsLinkIsIgnored() {
    Phone phone = unit.persister().create(Phone.class);
    Vault.isLocked = true;

    assertThat(unit.refused(() -> unit.persister().createReferrers(phone)))
        .hasMessageContainingAll("locked", "ignoring");

    assertThat(unit.persister().ignoring(Vault.class, "phone").createReferrers(phone).steps())
        .isEmpty();
  }

  @Test
  void anEntityWithNoRowIsRefused() {
    assertThat(unit.refused(() -> unit.persister().createReferrers(new Person())))
        .hasMessageContaining("it has no row");
  }

  @Test
  void aFixtureTakesTheReferrersOutAgain() {
    try (Fixture fixture = unit.persister().fixture()) {
      fixture.createReferrers(fixture.create(Person.class));
      assertThat(unit.count("Item")).isPositive();
    }
    assertThat(unit.database().dump().values()).allSatisfy(rows -> assertThat(rows).isEmpty());
  }
}
