package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.Plan;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.Factories;

/** SQLite's foreign keys may have no name, and its driver calls the named ones deferred. */
class SqliteTest {
  @TempDir Path folder;

  @Entity(name = "Owner")
  static class Owner {
    @Id Long id;
  }

  @Entity(name = "Pet")
  static class Pet {
    @Id Long id;
    Long ownerId;
    Long sitterId;
  }

  @ParameterizedTest
  @CsvSource({"'', ''", "CONSTRAINT a, CONSTRAINT b"})
  void plainKeysAreFollowedAndAnOlderRowIsSpared(String first, String second) throws SQLException {
    String url = "jdbc:sqlite:" + folder.resolve("db") + "?foreign_keys=on";
    try (Connection connection = DriverManager.getConnection(url);
        java.sql.Statement sql = connection.createStatement()) {
      sql.execute("CREATE TABLE Owner (id BIGINT PRIMARY KEY)");
      sql.execute(
          "CREATE TABLE Pet (id BIGINT PRIMARY KEY, ownerId BIGINT NOT NULL, sitterId BIGINT, %s FOREIGN KEY (ownerId) REFERENCES Owner (id), %s FOREIGN KEY (sitterId) REFERENCES Owner (id))"
              .formatted(first, second));
      sql.execute("INSERT INTO Owner VALUES (50), (60)");
      sql.execute("INSERT INTO Pet VALUES (1, 50, NULL), (2, 60, 50)");
      try (EntityManagerFactory factory =
              Factories.open(
                  SqliteTest.class,
                  Map.of(
                      "jakarta.persistence.jdbc.url",
                      url,
                      "hibernate.cache.use_second_level_cache",
                      "false"));
          EntityManager em = factory.createEntityManager()) {
        EntityPersister persister = EntityPersister.of(em);
        Plan plan = persister.purge(em.find(Owner.class, 50L));
        assertThat(plan.toString())
            .contains("DELETE 1 Pet [1] via Pet.ownerId", "UNLINK 1 Pet [2] via Pet.sitterId");

        assertThatThrownBy(persister::snapshot)
            .isInstanceOf(GraphException.class)
            .hasMessageContaining("SQLite");

        Fixture fixture = persister.fixture();
        sql.execute("UPDATE Pet SET ownerId = " + fixture.create(Owner.class).id);
        assertThatThrownBy(fixture::close).isInstanceOf(RemoveBlockedException.class);
      }
    }
  }
}
