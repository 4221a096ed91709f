package org.testgraph.benchmark;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.testgraph.EntityPersister;
import org.testgraph.GraphException;
import org.testgraph.testing.Engine;

/**
 * Purges that go by conditions, against the SQL that a developer would write. Each run is rolled
 * back, so that a million rows need to be inserted only once.
 */
enum LargeRemovals implements Work {
  TENANT_100K("purge a tenant of 100,000 rows in five levels", tenant(1000), TenantSql.DELETES),
  TENANT_950K("the same with 950,000", tenant(9500), TenantSql.DELETES),
  TENANT_5M("the same with five million", tenant(50_000), TenantSql.DELETES),
  OVER_LIMIT(
      "refuse a purge of 1,100,000 rows, which is past the limit", tenant(11_000), List.of()) {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      Runnable purge = super.prepare(bench, TESTGRAPH, scale);
      if (!way.equals(TESTGRAPH)) {
        return () ->
            TenantSql.DELETES.forEach(
                sql ->
                    running
                        .createNativeQuery(sql.replace("DELETE", "SELECT COUNT(*)"))
                        .getSingleResult());
      }
      return () ->
          assertThatThrownBy(purge::run)
              .isInstanceOf(GraphException.class)
              .hasMessageContaining("max-entities");
    }

    @Override
    public void check(Bench bench, int scale) {
      running.getTransaction().commit();
      running.close();
      bench.expect(495_000, "Remark");
    }
  },
  VERSIONS_20(
      "purge 20,000 rows with 20 different versions",
      List.of(rows("Counted (id, version, tenant_id)", "n, n % 20, 1", 20_000)),
      List.of("DELETE FROM Counted WHERE tenant_id = 1")),
  VERSIONS_ALL(
      "the same, where all differ",
      List.of(rows("Counted (id, version, tenant_id)", "n, n, 1", 20_000)),
      List.of("DELETE FROM Counted WHERE tenant_id = 1")),
  TIMESTAMPS(
      "the same with a Timestamp version",
      List.of(
          rows(
              "Stamped (id, version, tenant_id)",
              "n, TIMESTAMP '2020-01-01 00:00:00' + $seconds, 1",
              20_000)),
      List.of("DELETE FROM Stamped WHERE tenant_id = 1")),
  UNLINK(
      "unlink 20,000 versioned rows",
      List.of(rows("Loose (id, version, tenant_id)", "n, n % 20, 1", 20_000)),
      List.of("UPDATE Loose SET tenant_id = NULL, version = version + 1 WHERE tenant_id = 1")),
  UNINDEXED(
      "purge 10,000 parents over a table of 300,000 with no index on its key",
      List.of(
          rows("Customer (id, tenant_id)", "n, 1", 10_000),
          rows("Visit (id, customer_id)", "n, n", 300_000)),
      List.of(
          "DELETE FROM Visit WHERE customer_id IN (SELECT id FROM Customer WHERE tenant_id = 1)",
          "DELETE FROM Customer WHERE tenant_id = 1")),
  CHAIN(
      "purge 10,000 rows that each name the one before",
      List.of(
          rows("Chain (id, tenant_id, previous_id)", "n, 1, NULLIF(n - 1, 0)", 10_000)
              + " ORDER BY n"),
      List.of("DELETE FROM Chain WHERE tenant_id = 1"));

  private static final String SQL = "hand-written SQL";

  /** The context of the run that is under way. Its rollback is not timed. */
  private static EntityManager running;

  @Entity(name = "Tenant")
  static class Tenant {
    @Id long id;
  }

  @Entity(name = "Customer")
  static class Customer {
    @Id long id;

    @ManyToOne(optional = false)
    Tenant tenant;
  }

  @Entity(name = "Invoice")
  static class Invoice {
    @Id long id;

    @ManyToOne(optional = false)
    Customer customer;
  }

  @Entity(name = "Line")
  static class Line {
    @Id long id;

    @ManyToOne(optional = false)
    Invoice invoice;
  }

  @Entity(name = "Remark")
  static class Remark {
    @Id long id;

    @ManyToOne(optional = false)
    Line line;
  }

  @Entity(name = "Counted")
  static class Counted {
    @Id long id;
    @Version long version;

    @ManyToOne(optional = false)
    Tenant tenant;
  }

  @Entity(name = "Stamped")
  static class Stamped {
    @Id long id;
    @Version Timestamp version;

    @ManyToOne(optional = false)
    Tenant tenant;
  }

  @Entity(name = "Loose")
  static class Loose {
    @Id long id;
    @Version long version;
    @ManyToOne Tenant tenant;
  }

  @Entity(name = "Visit")
  static class Visit {
    @Id long id;

    @ManyToOne(optional = false)
    Customer customer;
  }

  @Entity(name = "Chain")
  static class Chain {
    @Id long id;

    @ManyToOne(optional = false)
    Tenant tenant;

    @ManyToOne Chain previous;
  }

  /** An enum's constants cannot use its own static fields. */
  private static final class TenantSql {
    private static final String CUSTOMERS = "SELECT id FROM Customer WHERE tenant_id = 1";
    private static final String INVOICES =
        "SELECT id FROM Invoice WHERE customer_id IN (" + CUSTOMERS + ")";

    static final List<String> DELETES =
        List.of(
            "DELETE FROM Remark WHERE line_id IN (SELECT id FROM Line WHERE invoice_id IN ("
                + INVOICES
                + "))",
            "DELETE FROM Line WHERE invoice_id IN (" + INVOICES + ")",
            "DELETE FROM Invoice WHERE customer_id IN (" + CUSTOMERS + ")",
            "DELETE FROM Customer WHERE tenant_id = 1");
  }

  private final String title;
  private final String seed;
  private final String byHand;

  LargeRemovals(String title, List<String> seed, List<String> byHand) {
    this.title = title;
    this.seed = String.join("\n", seed);
    this.byHand = String.join("\n", byHand);
  }

  /** A customer has 9 invoices, an invoice 5 lines, and a line one remark. */
  private static List<String> tenant(int customers) {
    return List.of(
        rows("Customer (id, tenant_id)", "n, 1", customers),
        rows("Invoice (id, customer_id)", "n, FLOOR((n - 1) / 9) + 1", 9 * customers),
        rows("Line (id, invoice_id)", "n, FLOOR((n - 1) / 5) + 1", 45 * customers),
        rows("Remark (id, line_id)", "n, n", 45 * customers));
  }

  /** Inserts a row for each {@code n} from 1 on. */
  private static String rows(String into, String values, int count) {
    return "INSERT INTO %s SELECT %s FROM (SELECT a.n * 2000 + b.n + 1 AS n FROM Numbers a, Numbers b WHERE a.n * 2000 < %d) x WHERE n <= %<d"
        .formatted(into, values, count);
  }

  private static List<String> schema() {
    List<String> ddl =
        new ArrayList<>(
            List.of(
                "CREATE TABLE Numbers (n BIGINT)",
                "CREATE TABLE Tenant (id BIGINT PRIMARY KEY)",
                "CREATE TABLE Visit (id BIGINT PRIMARY KEY, customer_id BIGINT NOT NULL)"));
    ddl.addAll(table("Customer", "Tenant", " NOT NULL"));
    ddl.addAll(table("Invoice", "Customer", " NOT NULL"));
    ddl.addAll(table("Line", "Invoice", " NOT NULL"));
    ddl.addAll(table("Remark", "Line", " NOT NULL"));
    ddl.addAll(table("Counted", "Tenant", " NOT NULL, version BIGINT"));
    ddl.addAll(table("Stamped", "Tenant", " NOT NULL, version TIMESTAMP"));
    ddl.addAll(table("Loose", "Tenant", ", version BIGINT"));
    ddl.addAll(
        table(
            "Chain",
            "Tenant",
            " NOT NULL, previous_id BIGINT, FOREIGN KEY (previous_id) REFERENCES Chain (id)"));
    ddl.add("CREATE INDEX Chain_previous ON Chain (previous_id)");
    return ddl;
  }

  private static List<String> table(String name, String parent, String rest) {
    return List.of(
        "CREATE TABLE %s (id BIGINT PRIMARY KEY, %s_id BIGINT%s, FOREIGN KEY (%2$s_id) REFERENCES %2$s (id))"
            .formatted(name, parent, rest),
        "CREATE INDEX %s_parent ON %<s (%s_id)".formatted(name, parent));
  }

  @Override
  public Bench open(Platform platform) {
    Bench bench =
        Bench.onSchema(platform, LargeRemovals.class, schema())
            .with("testgraph.max-entities", this == TENANT_5M ? "6000000" : "1000000");
    bench.inJdbcTransaction(
        connection ->
            Bench.batches(
                connection,
                "INSERT INTO Numbers VALUES (?)",
                2000,
                (statement, row) -> statement.setLong(1, row)));
    bench.execute("INSERT INTO Tenant VALUES (1)");
    String seconds =
        bench.engine == Engine.POSTGRES ? "INTERVAL '1 second' * n" : "INTERVAL n SECOND";
    seed.replace("$seconds", seconds).lines().forEach(bench::execute);
    bench.factory();
    return bench;
  }

  @Override
  public Runnable prepare(Bench bench, String way, int scale) {
    String tables =
        "Tenant, Customer, Invoice, Line, Remark, Counted, Stamped, Loose, Visit, Chain";
    bench.database.execute(
        (bench.engine == Engine.POSTGRES ? "VACUUM ANALYZE " : "ANALYZE TABLE ") + tables);
    running = bench.factory().createEntityManager();
    running.getTransaction().begin();
    if (way.equals(TESTGRAPH)) {
      return () -> EntityPersister.of(running).purge(running.find(Tenant.class, 1L));
    }
    // InnoDB checks a foreign key at each row.
    String order = this == CHAIN && bench.engine != Engine.POSTGRES ? " ORDER BY id DESC" : "";
    return () ->
        Stream.concat(
                byHand.lines().map(sql -> sql + order),
                Stream.of("DELETE FROM Tenant WHERE id = 1"))
            .forEach(sql -> running.createNativeQuery(sql).executeUpdate());
  }

  /** The foreign keys let the tenant go only after all its rows, but for the visits. */
  @Override
  public void check(Bench bench, int scale) {
    for (String rest : List.of("Tenant", "Visit WHERE customer_id <= 10000")) {
      if (((Number) running.createNativeQuery("SELECT COUNT(*) FROM " + rest).getSingleResult())
              .intValue()
          > 0) {
        throw new IllegalStateException("Rows are left in " + rest);
      }
    }
    running.getTransaction().rollback();
    running.close();
  }

  @Override
  public List<List<Turn>> schedule(Platform platform) {
    return List.of(
        this == TENANT_5M
            ? List.of(Turn.of(TESTGRAPH), Turn.of(SQL))
            : Turn.rounds(
                this,
                this == TENANT_950K || this == OVER_LIMIT ? 4 : this == TENANT_100K ? 8 : 14));
  }

  @Override
  public boolean runsOn(Platform platform) {
    return platform.engine == Engine.POSTGRES
        || (platform.engine == Engine.MYSQL && this != TENANT_5M);
  }

  @Override
  public String heap() {
    return "128m";
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public List<String> baselines() {
    return List.of(SQL);
  }
}
