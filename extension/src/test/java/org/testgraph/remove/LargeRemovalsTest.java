package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.Plan.Action.DELETE;
import static org.testgraph.Plan.Action.UNLINK;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PreRemove;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.OnRemove;
import org.testgraph.Plan;
import org.testgraph.RemoveAction;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/** Removals whose plain parts go by conditions. Here that takes more than three rows. */
class LargeRemovalsTest {
  private static final String THRESHOLD = "testgraph.large-removal";
  private static final List<Long> HEARD = new ArrayList<>();

  @RegisterExtension
  static final Unit unit = new Unit(LargeRemovalsTest.class).onH2InPlaceOfDerby();

  @Entity(name = "Tenant")
  static class Tenant {
    @Id Long id;

    @ManyToOne(fetch = FetchType.LAZY)
    Customer contact;

    @OneToMany(mappedBy = "tenant")
    List<Customer> customers = new ArrayList<>();

    transient Runnable beforeRemove = () -> {};

    @PreRemove
    void runCallback() {
      beforeRemove.run();
    }
  }

  @Entity(name = "Customer")
  static class Customer {
    @Id Long id;
    @Version long version;
    String name;

    @ManyToOne(optional = false, fetch = FetchType.LAZY)
    Tenant tenant;

    @ElementCollection
    @CollectionTable(name = "Nickname", joinColumns = @JoinColumn(name = "customer_id"))
    List<String> nicknames = new ArrayList<>();

    @ManyToMany
    @JoinTable(
        name = "Favourite",
        joinColumns = @JoinColumn(name = "customer_id"),
        inverseJoinColumns = @JoinColumn(name = "invoice_id"))
    Set<Invoice> favourites = new HashSet<>();
  }

  @Entity(name = "Invoice")
  static class Invoice {
    @Id Long id;

    @ManyToOne(optional = false, fetch = FetchType.LAZY)
    Customer customer;

    @ManyToOne(fetch = FetchType.LAZY)
    Invoice previous;

    @ManyToOne(fetch = FetchType.LAZY)
    Shop shop;
  }

  @Entity(name = "Refund")
  static class Refund extends Invoice {}

  @Entity(name = "Shop")
  static class Shop {
    @Id Long id;

    @OneToMany(mappedBy = "shop")
    List<Invoice> invoices = new ArrayList<>();
  }

  @Entity(name = "Review")
  static class Review {
    @Id Long id;
    @Version long version;

    @ManyToOne(fetch = FetchType.LAZY)
    Customer author;

    @ManyToOne(fetch = FetchType.LAZY)
    Customer editor;
  }

  @Entity(name = "Scan")
  static class Scan {
    @Id Long id;

    @ManyToOne(optional = false, fetch = FetchType.LAZY)
    Invoice invoice;

    @PreRemove
    void note() {
      HEARD.add(id);
    }
  }

  @Entity(name = "Lien")
  static class Lien {
    @Id Long id;

    @ManyToOne(fetch = FetchType.LAZY)
    @OnRemove(RemoveAction.RESTRICT)
    Invoice invoice;
  }

  /**
   * The customers 1 to 10 are of tenant 1, and 11 and 12 of tenant 2. Each has the invoices n0 to
   * n2, of which the last is a refund, and has written the review n. Each invoice follows the one
   * before it.
   */
  @BeforeEach
  void seed() {
    HEARD.clear();
    unit.set(THRESHOLD, "3");
    unit.sql("INSERT INTO Tenant (id) VALUES (1), (2)", "INSERT INTO Shop (id) VALUES (1)");
    String previous = "NULL";
    for (int id = 1; id <= 12; id++) {
      unit.sql(
          "INSERT INTO Customer (id, version, tenant_id) VALUES (%d, %<d, %d)"
              .formatted(id, id <= 10 ? 1 : 2),
          "INSERT INTO Nickname (customer_id, nicknames) VALUES (%d, 'n')".formatted(id),
          "INSERT INTO Review (id, version, author_id, editor_id) VALUES (%d, %<d, %<d, %s)"
              .formatted(id, id % 2 == 0 ? Integer.toString(id) : "NULL"));
      for (int invoice = 10 * id; invoice < 10 * id + 3; invoice++) {
        unit.sql(
            "INSERT INTO Invoice (id, DTYPE, customer_id, previous_id, shop_id) VALUES (%d, '%s', %d, %s, 1)"
                .formatted(
                    invoice,
                    invoice % 10 == 2 ? "Refund" : "Invoice",
                    id,
                    invoice % 10 == 0 && id != 11 ? "NULL" : previous));
        previous = Integer.toString(invoice);
      }
    }
    unit.warmCache();
  }

  private static Tenant tenant() {
    Tenant tenant = new Tenant();
    tenant.id = 1L;
    return tenant;
  }

  private static Plan purge() {
    return unit.persister().purge(tenant());
  }

  private static void assertOnlyTheOtherTenantIsLeft() {
    assertThat(unit.rows("SELECT id FROM Customer ORDER BY id")).containsExactly("11", "12");
    assertThat(unit.rows("SELECT customer_id FROM Nickname ORDER BY 1"))
        .containsExactly("11", "12");
    assertThat(unit.count("Invoice")).isEqualTo(6);
    assertThat(unit.count("Review WHERE version = id + 1 AND author_id IS NULL")).isEqualTo(10);
    assertThat(unit.count("Review WHERE version = id AND author_id = id")).isEqualTo(2);
  }

  private static List<String> shape(Plan plan) {
    return plan.steps().stream()
        .map(
            step ->
                "%s %d %s %s %d"
                    .formatted(
                        step.action(),
                        step.count(),
                        step.entityType().getSimpleName(),
                        step.via(),
                        step.firstIds().size()))
        .sorted()
        .toList();
  }

  private static List<String> writes(Runnable call, String table) {
    return unit.jdbc().record(call).stream()
        .filter(sql -> sql.matches("(?i)DELETE (\\w+ )?FROM " + table + " .*"))
        .toList();
  }

  @Test
  void eachTableTakesOneDeleteAndThePlanIsTheOneByIds() {
    unit.set(THRESHOLD, "500");
    Plan byId = unit.persister().preview().purge(tenant());
    unit.set(THRESHOLD, "3");
    Plan preview = unit.persister().preview().purge(tenant());
    Plan[] ran = {null};

    assertThat(writes(() -> ran[0] = purge(), "Invoice"))
        .singleElement()
        .asString()
        .contains("SELECT");

    assertOnlyTheOtherTenantIsLeft();
    assertThat(ran[0]).isEqualTo(preview);
    assertThat(shape(ran[0])).isEqualTo(shape(byId));
    assertThat(ran[0].steps().get(1).firstIds())
        .isSubsetOf("1", "2", "3", "4", "5", "6", "7", "8", "9", "10");
    assertThat(ran[0].count(DELETE, Invoice.class)).isEqualTo(30);
    assertThat(ran[0].count(UNLINK, Review.class)).isEqualTo(10);
    assertThat(unit.rows("SELECT previous_id FROM Invoice WHERE id = 110")).containsExactly("null");
  }

  @Test
  void aSmallRemovalGoesById() {
    unit.set(THRESHOLD, "500");
    assertThat(writes(LargeRemovalsTest::purge, "(Invoice|Customer)"))
        .isNotEmpty()
        .noneMatch(sql -> sql.contains("SELECT"));
    assertOnlyTheOtherTenantIsLeft();
  }

  @Test
  void byIdTheNumberOfStatementsDoesNotDependOnTheVersions() {
    unit.set(THRESHOLD, "500");
    List<String> statements = unit.jdbc().record(LargeRemovalsTest::purge);
    assertThat(statements).filteredOn(sql -> sql.matches("(?i)DELETE FROM Customer .*")).hasSize(1);
    assertThat(statements).filteredOn(sql -> sql.matches("(?i)UPDATE Review .*")).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Customer", "Review"})
  void byIdEachRowStillHasItsOwnVersionChecked(String table) {
    unit.set(THRESHOLD, "500");
    Tenant tenant = unit.em().find(Tenant.class, 1L);
    // The row takes the version that another row of the same statement has.
    tenant.beforeRemove = () -> unit.sql("UPDATE " + table + " SET version = 4 WHERE id = 3");
    assertThatThrownBy(() -> unit.persister().purge(tenant))
        .isInstanceOf(OptimisticLockException.class);
    assertThat(unit.count("Invoice")).isEqualTo(36);
    unit.evictAll();
  }

  @Test
  void managedObjectsAndReferencesFollow() {
    EntityManager em = unit.em();
    Invoice invoice = em.find(Invoice.class, 31L);
    Customer reference = em.getReference(Customer.class, 7L);
    Review review = em.find(Review.class, 4L);
    Shop shop = em.find(Shop.class, 1L);

    assertThat(writes(LargeRemovalsTest::purge, "Invoice")).anyMatch(sql -> sql.contains("SELECT"));

    assertOnlyTheOtherTenantIsLeft();
    assertThat(List.of(invoice, reference)).noneMatch(em::contains);
    assertThat(em.find(Customer.class, 7L)).isNull();
    assertThat(Attributes.get(review, "author")).isNull();
    assertThat(Attributes.get(review, "version")).isEqualTo(5L);
    assertThat((List<?>) Attributes.get(shop, "invoices")).hasSize(6);
  }

  @Test
  void aFewRowsWithCallbacksGoByIdAndTheRestByCondition() {
    unit.sql("INSERT INTO Scan (id, invoice_id) VALUES (1, 21), (2, 50), (3, 111)");
    Plan[] ran = {null};

    assertThat(writes(() -> ran[0] = purge(), "Invoice")).anyMatch(sql -> sql.contains("SELECT"));

    assertOnlyTheOtherTenantIsLeft();
    assertThat(HEARD).containsExactlyInAnyOrder(1L, 2L);
    assertThat(ran[0].count(DELETE, Invoice.class)).isEqualTo(30);
    assertThat(ran[0].count(DELETE, Customer.class)).isEqualTo(10);
  }

  @Test
  void aBlockerDeepDownComesBeforeAnyWrite() {
    unit.sql("INSERT INTO Lien (id, invoice_id) VALUES (1, 52)");
    assertThat(unit.blocked(tenant(), true))
        .singleElement()
        .satisfies(
            blocker -> assertThat(blocker.via() + blocker.firstIds()).isEqualTo("Lien.invoice[1]"));
  }

  @Test
  void joinRowsGoBeforeBothOfTheirEndsAndAnOwnerThatStaysGetsANewVersion() {
    unit.sql(
        "INSERT INTO Favourite (customer_id, invoice_id) VALUES (1, 10), (2, 31), (3, 120), (11,"
            + " 40), (11, 121)");
    unit.evictAll();
    assertThat(purge().count(UNLINK, Customer.class)).isEqualTo(1);
    assertOnlyTheOtherTenantIsLeft();
    assertThat(unit.rows("SELECT customer_id, invoice_id FROM Favourite"))
        .containsExactly("11 121");
    assertThat(unit.rows("SELECT version FROM Customer ORDER BY id")).containsExactly("12", "12");
  }

  @Test
  void aCycleThroughTheRootIsCut() {
    unit.sql("UPDATE Tenant SET contact_id = id + 2");
    unit.evictAll();
    purge();
    assertOnlyTheOtherTenantIsLeft();
    assertThat(unit.rows("SELECT id, contact_id FROM Tenant")).containsExactly("2 null");
  }

  @Test
  void aRowThatHasBeenMovedInMemoryKeepsAllThatHangsOnIt() {
    unit.em().getTransaction().begin();
    moveCustomer(5L);
    purge();
    unit.em().getTransaction().commit();
    assertThatCustomerFiveIsWhole();
    unit.em().clear();
    unit.evictAll(); // the test has left the new tenant's list as it was
  }

  @Test
  void soDoesARowThatACallbackMoves() {
    Tenant tenant = unit.em().find(Tenant.class, 1L);
    tenant.beforeRemove =
        () ->
            unit.em()
                .createQuery("UPDATE Customer c SET c.tenant = :other WHERE c.id = 5")
                .setParameter("other", unit.em().find(Tenant.class, 2L))
                .executeUpdate();
    unit.inTransaction(() -> unit.persister().purge(tenant));
    assertThatCustomerFiveIsWhole();
    unit.em().clear();
  }

  @Test
  void objectsThatACallbackLoadsFollowToo() {
    Tenant tenant = unit.em().find(Tenant.class, 1L);
    List<Object> loaded = new ArrayList<>();
    tenant.beforeRemove =
        () ->
            loaded.addAll(
                List.of(unit.em().find(Invoice.class, 61L), unit.em().find(Review.class, 6L)));
    unit.persister().purge(tenant);
    assertOnlyTheOtherTenantIsLeft();
    assertThat(unit.em().contains(loaded.get(0))).isFalse();
    assertThat(Attributes.get(loaded.get(1), "author")).isNull();
  }

  private static void moveCustomer(long id) {
    Attributes.set(unit.em().find(Customer.class, id), "tenant", unit.em().find(Tenant.class, 2L));
  }

  private static void assertThatCustomerFiveIsWhole() {
    assertThat(unit.rows("SELECT id FROM Customer ORDER BY id")).containsExactly("5", "11", "12");
    assertThat(unit.count("Invoice WHERE customer_id = 5")).isEqualTo(3);
    assertThat(unit.count("Nickname WHERE customer_id = 5")).isEqualTo(1);
    assertThat(unit.count("Review WHERE author_id = 5 AND version = 5")).isEqualTo(1);
  }

  /** The move comes before each statement in turn, until the purge holds the row. */
  @Test
  void aRowThatAnotherTransactionMovesAwayIsSparedWhole() {
    unit.database().giveUpOnLocks();
    List<String> statements = unit.jdbc().record(LargeRemovalsTest::purge);
    int firstWrite =
        IntStream.range(0, statements.size())
            .filter(i -> !statements.get(i).startsWith("SELECT"))
            .findFirst()
            .orElseThrow();
    int moves = 0;
    for (int statement = firstWrite - 5; statement <= firstWrite; statement++) {
      unit.reset();
      seed();
      boolean[] moved = {false};
      Plan[] ran = {null};
      unit.jdbc()
          .interrupt(
              statement,
              () ->
                  moved[0] =
                      unit.database().changes("UPDATE Customer SET tenant_id = 2 WHERE id = 5"),
              () -> ran[0] = purge());
      if (moved[0]) {
        moves++;
        assertThatCustomerFiveIsWhole();
      } else {
        assertOnlyTheOtherTenantIsLeft();
      }
      assertThat(ran[0].count(DELETE, Invoice.class)).isEqualTo(moved[0] ? 27 : 30);
    }
    assertThat(moves).isBetween(1, 5);
    unit.evictAll();
  }

  @Test
  void purgeAllReadsNoIdOfAPlainType() {
    Plan[] ran = {null};
    assertThat(writes(() -> ran[0] = unit.persister().purgeAll(Customer.class), "Customer"))
        .singleElement()
        .asString()
        .endsWith("1 = 1");
    assertThat(ran[0].count(DELETE, Object.class)).isEqualTo(48);
    assertThat(
            unit.count("Review WHERE version = id + 1 AND author_id IS NULL AND editor_id IS NULL"))
        .isEqualTo(12);
  }

  @Test
  void theLimitIsFoundByCounting() {
    try (Unit small =
        new Unit(LargeRemovalsTest.class)
            .onH2InPlaceOfDerby()
            .with("testgraph.max-entities", "10")
            .with(THRESHOLD, "3")) {
      small.sql("INSERT INTO Tenant (id) VALUES (1)");
      IntStream.rangeClosed(1, 10)
          .forEach(
              id ->
                  small.sql(
                      "INSERT INTO Customer (id, version, tenant_id) VALUES (%d, 1, 1)"
                          .formatted(id)));
      assertThat(small.refused(() -> small.persister().purge(tenant())))
          .hasMessageContaining("more than 10 entities");
      small.sql("DELETE FROM Customer WHERE id = 10");
      assertThat(small.persister().purge(tenant()).count(DELETE, Object.class)).isEqualTo(10);
    }
  }

  @Test
  void aFixtureForgetsTheRowsThatAConditionHasDeleted() {
    try (Fixture fixture = unit.persister().fixture()) {
      fixture.create(
          Customer.class,
          customer -> {
            customer.id = 50L;
            customer.tenant = unit.em().find(Tenant.class, 1L);
          });
      unit.em().clear();
      fixture.purge(tenant());
      unit.sql("INSERT INTO Customer (id, version, tenant_id) VALUES (50, 1, 2)");
    }
    assertThat(unit.count("Customer WHERE id = 50")).isEqualTo(1);
    unit.evictAll();
  }

  @Test
  void aThresholdThatIsNoNumberIsRefused() {
    unit.set(THRESHOLD, "many");
    assertThat(unit.refused(LargeRemovalsTest::purge))
        .hasMessageContaining("testgraph.large-removal is 'many'. Set it to a whole number from 0");
  }
}
