package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.testing.Attributes.get;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.SecondaryTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hibernate.Session;
import org.hibernate.annotations.Filter;
import org.hibernate.annotations.FilterDef;
import org.hibernate.annotations.SQLJoinTableRestriction;
import org.hibernate.annotations.SQLRestriction;
import org.hibernate.annotations.TenantId;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.HibernatePreRemoveHook;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.Unit;

/** In each table, the row 1 is visible and the row 2 is hidden. */
class HiddenRowsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(HiddenRowsTest.class)
          .with("hibernate.tenant_identifier_resolver", Current.class.getName());

  public static class Current implements CurrentTenantIdentifierResolver<String> {
    static String tenant = "us";

    @Override
    public String resolveCurrentTenantIdentifier() {
      return tenant;
    }

    @Override
    public boolean validateExistingCurrentSessions() {
      return false;
    }
  }

  @MappedSuperclass
  abstract static class Base {
    @Id long id;
  }

  @MappedSuperclass
  abstract static class Member extends Base {
    @ManyToOne Club club;
  }

  @Entity
  static class Club extends Base {
    @ManyToMany List<Restricted> guests = new ArrayList<>();

    @ManyToMany
    @JoinTable(name = "Friends")
    Set<Restricted> friends = new HashSet<>();

    @ManyToMany
    @JoinTable(name = "Locals")
    List<Tenanted> locals = new ArrayList<>();

    @ManyToMany
    @JoinTable(name = "Invited")
    @SQLJoinTableRestriction("1 = 1")
    List<Restricted> invited = new ArrayList<>();
  }

  @Embeddable
  static class Signature {
    @ManyToOne Restricted signer;
    @ManyToOne Club witness;
  }

  @Entity
  static class Deed extends Base {
    @ElementCollection List<Signature> signatures = new ArrayList<>();
  }

  @Entity
  @SecondaryTable(name = "Extra")
  static class Parcel extends Base {
    @ManyToOne
    @JoinColumn(table = "Extra")
    Restricted sender;

    @ManyToOne
    @JoinColumn(table = "Extra")
    Club club;
  }

  /** Its callback takes it through Hibernate, which loads a link to a hidden row as null. */
  @Entity
  static class Letter extends Member {
    @ManyToOne Restricted reader;
    @ManyToOne Restricted sender;

    @PreUpdate
    void updated() {}
  }

  @Entity
  @EntityListeners(HibernatePreRemoveHook.class)
  @SQLRestriction("tenancy = 'us'")
  static class Restricted extends Member {
    String tenancy = "us";
  }

  @Entity
  @FilterDef(name = "ours", defaultCondition = "tenancy = 'us'")
  @Filter(name = "ours")
  static class Filtered extends Member {
    String tenancy = "us";
  }

  @Entity
  static class Tenanted extends Member {
    @TenantId String tenancy;
  }

  @BeforeEach
  void rows() {
    Current.tenant = "us";
    unit.sql("INSERT INTO Club (id) VALUES (1), (2)");
    unit.em().unwrap(Session.class).enableFilter("ours");
  }

  private static void members(Class<?> type, int clubOfHidden) {
    unit.sql(
        "INSERT INTO %s (id, tenancy, club_id) VALUES (1, 'us', 1), (2, 'them', %d)"
            .formatted(type.getSimpleName(), clubOfHidden));
  }

  private static Object withId(Class<?> type, long id) throws ReflectiveOperationException {
    Object entity = type.getDeclaredConstructor().newInstance();
    set(entity, "id", id);
    return entity;
  }

  @ParameterizedTest
  @ValueSource(classes = {Restricted.class, Filtered.class, Tenanted.class})
  void aHiddenReferrerBlocksWithNoId(Class<?> type) throws Exception {
    members(type, 1);
    assertThat(unit.blocked(withId(Club.class, 1), true))
        .singleElement()
        .satisfies(
            blocker -> {
              assertThat(blocker.entityType()).isEqualTo(type);
              assertThat(blocker.toString()).contains("hidden").doesNotContain("[2]");
            });
  }

  @ParameterizedTest
  @ValueSource(classes = {Restricted.class, Filtered.class, Tenanted.class})
  void noCallChangesAHiddenRow(Class<?> type) throws Exception {
    members(type, 2);
    unit.persister().remove(withId(type, 2));
    unit.persister().remove(withId(Club.class, 1));
    assertThat(unit.rows("SELECT id, club_id FROM " + type.getSimpleName()))
        .containsExactlyInAnyOrder("1 null", "2 2");
    unit.persister().purgeAll(type);
    assertThat(unit.rows("SELECT id, club_id FROM " + type.getSimpleName())).containsExactly("2 2");
  }

  @Test
  void aFilterHidesOnlyWhileItIsEnabled() {
    members(Filtered.class, 2);
    unit.em().unwrap(Session.class).disableFilter("ours");
    unit.persister().purgeAll(Filtered.class);
    assertThat(unit.count("Filtered")).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "Club_Restricted, guests, by id",
    "Club_Restricted, guests, loaded",
    "Club_Restricted, guests, hook",
    "Friends, friends, loaded",
    "Friends, friends, hook",
    "Locals, locals, loaded"
  })
  void aHiddenMemberKeepsItsJoinRow(String table, String attribute, String way) throws Exception {
    Class<?> type = table.equals("Locals") ? Tenanted.class : Restricted.class;
    members(type, 2);
    unit.sql("INSERT INTO %s (Club_id, %s_id) VALUES (1, 1), (1, 2)".formatted(table, attribute));
    Object member = withId(type, 1);
    if (type == Tenanted.class) {
      unit.skipJudging();
    } // the collection brings in the other tenant's row
    if (way.equals("loaded")) {
      assertThat((Collection<?>) get(unit.em().find(Club.class, 1L), attribute)).isNotEmpty();
    }
    unit.inTransaction(
        () -> {
          if (way.equals("hook")) {
            unit.em().remove(unit.managed(member));
          } else {
            unit.persister().remove(member);
          }
        });
    assertThat(unit.rows("SELECT %s_id FROM %s".formatted(attribute, table))).containsExactly("2");
  }

  @Test
  void aMergeDropsNoHiddenMemberThatHibernateLoadsAnyway() throws Exception {
    members(Tenanted.class, 2);
    unit.sql("INSERT INTO Locals (Club_id, locals_id) VALUES (1, 1), (1, 2)");
    unit.skipJudging();
    Object club = withId(Club.class, 1);
    assertThat(unit.refused(() -> unit.persister().merge(club)))
        .hasMessageContaining("rows of Tenanted that are hidden here");
  }

  @Test
  void aCollectionThatHibernateMustWriteAnewIsRefused() throws Exception {
    members(Restricted.class, 2);
    unit.sql("INSERT INTO Invited (Club_id, invited_id) VALUES (1, 1), (1, 2)");
    Object member = withId(Restricted.class, 1);
    assertThat(unit.refused(() -> unit.persister().remove(member)))
        .hasMessageContaining("Club.invited of the row with id 1 has members that are hidden here");
  }

  @Test
  void aRowThatLosesOneLinkKeepsItsOtherToAHiddenRow() throws Exception {
    members(Restricted.class, 2);
    unit.sql("INSERT INTO Letter (id, club_id, sender_id) VALUES (1, 1, 2)");
    unit.persister().remove(withId(Club.class, 1));
    assertThat(unit.rows("SELECT club_id, sender_id FROM Letter")).containsExactly("null 2");
  }

  @Test
  void soDoesARowOfASecondaryTable() throws Exception {
    members(Restricted.class, 2);
    unit.sql(
        "INSERT INTO Parcel (id) VALUES (1)",
        "INSERT INTO Extra (id, club_id, sender_id) VALUES (1, 1, 2)");
    unit.persister().remove(get(unit.em().find(Parcel.class, 1L), "club"));
    assertThat(unit.rows("SELECT club_id, sender_id FROM Extra")).containsExactly("null 2");
  }

  @Test
  void elementsWithSuchALinkAreNotWrittenAnew() throws Exception {
    members(Restricted.class, 2);
    unit.sql(
        "INSERT INTO Deed (id) VALUES (1)",
        "INSERT INTO Deed_signatures (Deed_id, signer_id, witness_id) VALUES (1, NULL, 1), (1, 2,"
            + " 2)");
    Object club = withId(Club.class, 1);
    assertThat(unit.refused(() -> unit.persister().remove(club)))
        .hasMessageContaining(
            "Deed.signatures.signer of the row with id 1 has members that are hidden");
  }

  @Test
  void whatTheApplicationChangesAfterTheHookIsWritten() {
    members(Restricted.class, 2);
    unit.sql(
        "INSERT INTO Restricted (id, tenancy) VALUES (3, 'us')",
        "INSERT INTO Club_Restricted (Club_id, guests_id) VALUES (1, 1)",
        "INSERT INTO Letter (id, reader_id, sender_id) VALUES (1, 1, 2)");
    unit.inTransaction(
        () -> {
          unit.em().remove(unit.em().find(Restricted.class, 1L));
          Restricted other = unit.em().find(Restricted.class, 3L);
          unit.em().find(Club.class, 1L).guests.add(other);
          set(unit.em().find(Letter.class, 1L), "sender", other);
        });
    assertThat(unit.rows("SELECT guests_id FROM Club_Restricted")).containsExactly("3");
    assertThat(unit.rows("SELECT reader_id, sender_id FROM Letter")).containsExactly("null 3");
  }

  @Test
  void soIsHowOftenABagHasAMember() throws Exception {
    unit.sql(
        "INSERT INTO Restricted (id, tenancy) VALUES (1, 'us'), (3, 'us')",
        "INSERT INTO Club_Restricted (Club_id, guests_id) VALUES (1, 1), (1, 3), (1, 3)");
    Object club = withId(Club.class, 1);
    set(
        club,
        "guests",
        List.of(
            withId(Restricted.class, 1), withId(Restricted.class, 1), withId(Restricted.class, 3)));
    unit.persister().merge(club);
    assertThat(unit.rows("SELECT guests_id FROM Club_Restricted"))
        .containsExactlyInAnyOrder("1", "1", "3");
  }

  @Test
  void aFixtureTakesItsOwnHiddenRowsOut() {
    members(Restricted.class, 2);
    try (Fixture fixture = unit.persister().fixture()) {
      fixture.create(Restricted.class, made -> set(made, "tenancy", "them"));
      unit.em().clear();
    }
    assertThat(unit.count("Restricted")).isEqualTo(2);
  }

  @Test
  void aFixtureClosesAsTheTenantThatItSavedFor() {
    Fixture fixture;
    try (EntityManager em = unit.factory().createEntityManager()) {
      fixture = EntityPersister.of(em).fixture();
      Tenanted made = fixture.create(Tenanted.class);
      unit.sql("INSERT INTO Tenanted (id, tenancy) VALUES (-1, 'them')");
      assertThat(get(made, "tenancy")).isEqualTo("us");
      fixture.create(Club.class, club -> set(club, "id", 7L));
    }
    unit.sql("UPDATE Tenanted SET club_id = 7 WHERE tenancy = 'them'");
    Current.tenant = "them";
    assertThatThrownBy(fixture::close)
        .isInstanceOf(RemoveBlockedException.class)
        .hasMessageContaining("hidden");
    unit.sql("UPDATE Tenanted SET club_id = NULL");
    fixture.close();
    Current.tenant = "us";
    assertThat(unit.rows("SELECT tenancy FROM Tenanted")).containsExactly("them");
  }

  @ParameterizedTest
  @ValueSource(classes = {Restricted.class, Filtered.class, Tenanted.class})
  void aCheckpointTakesOutTheNewerHiddenRowsAndNoOlderOne(Class<?> type) {
    members(type, 2);
    Map<String, List<String>> before = unit.database().dump();
    Fixture fixture = unit.persister().checkpoint();
    unit.sql(
        "INSERT INTO Club (id) VALUES (9)",
        "INSERT INTO %s (id, tenancy, club_id) VALUES (8, 'us', 9), (9, 'them', 9)"
            .formatted(type.getSimpleName()));

    fixture.close();

    assertThat(unit.database().dump()).isEqualTo(before);
  }
}
