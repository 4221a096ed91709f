package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.CascadeType;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKeyJoinColumn;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PersistenceException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.eclipse.persistence.annotations.AdditionalCriteria;
import org.eclipse.persistence.annotations.Customizer;
import org.eclipse.persistence.annotations.Multitenant;
import org.eclipse.persistence.annotations.QueryRedirectors;
import org.eclipse.persistence.annotations.TenantDiscriminatorColumn;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.DescriptorCustomizer;
import org.eclipse.persistence.expressions.Expression;
import org.eclipse.persistence.expressions.ExpressionBuilder;
import org.eclipse.persistence.internal.sessions.AbstractRecord;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.OneToManyMapping;
import org.eclipse.persistence.queries.DatabaseQuery;
import org.eclipse.persistence.queries.QueryRedirector;
import org.eclipse.persistence.queries.ReadAllQuery;
import org.eclipse.persistence.sessions.DataRecord;
import org.eclipse.persistence.sessions.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.Plan;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/**
 * Each kind of note refers to a Topic, and hides its rows whose owner is not "us" in its own way.
 */
class HiddenRowsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(HiddenRowsTest.class)
          .with("eclipselink.tenant-id", "us")
          .with("eclipselink.jdbc.allow-native-sql-queries", "true");

  @Entity(name = "Topic")
  static class Topic {
    @Id long id;

    @OneToMany
    @JoinColumn(name = "holder_id")
    List<Criterion> pinned = new ArrayList<>();
  }

  @MappedSuperclass
  abstract static class Note {
    @Id long id;
    @ManyToOne Topic topic;
    @ManyToMany List<Topic> related = new ArrayList<>();
  }

  @Entity(name = "Tenant")
  @Multitenant
  @TenantDiscriminatorColumn(name = "owner")
  static class Tenant extends Note {}

  @Entity(name = "Criterion")
  @AdditionalCriteria("this.owner = 'us'")
  static class Criterion extends Note {
    String owner = "us";

    @ElementCollection
    @CollectionTable(name = "Score")
    @MapKeyJoinColumn(name = "topic_id")
    Map<Topic, String> scores = new HashMap<>();
  }

  @Entity(name = "Joined")
  @Customizer(JoinsOurs.class)
  static class Joined extends Note {
    String owner = "us";
  }

  @Entity(name = "Redirected")
  @QueryRedirectors(readAll = ReadsOurs.class)
  static class Redirected extends Note {
    String owner = "us";
  }

  @Entity(name = "Finder")
  @Customizer(FindsOurs.class)
  static class Finder extends Note {
    String owner = "us";
  }

  @Entity(name = "Letter")
  @AdditionalCriteria("this.owner = 'us'")
  static class Letter {
    @Id long id;
    String owner;
  }

  @Entity(name = "Postcard")
  static class Postcard extends Letter {
    @ManyToOne Topic topic;
  }

  @Entity(name = "Account")
  @Multitenant
  @TenantDiscriminatorColumn(name = "owner", primaryKey = true)
  static class Account {
    @Id long id;
    String name;
  }

  @Entity(name = "Board")
  @Customizer(ShowsOpenCards.class)
  static class Board {
    @Id long id;

    @OneToMany(mappedBy = "board", cascade = CascadeType.ALL)
    List<Card> open = new ArrayList<>();
  }

  @Entity(name = "Card")
  static class Card {
    @Id long id;
    String state;
    @ManyToOne Board board;
  }

  private static Expression ours(ExpressionBuilder row) {
    return row.get("owner").equal("us");
  }

  public static class JoinsOurs implements DescriptorCustomizer {
    @Override
    public void customize(ClassDescriptor descriptor) {
      descriptor.getQueryManager().setAdditionalJoinExpression(ours(new ExpressionBuilder()));
    }
  }

  public static class FindsOurs implements DescriptorCustomizer {
    @Override
    public void customize(ClassDescriptor descriptor) {
      descriptor
          .getQueryManager()
          .setReadObjectSQLString("SELECT * FROM Finder WHERE id = #ID AND owner = 'us'");
      descriptor.getQueryManager().setReadAllSQLString("SELECT * FROM Finder WHERE owner = 'us'");
    }
  }

  public static class ReadsOurs implements QueryRedirector {
    private static final long serialVersionUID = 1L;

    @Override
    public Object invokeQuery(DatabaseQuery query, DataRecord arguments, Session session) {
      ReadAllQuery all = (ReadAllQuery) query;
      all.setSelectionCriteria(ours(all.getExpressionBuilder()).and(all.getSelectionCriteria()));
      all.setDoNotRedirect(true);
      return all.execute((AbstractSession) session, (AbstractRecord) arguments);
    }
  }

  public static class ShowsOpenCards implements DescriptorCustomizer {
    @Override
    public void customize(ClassDescriptor descriptor) {
      OneToManyMapping cards = (OneToManyMapping) descriptor.getMappingForAttributeName("open");
      Expression byBoard = cards.buildSelectionCriteria();
      cards.setSelectionCriteria(byBoard.and(byBoard.getBuilder().get("state").equal("open")));
    }
  }

  static List<Class<?>> kinds() {
    return List.of(Tenant.class, Criterion.class, Joined.class, Redirected.class, Finder.class);
  }

  /**
   * Note 1 is ours, and notes 2 and 3 are theirs. Ours refers to topic 1 both ways, and theirs to
   * topics 2 and 3.
   */
  private static String seed(Class<?> kind) {
    String table = kind.getSimpleName();
    unit.sql(
        "INSERT INTO Topic (id) VALUES (1), (2), (3)",
        "INSERT INTO "
            + table
            + " (id, owner, topic_id) VALUES (1, 'us', 1), (2, 'them', 2), (3, 'them', 2)",
        "INSERT INTO "
            + table
            + "_Topic ("
            + table
            + "_id, related_id) VALUES (1, 1), (1, 3), (2, 3)");
    if (kind == Finder.class) {
      unit.skipJudging();
    } // its query for all rows shows what find hides
    return table;
  }

  private static Topic topic(long id) {
    Topic topic = new Topic();
    topic.id = id;
    return topic;
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void purgeAllLeavesThemWithTheirJoinRows(Class<?> kind) {
    String table = seed(kind);

    assertThat(unit.persister().purgeAll(kind).count(Plan.Action.DELETE, kind)).isEqualTo(1);

    assertThat(unit.rows("SELECT id FROM " + table + " ORDER BY 1")).containsExactly("2", "3");
    assertThat(unit.rows("SELECT " + table + "_id FROM " + table + "_Topic")).containsExactly("2");
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void anIdDoesNotReachOneEvenIfItIsCached(Class<?> kind) throws ReflectiveOperationException {
    String table = seed(kind);
    Note note = (Note) kind.getDeclaredConstructor().newInstance();
    note.id = 1;
    unit.detached(note);
    unit.sql("UPDATE " + table + " SET owner = 'them'");
    unit.skipJudging();

    assertThat(unit.persister().remove(note).steps()).isEmpty();

    assertThat(unit.count(table)).isEqualTo(3);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theirKeysAndJoinRowsBlockWithACountAndNoIds(Class<?> kind) {
    String table = seed(kind);

    assertThat(unit.persister().preview().purge(topic(2)).blockers())
        .singleElement()
        .satisfies(
            blocker -> {
              assertThat(blocker.via()).isEqualTo(table + ".topic");
              assertThat(blocker.count()).isEqualTo(2);
              assertThat(blocker.firstIds()).isEmpty();
            });
    assertThat(unit.refused(() -> unit.persister().remove(topic(3))))
        .hasMessageContaining("BLOCKED by 1 " + table + ": " + table + ".related")
        .hasMessageContaining("hidden");
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void ourOwnRowsAreUnlinkedAsUsual(Class<?> kind) {
    String table = seed(kind);

    unit.persister().remove(topic(1));

    assertThat(unit.rows("SELECT topic_id FROM " + table + " ORDER BY id"))
        .containsExactly("null", "2", "2");
    assertThat(unit.rows("SELECT related_id FROM " + table + "_Topic")).containsExactly("3", "3");
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theRulesHoldForARowThatIsLoadedToSeeWhetherItIsOurs(Class<?> kind) {
    String table = seed(kind);
    unit.sql("INSERT INTO " + table + " (id, owner) VALUES (4, 'us')");
    unit.em().find(kind, 4L);
    EntityPersister strict = unit.persister().onRemove(kind, "topic", RemoveAction.RESTRICT);

    assertThat(unit.refused(() -> strict.remove(topic(1)))).hasMessageContaining("RESTRICT");
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aCheckpointTakesOutTheNewerHiddenRowsAndNoOlderOne(Class<?> kind) {
    String table = seed(kind);
    Map<String, List<String>> before = unit.database().dump();
    Fixture fixture = unit.persister().checkpoint();
    unit.sql(
        "INSERT INTO Topic (id) VALUES (9)",
        "INSERT INTO " + table + " (id, owner, topic_id) VALUES (8, 'us', 9), (9, 'them', 9)");

    fixture.close();

    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aFixtureTakesOutItsOwnRowOnceThatIsHidden(Class<? extends Note> kind) {
    String table = seed(kind);
    Map<String, List<String>> before = unit.database().dump();
    Fixture fixture = unit.persister().fixture();
    Note note =
        fixture.create(
            kind,
            made -> {
              made.id = 9;
              made.topic = topic(9);
              made.related.add(made.topic);
            });
    unit.em().clear();
    unit.sql("UPDATE " + table + " SET owner = 'them' WHERE id = " + note.id);

    fixture.close();

    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE Criterion SET holder_id = 1 WHERE id = 2",
        "INSERT INTO Score (criterion_id, topic_id, scores) VALUES (2, 1, 'a')"
      })
  void soDoTheirElementsAndTheirPlacesInAList(String link) {
    seed(Criterion.class);
    unit.sql(link);

    assertThat(unit.refused(() -> unit.persister().purge(topic(1))))
        .hasMessageContaining("BLOCKED by 1 Criterion:");
  }

  @Test
  void aJoinRowThatAnotherTenantAddsMeanwhileIsNotDeleted() {
    seed(Tenant.class);

    int reads = unit.jdbc().record(() -> unit.persister().preview().remove(topic(1))).size();

    unit.jdbc()
        .interrupt(
            reads + 1,
            () -> unit.sql("INSERT INTO Tenant_Topic (tenant_id, related_id) VALUES (3, 1)"),
            () -> {
              unit.em().clear();
              assertThatThrownBy(() -> unit.persister().remove(topic(1)))
                  .isInstanceOf(PersistenceException.class);
            });

    assertThat(unit.count("Tenant_Topic WHERE tenant_id = 3")).isEqualTo(1);
  }

  @Test
  void aTenantInTheKeyComesFromTheEntityManager() {
    unit.sql("INSERT INTO Account (id, owner, name) VALUES (1, 'us', 'ours')");
    Supplier<Account> account =
        () -> {
          Account one = new Account();
          one.id = 1;
          return one;
        };
    try (EntityManager em =
        unit.factory().createEntityManager(Map.of("eclipselink.tenant-id", "them"))) {
      EntityPersister theirs = EntityPersister.of(em);
      theirs.persist(account.get());
      em.clear();
      Account renamed = account.get();
      renamed.name = "theirs";
      theirs.merge(renamed);
      assertThat(unit.rows("SELECT owner, name FROM Account ORDER BY 1"))
          .containsExactly("them theirs", "us ours");
      em.clear();
      theirs.remove(account.get());
    }

    assertThat(unit.rows("SELECT owner FROM Account")).containsExactly("us");
  }

  @Test
  void theCriteriaOfASuperclassHideTheRowsOfItsSubclasses() {
    unit.sql(
        "INSERT INTO Topic (id) VALUES (1)",
        "INSERT INTO Letter (id, dtype, owner, topic_id) VALUES (1, 'Postcard', 'us', 1), (2,"
            + " 'Postcard', 'them', 1)");

    unit.persister().purgeAll(Postcard.class);

    assertThat(unit.rows("SELECT owner FROM Letter")).containsExactly("them");
    assertThat(unit.refused(() -> unit.persister().remove(topic(1))))
        .hasMessageContaining("BLOCKED by 1 Postcard:");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCollectionWithACriterionTakesAlongJustWhatItShows(boolean merge) {
    unit.sql(
        "INSERT INTO Board (id) VALUES (1)",
        "INSERT INTO Card (id, state, board_id) VALUES (1, 'open', 1), (2, 'done', 1)");
    Board board = new Board();
    board.id = 1;

    if (merge) {
      unit.persister().merge(board);
    } else {
      unit.persister().remove(board);
    }

    assertThat(unit.rows("SELECT id, board_id FROM Card"))
        .containsExactly(merge ? "2 1" : "2 null");
  }

  @Test
  void aFixtureThatOutlivesItsEntityManagerIsClosedAsThatTenant() {
    unit.sql("INSERT INTO Account (id, owner, name) VALUES (1, 'us', 'ours')");
    Fixture fixture;
    try (EntityManager em =
        unit.factory().createEntityManager(Map.of("eclipselink.tenant-id", "them"))) {
      fixture = EntityPersister.of(em).fixture();
      fixture.create(Account.class, account -> account.id = 1);
      Topic topic = fixture.create(Topic.class);
      Tenant note = new Tenant();
      note.id = 1;
      note.topic = topic;
      EntityPersister.of(em).persist(note);
    }

    fixture.close();

    assertThat(unit.rows("SELECT owner FROM Account")).containsExactly("us");
    assertThat(unit.rows("SELECT owner, topic_id FROM Tenant")).containsExactly("them null");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itDoesNotTakeAlongAMemberThatHasMovedSinceItWasLoaded(boolean flushed) {
    unit.sql(
        "INSERT INTO Board (id) VALUES (1), (2)",
        "INSERT INTO Card (id, state, board_id) VALUES (1, 'open', 1)");
    Board board = unit.em().find(Board.class, 1L);

    unit.inTransaction(
        () -> {
          Attributes.set(board.open.get(0), "board", unit.em().find(Board.class, 2L));
          if (flushed) {
            unit.em().flush();
          }
          unit.persister().remove(board);
        });

    assertThat(unit.rows("SELECT id, board_id FROM Card")).containsExactly("1 2");
  }
}
