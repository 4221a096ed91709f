package tenants;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import java.util.Objects;
import javax.sql.DataSource;
import org.hibernate.annotations.TenantId;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.testgraph.Fixture;

/** The fixture is closed after the test has cleared its tenant, and the resolver has no default. */
@SpringBootTest(
    properties =
        "spring.jpa.properties.hibernate.tenant_identifier_resolver=tenants.ClearedTenantTest$Resolver")
class ClearedTenantTest {
  private static final ThreadLocal<String> TENANT = new ThreadLocal<>();
  private static boolean resolverThrows;

  @Autowired Fixture fixture;

  @Configuration
  @EnableAutoConfiguration
  static class Application {}

  @Entity(name = "Note")
  static class Note {
    @Id @GeneratedValue Long id;
    @TenantId String tenant;
  }

  public static class Resolver implements CurrentTenantIdentifierResolver<String> {
    @Override
    public String resolveCurrentTenantIdentifier() {
      return resolverThrows ? Objects.requireNonNull(TENANT.get(), "no tenant") : TENANT.get();
    }

    @Override
    public boolean validateExistingCurrentSessions() {
      return false;
    }
  }

  private static int notesIn(DataSource database) {
    return new JdbcTemplate(database).queryForObject("SELECT COUNT(*) FROM note", Integer.class);
  }

  @AfterEach
  void clearTenant() {
    TENANT.remove();
  }

  @AfterAll
  static void nothingIsLeft(@Autowired DataSource database) {
    assertThat(notesIn(database)).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itsRowsGoAllTheSame(boolean throwing, @Autowired DataSource database) {
    resolverThrows = throwing;
    TENANT.set("acme");
    assertThat(fixture.create(Note.class).tenant).isEqualTo("acme");
    assertThat(notesIn(database)).isOne();
  }
}
