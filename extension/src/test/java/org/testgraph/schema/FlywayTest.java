package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.testing.Database;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Jdbc;

/**
 * An application whose schema comes from its migrations, and whose annotations say next to nothing.
 */
class FlywayTest {
  @MappedSuperclass
  abstract static class Base {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;
  }

  @Entity(name = "Customer")
  static class Customer extends Base {
    String email;
    String country;
  }

  @Entity(name = "Invoice")
  static class Invoice extends Base {
    Long customerId;
    BigDecimal total;
  }

  @Entity(name = "Line")
  static class Line extends Base {
    @ManyToOne Invoice invoice;
    String article;
  }

  @Test
  void aFixtureMakesADeepEntityAndLeavesTheSeedRowsAlone() {
    try (Database database = new Database(Engine.H2);
        Jdbc jdbc = new Jdbc(database)) {
      Flyway.configure()
          .dataSource(database.url(), "", "")
          .locations("classpath:org/testgraph/schema/migrations")
          .load()
          .migrate();
      Map<String, List<String>> seeded = database.dump();
      try (EntityManagerFactory factory =
              Factories.open(
                  FlywayTest.class,
                  jdbc.dataSource(),
                  Map.of("jakarta.persistence.schema-generation.database.action", "none"));
          EntityManager em = factory.createEntityManager();
          Fixture fixture = EntityPersister.of(em).fixture()) {
        Line line = fixture.create(Line.class);
        Customer customer = em.find(Customer.class, line.invoice.customerId);
        assertThat(customer.country).isEqualTo("FR");

        database.execute("INSERT INTO reminder VALUES (" + line.invoice.id + ")");
        assertThat(fixture.preview().purge(customer).toString())
            .isEqualTo(
                """
                DELETE 1 Customer [2]
                  DELETE 1 Invoice [1] via Invoice.customerId
                    DELETE 1 Line [1] via Line.invoice
                BLOCKED by 1 row: The table REMINDER refers to INVOICE by the constraint REMINDER_INVOICE, which no association maps. Delete these rows first, or give the constraint an ON DELETE rule.\
                """);
      }
      assertThat(database.dump()).isEqualTo(seeded);
    }
  }
}
