package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.testgraph.Plan.Action.DELETE;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PreRemove;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import jakarta.validation.constraints.NotNull;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.OnRemove;
import org.testgraph.Plan;
import org.testgraph.PreRemoveHook;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** Foreign keys that basic attributes hold, with no association. */
class PlainKeysTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(PlainKeysTest.class)
          .validated()
          .withSchema("YARD")
          .migrated(
              "CREATE TABLE Kind ($id, name VARCHAR(9), DTYPE VARCHAR(31), code VARCHAR(9) UNIQUE)",
              "CREATE TABLE Breed (id BIGINT PRIMARY KEY REFERENCES Kind (id))",
              "CREATE TABLE Ticket ($id, name VARCHAR(9), version INT, kindId BIGINT REFERENCES"
                  + " Kind (id))",
              "CREATE TABLE Bill ($id, name VARCHAR(9), kindId BIGINT NOT NULL REFERENCES Kind"
                  + " (id))",
              "CREATE TABLE Toll ($id, name VARCHAR(9), kindId BIGINT REFERENCES Kind (id))",
              "CREATE TABLE Sign ($id, name VARCHAR(9), code VARCHAR(9) NOT NULL REFERENCES Kind"
                  + " (code))",
              "CREATE TABLE Profile (id BIGINT PRIMARY KEY REFERENCES Kind (id))",
              "CREATE TABLE Paper ($id, name VARCHAR(9), DTYPE VARCHAR(31))",
              "CREATE TABLE Pedigree (id BIGINT PRIMARY KEY REFERENCES Paper (id), breedId BIGINT"
                  + " NOT NULL REFERENCES Breed (id))",
              "CREATE TABLE \"YARD\".\"Odd Shelf\" (aisle INT NOT NULL, place INT NOT NULL, PRIMARY"
                  + " KEY (aisle, place))",
              "CREATE TABLE Box ($id, name VARCHAR(9), \"Its Place\" INT NOT NULL, aisle INT NOT"
                  + " NULL, FOREIGN KEY (aisle, \"Its Place\") REFERENCES \"YARD\".\"Odd Shelf\""
                  + " (aisle, place))",
              "CREATE TABLE \"YARD\".\"TIN\" ($id, name VARCHAR(9), aisle INT NOT NULL, place INT,"
                  + " FOREIGN KEY (aisle, place) REFERENCES \"YARD\".\"Odd Shelf\" (aisle, place))",
              "CREATE TABLE Node (id BIGINT PRIMARY KEY, upId BIGINT)",
              "ALTER TABLE Node ADD FOREIGN KEY (upId) REFERENCES Node (id)",
              "CREATE TABLE Firm ($id, name VARCHAR(9))",
              "CREATE TABLE Desk ($id, name VARCHAR(9), firmId BIGINT NOT NULL REFERENCES Firm"
                  + " (id), UNIQUE (firmId, id))",
              "CREATE TABLE Clerk ($id, name VARCHAR(9), firmId BIGINT NOT NULL REFERENCES Firm"
                  + " (id), deskId BIGINT NOT NULL, FOREIGN KEY (firmId, deskId) REFERENCES Desk"
                  + " (firmId, id))");

  static final List<String> heard = new ArrayList<>();

  @MappedSuperclass
  abstract static class Base {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    String name;
  }

  @Entity(name = "Kind")
  @Inheritance(strategy = InheritanceType.JOINED)
  @EntityListeners(PreRemoveHook.class)
  static class Kind extends Base {
    String code;
  }

  @Entity(name = "Breed")
  static class Breed extends Kind {}

  @Entity(name = "Ticket")
  static class Ticket extends Base {
    @Version int version;
    Long kindId;
  }

  @Entity(name = "Bill")
  static class Bill extends Base {
    @NotNull Long kindId;
  }

  @Entity(name = "Toll")
  static class Toll extends Base {
    @OnRemove(RemoveAction.CASCADE)
    long kindId;

    @PreRemove
    void removed() {
      heard.add("Toll");
    }
  }

  @Entity(name = "Sign")
  static class Sign extends Base {
    String code;
  }

  @Entity(name = "Profile")
  static class Profile {
    @Id Long id;
  }

  @Entity(name = "Paper")
  @Inheritance(strategy = InheritanceType.JOINED)
  static class Paper extends Base {}

  @Entity(name = "Pedigree")
  static class Pedigree extends Paper {
    Long breedId;
  }

  @Entity(name = "Shelf")
  @Table(schema = "YARD", name = "\"Odd Shelf\"")
  @IdClass(ShelfId.class)
  static class Shelf {
    @Id Integer place;
    @Id Integer aisle;
  }

  @Embeddable
  static class Spot {
    Integer aisle;

    @Column(name = "\"Its Place\"")
    Integer place;
  }

  @Entity(name = "Box")
  static class Box extends Base {
    @Embedded Spot spot;
  }

  @Entity(name = "Tin")
  @Table(schema = "YARD", name = "\"TIN\"")
  static class Tin extends Base {
    Integer aisle;
    Integer place;
  }

  @Entity(name = "Node")
  static class Node {
    @Id Long id;
    Long upId;
  }

  @Entity(name = "Firm")
  static class Firm extends Base {}

  @Entity(name = "Desk")
  static class Desk extends Base {
    Long firmId;
  }

  @Entity(name = "Clerk")
  static class Clerk extends Base {
    Long firmId;
    Long deskId;
  }

  private static Node node(long id, Long upId) {
    Node node = new Node();
    node.id = id;
    node.upId = upId;
    return node;
  }

  private Ticket ticket(Kind kind) {
    Ticket ticket = new Ticket();
    ticket.kindId = kind.id;
    return ticket;
  }

  static Stream<Arguments> required() {
    return Stream.of(
        arguments(Bill.class, Kind.class),
        arguments(Sign.class, Kind.class),
        arguments(Profile.class, Kind.class),
        arguments(Pedigree.class, Breed.class),
        arguments(Box.class, Shelf.class),
        arguments(Clerk.class, Desk.class));
  }

  @ParameterizedTest
  @MethodSource("required")
  void createMakesTheRowThatARequiredKeyNamesAndThatRowCannotGoAlone(
      Class<?> holder, Class<?> target) {
    unit.persister().create(holder);
    unit.judge();
    Object named =
        unit.em()
            .createQuery("SELECT e FROM " + target.getSimpleName() + " e", target)
            .getSingleResult();
    unit.em().clear();
    assertThat(unit.blocked(named, false))
        .singleElement()
        .extracting(Plan.Blocker::entityType)
        .isEqualTo(holder);
    assertThat(unit.persister().purge(named).count(DELETE, holder)).isEqualTo(1);
    assertThat(
            unit.em()
                .createQuery("SELECT e FROM " + holder.getSimpleName() + " e", holder)
                .getResultList())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFixtureTakesAllOutInAnOrderThatWorks(boolean managed) {
    try (Fixture fixture = unit.persister().fixture()) {
      unit.factory()
          .getMetamodel()
          .getEntities()
          .forEach(type -> fixture.create(type.getJavaType()));
      if (!managed) {
        unit.em().clear();
      }
    }
    assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
  }

  @Test
  void createKeepsAKeyThatTheTestHasSetAndLeavesAnOptionalOne() {
    Kind kind = unit.given(new Kind());
    assertThat(unit.persister().create(Bill.class, bill -> bill.kindId = kind.id).kindId)
        .isEqualTo(kind.id);
    assertThat(unit.persister().create(Ticket.class).kindId).isNull();
    assertThat(unit.count("Kind")).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOptionalKeyIsNulledInRowsAndObjects(boolean byHook) {
    Kind kind = unit.given(new Breed());
    Kind other = unit.given(new Kind());
    Ticket loaded = ticket(kind);
    Ticket movedAway = ticket(kind);
    Ticket movedHere = ticket(other);
    unit.given(ticket(kind), loaded, movedAway, movedHere);
    Ticket managed = unit.managed(loaded);
    unit.inTransaction(
        () -> {
          Attributes.set(unit.managed(movedAway), "kindId", other.id);
          Attributes.set(unit.managed(movedHere), "kindId", kind.id);
          assertThat(unit.persister().preview().remove(kind).toString())
              .contains("UNLINK 3 Ticket", "via Ticket.kindId");
          if (byHook) {
            unit.em().remove(unit.managed(kind));
          } else {
            unit.persister().remove(kind);
          }
        });
    assertThat(managed.kindId).isNull();
    assertThat(unit.rows("SELECT kindId FROM Ticket ORDER BY id"))
        .containsExactly("null", "null", "" + other.id, "null");
    assertThat(unit.rows("SELECT $version FROM Ticket ORDER BY id")).startsWith("2", "2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCompositeKeyLosesJustTheColumnThatMayBeNull(boolean managed) {
    Shelf shelf =
        unit.persister()
            .create(
                Shelf.class,
                made -> {
                  made.aisle = 3;
                  made.place = 4;
                });
    unit.persister()
        .create(
            Tin.class,
            tin -> {
              tin.aisle = 3;
              tin.place = 4;
            });
    if (!managed) {
      unit.em().clear();
    }
    unit.persister().remove(shelf);
    assertThat(unit.rows("SELECT aisle, place FROM \"YARD\".\"TIN\"")).containsExactly("3 null");
  }

  @Test
  void rulesApplyByTheAttributesName() {
    heard.clear();
    Kind kind = unit.given(new Kind());
    unit.given(ticket(kind));
    unit.persister().create(Toll.class, toll -> toll.kindId = kind.id);
    unit.em().clear();
    assertThat(
            unit.refused(
                () ->
                    unit.persister()
                        .onRemove(Ticket.class, "kindId", RemoveAction.RESTRICT)
                        .remove(kind)))
        .hasMessageContaining("Ticket.kindId has the rule RESTRICT");
    assertThatThrownBy(
            () -> unit.persister().onRemove(Ticket.class, "version", RemoveAction.CASCADE))
        .hasMessageContaining("Name one of [kindId]");
    unit.persister().onRemove(Ticket.class, "kindId", RemoveAction.CASCADE).remove(kind);
    assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
    assertThat(heard).containsExactly("Toll");
  }

  @Test
  void aManagedObjectWhoseKeyABulkUpdateHasMovedIsLeftAlone() {
    Kind kind = unit.given(new Kind());
    Kind other = unit.given(new Kind());
    Ticket stale = unit.managed(unit.given(ticket(kind)));
    unit.sql("UPDATE Ticket SET kindId = " + other.id);
    unit.persister().remove(kind);
    assertThat(unit.persister().reload(stale).kindId).isEqualTo(other.id);
  }

  @Test
  void anUnflushedKeyToAnotherColumnThanTheIdCounts() {
    Kind kind = unit.persister().create(Kind.class, made -> made.code = "z");
    Attributes.set(unit.persister().create(Sign.class), "code", "z");
    assertThat(unit.persister().purge(kind).count(DELETE, Sign.class)).isEqualTo(1);
  }

  @Test
  void keysThatTheDatabaseDoesNotEnforceAreNotFollowed() {
    assumeFalse(Engine.is(Engine.DERBY), "Derby cannot turn them off");
    String setting =
        switch (Engine.current()) {
          case H2 -> "SET REFERENTIAL_INTEGRITY %s";
          case MARIADB, MYSQL -> "SET foreign_key_checks = %s";
          default -> "SET session_replication_role = %2$s";
        };
    Kind kind = unit.em().find(Kind.class, unit.persister().create(Bill.class).kindId);
    unit.inTransaction(
        () -> {
          unit.em().createNativeQuery(setting.formatted("FALSE", "replica")).executeUpdate();
          unit.persister().purge(kind);
          unit.em().createNativeQuery(setting.formatted("TRUE", "origin")).executeUpdate();
        });
    assertThat(unit.count("Bill")).isEqualTo(1);
  }

  @Test
  void rowsAreInsertedAfterThoseThatTheyNameAndACycleIsCut() {
    unit.inTransaction(
        () -> {
          unit.em().persist(node(9, null));
          unit.persister()
              .persistAll(
                  List.of(
                      node(1, 2L),
                      node(2, 3L),
                      node(3, 9L),
                      node(4, 5L),
                      node(5, 4L),
                      node(6, 6L)));
        });
    assertThat(unit.rows("SELECT id, upId FROM Node ORDER BY id"))
        .containsExactly("1 2", "2 3", "3 9", "4 5", "5 4", "6 6", "9 null");
    unit.judge();
    unit.em().clear();
    assertThat(unit.persister().purgeAll(Node.class).count(DELETE, Node.class)).isEqualTo(7);
  }

  @Test
  void aRequiredKeyThatIsMissingIsRefusedBeforeAnyWrite() {

    assertThat(unit.refused(() -> unit.persister().persist(new Sign())))
        .hasMessageContaining("Sign.code is required");
  }

  @Test
  void aKeyThatAnotherTransactionMovesIsNotTouched() {
    Kind kind = unit.given(new Kind());
    Kind other = unit.given(new Kind());
    unit.persister().create(Bill.class, bill -> bill.kindId = kind.id);
    unit.em().clear();
    unit.em().getTransaction().begin();
    List<String> statements = unit.jdbc().record(() -> unit.persister().purge(kind));
    unit.em().getTransaction().rollback();
    int firstWrite = (int) statements.stream().takeWhile(sql -> sql.startsWith("SELECT")).count();
    assertThatThrownBy(
            () ->
                unit.jdbc()
                    .interrupt(
                        firstWrite,
                        () -> unit.sql("UPDATE Bill SET kindId = " + other.id),
                        () -> unit.persister().purge(kind)))
        .isInstanceOf(OptimisticLockException.class);
    assertThat(unit.count("Bill")).isEqualTo(1);
    unit.evictAll();
  }
}
