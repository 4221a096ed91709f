package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PreRemove;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.persistence.annotations.Customizer;
import org.eclipse.persistence.annotations.OptimisticLocking;
import org.eclipse.persistence.annotations.OptimisticLockingType;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.DescriptorCustomizer;
import org.eclipse.persistence.descriptors.DescriptorEvent;
import org.eclipse.persistence.descriptors.DescriptorEventAdapter;
import org.eclipse.persistence.descriptors.DescriptorEventListener;
import org.eclipse.persistence.history.HistoryPolicy;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.DirectCollectionMapping;
import org.eclipse.persistence.mappings.ManyToManyMapping;
import org.eclipse.persistence.queries.DeleteObjectQuery;
import org.eclipse.persistence.sessions.SessionEvent;
import org.eclipse.persistence.sessions.SessionEventAdapter;
import org.eclipse.persistence.sessions.server.ServerSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/** Settings that SQL by id would pass over. */
class CustomWritesTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(CustomWritesTest.class)
          .then(
              "CREATE TABLE Person_H (id BIGINT, name VARCHAR(255), spouse_id BIGINT, club_id"
                  + " BIGINT, t0 TIMESTAMP, t1 TIMESTAMP)",
              "ALTER TABLE Stub ADD FOREIGN KEY (clubId) REFERENCES Club (id) ON DELETE CASCADE");

  private static Runnable beforeHallGoes = () -> {};

  @MappedSuperclass
  abstract static class Base {
    @Id long id;
    String name;
  }

  @Entity(name = "Club")
  static class Club extends Base {}

  @Entity(name = "Stub")
  static class Stub extends Base {
    Long clubId;
  }

  @Entity(name = "Hall")
  static class Hall extends Base {
    @PreRemove
    void empty() {
      beforeHallGoes.run();
    }
  }

  @Entity(name = "Chair")
  static class Chair extends Base {
    @Version int version;
    @ManyToOne Hall hall;
  }

  @Entity(name = "Person")
  @Customizer(KeepsHistory.class)
  static class Person extends Base {
    @OneToOne Person spouse;
    @ManyToOne Club club;
  }

  @Entity(name = "Ledger")
  @OptimisticLocking(type = OptimisticLockingType.ALL_COLUMNS)
  static class Ledger extends Base {
    @ManyToOne Ledger next;
    @ManyToOne Club club;
  }

  @Entity(name = "Fan")
  @Customizer(MarksItsDeletes.class)
  static class Fan extends Base {
    @ManyToMany List<Club> clubs = new ArrayList<>();
    @ElementCollection List<String> chants = new ArrayList<>();
  }

  @Entity(name = "Scarf")
  @Customizer(MarksItsUpdates.class)
  static class Scarf extends Base {
    @ManyToOne Club club;
  }

  public static class KeepsHistory implements DescriptorCustomizer {
    @Override
    public void customize(ClassDescriptor descriptor) {
      HistoryPolicy history = new HistoryPolicy();
      history.addHistoryTableName("PERSON", "Person_H");
      history.addStartFieldName("t0");
      history.addEndFieldName("t1");
      descriptor.setHistoryPolicy(history);
    }
  }

  public static class MarksItsDeletes implements DescriptorCustomizer {
    @Override
    public void customize(ClassDescriptor descriptor) {
      ManyToManyMapping clubs = (ManyToManyMapping) descriptor.getMappingForAttributeName("clubs");
      clubs.setDeleteSQLString(
          "DELETE FROM Fan_Club WHERE fan_id = #Fan_ID AND clubs_id = #clubs_ID AND 1 = 1");
      clubs.setDeleteAllSQLString("DELETE FROM Fan_Club WHERE fan_id = #ID AND 1 = 1");
      ((DirectCollectionMapping) descriptor.getMappingForAttributeName("chants"))
          .setDeleteAllSQLString("DELETE FROM Fan_chants WHERE fan_id = #ID AND 1 = 1");
    }
  }

  public static class MarksItsUpdates implements DescriptorCustomizer {
    @Override
    public void customize(ClassDescriptor descriptor) {
      descriptor
          .getQueryManager()
          .setUpdateSQLString("UPDATE Scarf SET club_id = #CLUB_ID WHERE id = #ID AND 1 = 1");
    }
  }

  private static <T extends Base> T withId(T entity, long id) {
    entity.id = id;
    return entity;
  }

  private static ServerSession session() {
    return unit.factory().unwrap(ServerSession.class);
  }

  @BeforeEach
  void seed() {
    unit.sql("INSERT INTO Club (id) VALUES (1), (2)");
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "2, 1"})
  void aLinkThatIsWrittenJustBeforeItsRowIsDeletedCountsForTheOrder(long from, long to) {
    unit.sql("INSERT INTO Person (id) VALUES (1), (2)");
    unit.inTransaction(
        () -> {
          Attributes.set(
              unit.em().find(Person.class, from), "spouse", unit.em().find(Person.class, to));
          unit.persister().purgeAll(Person.class);
        });
    assertThat(unit.count("Person")).isEqualTo(0);
  }

  @Test
  void theHistoryHasTheLinksOfACycleAndEachLaterState() {
    Person ada = withId(new Person(), 1);
    ada.spouse = withId(new Person(), 2);
    ada.spouse.spouse = ada;
    ada.club = withId(new Club(), 1);

    unit.persister().persist(ada);
    assertThat(unit.rows("SELECT spouse_id, club_id FROM Person_H WHERE t1 IS NULL ORDER BY id"))
        .containsExactly("2 1", "1 null");

    unit.em().clear();
    unit.persister().remove(ada.club);
    assertThat(unit.rows("SELECT club_id FROM Person_H WHERE t1 IS NULL"))
        .containsExactly("null", "null");

    Attributes.set(unit.managed(ada), "name", "last");
    unit.persister().purgeAll(Person.class);
    assertThat(unit.count("Person_H WHERE t1 IS NULL")).isZero();
    assertThat(unit.count("Person_H WHERE name = 'last'")).isEqualTo(1);
  }

  @Test
  void rowsThatAreLockedByTheirColumnsAreUnlinkedAndDeleted() {
    unit.sql(
        "INSERT INTO Ledger (id, name, club_id) VALUES (1, 'a', 1), (2, 'b', 1)",
        "UPDATE Ledger SET next_id = 3 - id");

    unit.persister().remove(withId(new Club(), 1));
    assertThat(unit.count("Ledger WHERE club_id IS NULL")).isEqualTo(2);

    Attributes.set(unit.em().find(Ledger.class, 1L), "name", "edited");
    unit.persister().purgeAll(Ledger.class);
    assertThat(unit.count("Ledger")).isZero();
  }

  @Test
  void customSqlForJoinRowsElementsAndUpdatesRuns() {
    unit.sql(
        "INSERT INTO Fan (id) VALUES (1), (2)",
        "INSERT INTO Fan_Club (fan_id, clubs_id) VALUES (1, 1), (2, 2)",
        "INSERT INTO Fan_chants (fan_id, chants) VALUES (2, 'la')",
        "INSERT INTO Scarf (id, club_id) VALUES (1, 1)");

    List<String> statements =
        unit.jdbc()
            .record(
                () ->
                    unit.persister()
                        .removeAll(List.of(withId(new Club(), 1), withId(new Fan(), 2))));

    assertThat(statements)
        .filteredOn(sql -> sql.matches("(?i)(DELETE FROM Fan_|UPDATE Scarf).*"))
        .hasSize(4)
        .allMatch(sql -> sql.endsWith("AND 1 = 1"));
    assertThat(unit.rows("SELECT club_id FROM Scarf")).containsExactly("null");
    assertThat(unit.count("Fan_Club") + unit.count("Fan_chants")).isZero();
  }

  @Test
  void aListenerThatIsAddedAfterTheFirstCallIsHeard() {
    unit.persister().remove(withId(new Club(), 2));
    List<Object> heard = new ArrayList<>();
    DescriptorEventListener listener =
        new DescriptorEventAdapter() {
          @Override
          public void postDelete(DescriptorEvent event) {
            heard.add(event.getSource());
          }
        };
    session().getDescriptor(Club.class).getEventManager().addListener(listener);
    try {
      unit.persister().remove(withId(new Club(), 1));
    } finally {
      session().getDescriptor(Club.class).getEventManager().removeListener(listener);
    }

    assertThat(heard).singleElement().isInstanceOf(Club.class);
  }

  @Test
  void soIsAListenerOfTheSession() {
    List<Object> heard = new ArrayList<>();
    unit.em()
        .unwrap(UnitOfWorkImpl.class)
        .getEventManager()
        .addListener(
            new SessionEventAdapter() {
              @Override
              public void postExecuteQuery(SessionEvent event) {
                if (event.getQuery() instanceof DeleteObjectQuery delete) {
                  heard.add(delete.getObject());
                }
              }
            });

    unit.persister().purgeAll(Club.class);

    assertThat(heard).hasSize(2);
  }

  @Test
  void aContextThatDeletesFirstStillUnlinksBeforeItDeletes() {
    unit.sql("INSERT INTO Scarf (id, club_id) VALUES (1, 1)");
    unit.em().unwrap(UnitOfWorkImpl.class).setShouldPerformDeletesFirst(true);

    unit.persister().remove(unit.em().find(Club.class, 1L));

    assertThat(unit.rows("SELECT club_id FROM Scarf")).containsExactly("null");
    unit.em().clear();
  }

  @Test
  void aClassThatIsReadOnlyInThisContextIsRefused() {
    unit.em().unwrap(UnitOfWorkImpl.class).addReadOnlyClass(Club.class);

    assertThat(unit.refused(() -> unit.persister().remove(withId(new Club(), 1))))
        .hasMessageContaining("Club is mapped as read-only");
  }

  @Test
  void whatACallbackWritesIsNoConflict() {
    unit.sql(
        "INSERT INTO Hall (id) VALUES (1), (2)",
        "INSERT INTO Chair (id, version, hall_id) VALUES (1, 1, 1), (2, 1, 1)");
    beforeHallGoes =
        () ->
            unit.em()
                .createNativeQuery("UPDATE Chair SET hall_id = 2 WHERE id = 1")
                .executeUpdate();

    unit.inTransaction(() -> unit.persister().remove(withId(new Hall(), 1)));

    assertThat(unit.rows("SELECT hall_id FROM Chair ORDER BY id")).containsExactly("2", "null");
  }

  @Test
  void norIsWhatTheDatabaseDeletesByACascadeOfItsOwn() {
    unit.sql("INSERT INTO Stub (id, clubId) VALUES (1, 1)");

    unit.persister().removeAll(List.of(withId(new Club(), 1), withId(new Stub(), 1)));

    assertThat(unit.count("Stub")).isZero();
  }
}
