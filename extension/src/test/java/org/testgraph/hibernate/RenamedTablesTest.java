package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import org.hibernate.resource.jdbc.spi.StatementInspector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/**
 * A statement inspector leads the mapping's table to a tenant's, so the mapped name is in no
 * database.
 */
class RenamedTablesTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(RenamedTablesTest.class)
          .with("hibernate.session_factory.statement_inspector", ToTenant.class.getName())
          .migrated(
              "CREATE TABLE Shop (id BIGINT PRIMARY KEY)",
              "CREATE TABLE acme_clerk (id BIGINT PRIMARY KEY, shop_id BIGINT)");

  public static class ToTenant implements StatementInspector {
    private static final long serialVersionUID = 1L;

    @Override
    public String inspect(String sql) {
      return sql.replace("tenant_clerk", "acme_clerk");
    }
  }

  @Entity(name = "Shop")
  static class Shop {
    @Id Long id;
  }

  @Entity(name = "Clerk")
  @Table(name = "tenant_clerk")
  static class Clerk {
    @Id Long id;
    @ManyToOne Shop shop;
  }

  @Test
  void itsRowsAreUnlinkedAllTheSame() {
    unit.sql("INSERT INTO Shop VALUES (1)", "INSERT INTO acme_clerk VALUES (1, 1)");

    unit.persister().remove(unit.em().find(Shop.class, 1L));

    assertThat(unit.rows("SELECT id, shop_id FROM acme_clerk")).containsExactly("1 null");
  }
}
