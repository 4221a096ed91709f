package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import org.hsqldb.jdbc.JDBCDataSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.Snapshot;
import org.testgraph.testing.Factories;

/** HSQLDB stands for the databases that TestGraph has no dialect for. */
class UnlistedDatabaseTest {
  @Entity(name = "Robot")
  static class Robot {
    @Id Long id;
  }

  @Entity(name = "Charge")
  static class Charge {
    @Id Long id;
    @ManyToOne Robot robot;
    Long human;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"robot_id IS NOT NULL OR human IS NOT NULL", "COALESCE(robot_id, human, 0) > 0"})
  void aPurgeDeletesTheReferrersWhoseLinkACheckRequiresAndARestoreBringsThemBack(String check)
      throws SQLException {
    JDBCDataSource database = new JDBCDataSource();
    database.setUrl("jdbc:hsqldb:mem:unlisted;shutdown=true");
    database.setUser("SA");
    database.setPassword("");
    try (Connection connection = database.getConnection();
        java.sql.Statement sql = connection.createStatement();
        EntityManagerFactory factory =
            Factories.open(
                UnlistedDatabaseTest.class,
                database,
                Map.of("hibernate.cache.use_second_level_cache", "false"));
        EntityManager em = factory.createEntityManager()) {
      sql.execute("ALTER TABLE Charge ADD CHECK (" + check + ")");
      sql.execute("INSERT INTO Robot (id) VALUES (1)");
      sql.execute("INSERT INTO Charge (id, robot_id, human) VALUES (1, 1, NULL), (2, 1, 7)");

      Snapshot snapshot = EntityPersister.of(em).snapshot();

      EntityPersister.of(em).purge(em.find(Robot.class, 1L));

      assertThat(em.createQuery("SELECT c FROM Charge c", Charge.class).getResultList())
          .singleElement()
          .satisfies(
              kept -> assertThat(kept.id).isEqualTo(2), kept -> assertThat(kept.robot).isNull());
      snapshot.close();
      assertThat(
              em.createQuery("SELECT c.id FROM Charge c WHERE c.robot.id = 1", Long.class)
                  .getResultList())
          .containsExactlyInAnyOrder(1L, 2L);
      sql.execute("SHUTDOWN");
    }
  }
}
