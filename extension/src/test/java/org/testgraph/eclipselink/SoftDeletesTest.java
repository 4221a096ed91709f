package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.persistence.annotations.AdditionalCriteria;
import org.eclipse.persistence.annotations.Customizer;
import org.eclipse.persistence.annotations.QueryRedirectors;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.DescriptorCustomizer;
import org.eclipse.persistence.queries.DatabaseQuery;
import org.eclipse.persistence.queries.DeleteObjectQuery;
import org.eclipse.persistence.queries.QueryRedirector;
import org.eclipse.persistence.sessions.DataRecord;
import org.eclipse.persistence.sessions.Session;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.OnRemove;
import org.testgraph.Plan;
import org.testgraph.PreRemoveHook;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/**
 * A Client is flagged by custom SQL and then hidden. A Memo is flagged by a redirector, and stays
 * visible.
 */
class SoftDeletesTest {
  @RegisterExtension static final Unit unit = new Unit(SoftDeletesTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id long id;
  }

  @Entity(name = "Branch")
  static class Branch extends Base {
    @OneToMany(mappedBy = "branch", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Client> clients = new ArrayList<>();
  }

  @Entity(name = "Client")
  @AdditionalCriteria("this.gone = 0")
  @Customizer(FlagsClient.class)
  @EntityListeners(PreRemoveHook.class)
  static class Client extends Base {
    int gone;
    String reason;

    @ManyToMany(mappedBy = "guests")
    List<Visit> invitations = new ArrayList<>();

    @Version int version;

    @ManyToOne(optional = false)
    @JoinColumn(nullable = false)
    Branch branch;

    @OneToOne(cascade = CascadeType.REMOVE)
    Badge badge;

    @OneToMany
    @JoinColumn(name = "client_id")
    List<Phone> phones = new ArrayList<>();
  }

  @Entity(name = "Badge")
  static class Badge extends Base {}

  @Entity(name = "Phone")
  static class Phone extends Base {}

  @Entity(name = "Visit")
  static class Visit extends Base {
    @ManyToOne Client client;
    @ManyToMany List<Client> guests = new ArrayList<>();
  }

  @Entity(name = "Bill")
  static class Bill extends Base {
    @ManyToOne(optional = false)
    Client client;
  }

  @Entity(name = "Memo")
  @QueryRedirectors(delete = FlagsMemo.class)
  static class Memo extends Base {
    int gone;

    @ElementCollection
    @Column(name = "line")
    List<String> lines = new ArrayList<>();

    @ManyToOne Memo next;

    @ManyToOne
    @OnRemove(RemoveAction.CASCADE)
    Badge badge;
  }

  public static class FlagsClient implements DescriptorCustomizer {
    @Override
    public void customize(ClassDescriptor descriptor) {
      descriptor.getQueryManager().setDeleteSQLString("UPDATE Client SET gone = 1 WHERE id = #ID");
    }
  }

  public static class FlagsMemo implements QueryRedirector {
    private static final long serialVersionUID = 1L;

    @Override
    public Object invokeQuery(DatabaseQuery query, DataRecord arguments, Session session) {
      Memo memo = (Memo) ((DeleteObjectQuery) query).getObject();
      session.executeNonSelectingSQL("UPDATE Memo SET gone = 1 WHERE id = " + memo.id);
      return memo;
    }
  }

  @Entity(name = "Folder")
  @QueryRedirectors(delete = RewritesDelete.class)
  static class Folder extends Base {
    int gone;

    @OneToMany(mappedBy = "folder", orphanRemoval = true)
    List<Sheet> sheets = new ArrayList<>();
  }

  @Entity(name = "Sheet")
  @Customizer(FlagsSheet.class)
  static class Sheet extends Base {
    int gone;
    @ManyToOne Folder folder;
  }

  @Entity(name = "Binder")
  static class Binder extends Base {
    String name;

    @ManyToOne(cascade = CascadeType.ALL)
    Memo cover;

    @OneToMany(cascade = CascadeType.ALL)
    List<Memo> memos = new ArrayList<>();

    @ManyToMany(cascade = CascadeType.ALL)
    List<Client> clients = new ArrayList<>();
  }

  @Entity(name = "Desk")
  static class Desk extends Base {
    @OneToMany(mappedBy = "desk", orphanRemoval = true)
    List<Drawer> drawers = new ArrayList<>();
  }

  @Entity(name = "Drawer")
  @EntityListeners(PreRemoveHook.class)
  static class Drawer extends Base {
    @ManyToOne Desk desk;
  }

  @Entity(name = "Clip")
  static class Clip extends Base {
    @Version int version;

    @ManyToOne
    @OnRemove(RemoveAction.CASCADE)
    Drawer drawer;

    @ManyToOne
    @OnRemove(RemoveAction.SET_NULL)
    Sheet sheet;
  }

  public static class FlagsSheet implements DescriptorCustomizer {
    @Override
    public void customize(ClassDescriptor descriptor) {
      descriptor.getQueryManager().setDeleteSQLString("UPDATE Sheet SET gone = 1 WHERE id = #ID");
    }
  }

  public static class RewritesDelete implements QueryRedirector {
    private static final long serialVersionUID = 1L;

    @Override
    public Object invokeQuery(DatabaseQuery query, DataRecord arguments, Session session) {
      DeleteObjectQuery flag = new DeleteObjectQuery(((DeleteObjectQuery) query).getObject());
      flag.setSQLString("UPDATE Folder SET gone = 1 WHERE id = #ID");
      flag.setDoNotRedirect(true);
      return session.executeQuery(flag);
    }
  }

  enum Way {
    BY_ID,
    MANAGED,
    HOOK,
    MERGE
  }

  private static <T extends Base> T withId(T entity, long id) {
    entity.id = id;
    return entity;
  }

  @BeforeEach
  void seed() {
    unit.sql(
        "INSERT INTO Branch (id) VALUES (1)",
        "INSERT INTO Badge (id) VALUES (1), (2)",
        "INSERT INTO Client (id, gone, version, branch_id, badge_id) VALUES (1, 0, 1, 1, 1)",
        "INSERT INTO Phone (id, client_id) VALUES (1, 1)",
        "INSERT INTO Visit (id, client_id) VALUES (1, 1)",
        "INSERT INTO Visit_Client (invitations_id, guests_id) VALUES (1, 1)",
        "INSERT INTO Bill (id, client_id) VALUES (1, 1)");
    unit.judge();
  }

  private static void removeClient(EntityPersister persister, Way way) {
    switch (way) {
      case BY_ID -> persister.remove(withId(new Client(), 1));
      case MANAGED -> persister.remove(unit.em().find(Client.class, 1L));
      case HOOK -> unit.inTransaction(() -> unit.em().remove(unit.em().find(Client.class, 1L)));
      case MERGE -> persister.merge(withId(new Branch(), 1));
    }
  }

  @ParameterizedTest
  @EnumSource
  void theRowIsFlaggedAndItsReferrersKeepTheirKeysAndBlockNothing(Way way) {
    removeClient(unit.persister(), way);

    assertThat(unit.rows("SELECT gone, branch_id FROM Client")).containsExactly("1 1");
    assertThat(
            Stream.of(
                "Visit WHERE client_id",
                "Bill WHERE client_id",
                "Phone WHERE client_id",
                "Visit_Client WHERE guests_id"))
        .allMatch(referrers -> unit.count(referrers + " = 1") == 1);
    assertThat(unit.rows("SELECT id FROM Badge")).as("what it cascades to").containsExactly("2");
  }

  @Test
  void aManagedReferrerKeepsItsKeyAsWell() {
    Visit visit = unit.em().find(Visit.class, 1L);
    assertThat(visit.guests).hasSize(1);

    assertThat(unit.persister().remove(visit.client).count(Plan.Action.UNLINK, Visit.class))
        .isZero();

    assertThat(unit.count("Visit WHERE client_id = 1")).isEqualTo(1);
    assertThat(unit.count("Visit_Client")).isEqualTo(1);
    assertThat(visit.client).isNull();
  }

  @Test
  void explicitRulesAndPurgeStillApply() {
    assertThat(
            unit.refused(
                () ->
                    removeClient(
                        unit.persister().onRemove(Visit.class, "client", RemoveAction.RESTRICT),
                        Way.BY_ID)))
        .hasMessageContaining("RESTRICT");

    unit.persister()
        .onRemove(Visit.class, "client", RemoveAction.SET_NULL)
        .purge(withId(new Client(), 1));

    assertThat(unit.rows("SELECT client_id FROM Visit")).containsExactly("null");
    assertThat(unit.count("Visit_Client")).isEqualTo(1);
    assertThat(unit.count("Bill")).isZero();
    assertThat(unit.rows("SELECT gone FROM Client")).containsExactly("1");
  }

  @ParameterizedTest
  @EnumSource(names = {"MANAGED", "HOOK"})
  void aChangeMadeBeforeIsWritten(Way way) {
    Attributes.set(unit.em().find(Client.class, 1L), "reason", "moved");

    removeClient(unit.persister(), way);

    assertThat(unit.rows("SELECT gone, reason FROM Client")).containsExactly("1 moved");
  }

  @Test
  void aRequiredLinkThatWasNulledOnTheWayOutStaysInTheRow() {
    Attributes.set(unit.em().find(Client.class, 1L), "branch", null);

    removeClient(unit.persister(), Way.MANAGED);

    assertThat(unit.rows("SELECT gone, branch_id FROM Client")).containsExactly("1 1");
  }

  @Test
  void aRowThatIsOrWouldBeFlaggedBlocksWhatItRequires() {
    assertThat(unit.refused(() -> unit.persister().purge(withId(new Branch(), 1))))
        .hasMessageContaining("BLOCKED by 1 Client [1]: Client.branch")
        .hasMessageContaining("only flags them");

    removeClient(unit.persister(), Way.BY_ID);

    assertThat(unit.refused(() -> unit.persister().purge(withId(new Branch(), 1))))
        .hasMessageContaining("BLOCKED by 1 Client: Client.branch");
  }

  @Test
  void aRedirectedDeleteLeavesTheLinksOfACycleAndTheElements() {
    unit.sql(
        "INSERT INTO Memo (id, gone) VALUES (1, 0), (2, 0)",
        "UPDATE Memo SET next_id = 3 - id",
        "INSERT INTO Memo_lines (memo_id, line) VALUES (1, 'a')");

    unit.persister().purgeAll(Memo.class);

    assertThat(unit.rows("SELECT gone, next_id FROM Memo ORDER BY id"))
        .containsExactly("1 2", "1 1");
    assertThat(unit.count("Memo_lines")).isEqualTo(1);
  }

  @Test
  void aFlaggedRowLosesAnOptionalLinkToARowThatReallyGoes() {
    unit.sql("INSERT INTO Memo (id, gone, badge_id) VALUES (1, 0, 2)");

    unit.persister().remove(withId(new Badge(), 2));

    assertThat(unit.rows("SELECT gone, badge_id FROM Memo")).containsExactly("1 null");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFixtureReallyDeletesItsOwnRowsAndNoOthers(boolean flaggedBefore) {
    unit.sql("INSERT INTO Memo (id, gone) VALUES (1, 1)");
    Map<String, List<String>> before = unit.database().dump();

    try (Fixture fixture = unit.persister().fixture()) {
      List<Base> own =
          List.of(
              fixture.create(Client.class), fixture.create(Memo.class), fixture.create(Bill.class));
      if (flaggedBefore) {
        fixture.removeAll(own);
      }
    }

    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void aCheckpointReallyDeletesTheNewerRowsFlaggedOrNot() {
    unit.sql("INSERT INTO Folder (id, gone) VALUES (1, 1)");
    Map<String, List<String>> before = unit.database().dump();
    Fixture fixture = unit.persister().checkpoint();
    unit.sql(
        "INSERT INTO Folder (id, gone) VALUES (2, 0), (3, 1)",
        "INSERT INTO Sheet (id, gone, folder_id) VALUES (1, 0, 2), (2, 1, 3), (3, 1, 1)");

    fixture.close();

    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void aRedirectorsOwnQueryDoesNotReallyDeleteTheMembers() {
    unit.sql(
        "INSERT INTO Folder (id, gone) VALUES (1, 0)",
        "INSERT INTO Sheet (id, gone, folder_id) VALUES (1, 0, 1), (2, 1, 1)");

    unit.persister().remove(withId(new Folder(), 1));

    assertThat(unit.rows("SELECT gone, folder_id FROM Sheet")).containsExactly("1 1", "1 1");
  }

  @ParameterizedTest
  @CsvSource({
    "persist, MANAGED",
    "merge, MANAGED",
    "commit, MANAGED",
    "persist, HOOK",
    "commit, HOOK"
  })
  void aManagedReferrerCanBeSavedAgainAndBringsNothingBack(String then, Way way) {
    unit.sql(
        "INSERT INTO Memo (id, gone) VALUES (1, 0)",
        "INSERT INTO Binder (id, cover_id) VALUES (1, 1)",
        "INSERT INTO Binder_Memo (binder_id, memos_id) VALUES (1, 1)",
        "INSERT INTO Binder_Client (binder_id, clients_id) VALUES (1, 1)");
    Binder binder = unit.em().find(Binder.class, 1L);
    assertThat(List.of(binder.memos, binder.clients)).allMatch(members -> members.size() == 1);
    unit.persister().remove(binder.cover);
    assertThat(binder.clients).hasSize(1);
    removeClient(unit.persister(), way);

    Attributes.set(binder, "name", "edited");
    switch (then) {
      case "persist" -> unit.persister().persist(binder);
      case "merge" -> unit.persister().merge(binder);
      default -> unit.inTransaction(() -> {});
    }

    assertThat(unit.rows("SELECT name, cover_id FROM Binder")).containsExactly("edited 1");
    assertThat(
            Stream.of(
                "Memo WHERE gone = 1", "Client WHERE gone = 1", "Binder_Memo", "Binder_Client"))
        .allMatch(rows -> unit.count(rows) == 1);
  }

  @Test
  void aRuleAlsoTakesOutALinkThatAStaleEditedListDoesNotShow() {
    unit.sql(
        "DELETE FROM Visit_Client",
        "INSERT INTO Client (id, gone, version, branch_id) VALUES (2, 0, 1, 1)");
    unit.factory().getCache().evictAll();
    Visit visit = unit.em().find(Visit.class, 1L);
    assertThat(visit.guests).isEmpty();
    unit.sql("INSERT INTO Visit_Client (invitations_id, guests_id) VALUES (1, 1)");
    visit.guests.add(unit.em().find(Client.class, 2L));

    removeClient(
        unit.persister().onRemove(Visit.class, "guests", RemoveAction.SET_NULL), Way.BY_ID);

    assertThat(unit.rows("SELECT guests_id FROM Visit_Client")).containsExactly("2");
    unit.skipJudging(); // the test has set one side of a link only
  }

  @Test
  void aReferrerThatWasNotFlushedYetGoesOnShowingAVisibleFlaggedRow() {
    unit.sql("INSERT INTO Memo (id, gone) VALUES (1, 0)");
    Binder binder = withId(new Binder(), 1);

    unit.inTransaction(
        () -> {
          binder.cover = unit.em().find(Memo.class, 1L);
          unit.em().persist(binder);
          unit.persister().remove(binder.cover);
        });

    assertThat(binder.cover.gone).isEqualTo(1);
    assertThat(unit.rows("SELECT cover_id FROM Binder")).containsExactly("1");
  }

  @Test
  void aReferrerThatARuleWouldUnlinkMayGoWithAnOrphanOfTheSameFlush() {
    unit.sql(
        "INSERT INTO Sheet (id, gone) VALUES (1, 0)",
        "INSERT INTO Desk (id) VALUES (1)",
        "INSERT INTO Drawer (id, desk_id) VALUES (1, 1)",
        "INSERT INTO Clip (id, version, drawer_id, sheet_id) VALUES (1, 1, 1, 1)");
    unit.em().find(Desk.class, 1L).drawers.remove(0);

    unit.persister().remove(withId(new Sheet(), 1));

    assertThat(unit.rows("SELECT gone FROM Sheet")).containsExactly("1");
    assertThat(unit.count("Drawer") + unit.count("Clip")).isZero();
  }
}
