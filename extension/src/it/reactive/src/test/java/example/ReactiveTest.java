package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.Persistence;
import java.io.IOException;
import java.util.Map;
import org.hibernate.reactive.stage.Stage;
import org.junit.jupiter.api.Test;
import org.testgraph.HibernatePreRemoveHook;

/** The jar is on the class path, and Hibernate Reactive works as it does without it. */
class ReactiveTest {
  /** It has the hook, as an entity may that a blocking unit shares. */
  @Entity(name = "Note")
  @EntityListeners(HibernatePreRemoveHook.class)
  static class Note {
    @Id long id;
  }

  private static long notesIn(Stage.SessionFactory sessions) {
    return sessions
        .withTransaction(
            session ->
                session
                    .createSelectionQuery("select count(*) from Note", Long.class)
                    .getSingleResult())
        .toCompletableFuture()
        .join();
  }

  @Test
  void aPlainPersistAndAPlainRemove() throws IOException {
    try (EmbeddedPostgres server =
            EmbeddedPostgres.builder().setServerConfig("listen_addresses", "127.0.0.1").start();
        EntityManagerFactory factory =
            Persistence.createEntityManagerFactory(
                "notes",
                Map.of(
                    "jakarta.persistence.jdbc.url",
                    "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/postgres"))) {
      Stage.SessionFactory sessions = factory.unwrap(Stage.SessionFactory.class);

      sessions.withTransaction(session -> session.persist(new Note())).toCompletableFuture().join();
      assertEquals(1, notesIn(sessions));

      sessions
          .withTransaction(session -> session.find(Note.class, 0L).thenCompose(session::remove))
          .toCompletableFuture()
          .join();
      assertEquals(0, notesIn(sessions));
    }
  }
}
