package web;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.jdbc.Sql;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.testgraph.Diff;
import org.testgraph.EntityPersister;
import org.testgraph.Snapshot;
import org.testgraph.junit.RestoreDatabase;

/** The server commits in its own threads, and remembers its answers in Spring's cache. */
@RestoreDatabase
@SpringBootTest(
    classes = RestoredServerTest.Application.class,
    webEnvironment = WebEnvironment.RANDOM_PORT,
    properties = {
      "server.address=127.0.0.1",
      "spring.datasource.url=jdbc:h2:mem:server;DB_CLOSE_DELAY=-1;DB_CLOSE_ON_EXIT=FALSE",
      "spring.jpa.hibernate.ddl-auto=update"
    })
@Sql(
    statements = "MERGE INTO member (id, role) KEY (id) VALUES (-1, 'guest')",
    executionPhase = Sql.ExecutionPhase.BEFORE_TEST_CLASS)
class RestoredServerTest {
  @Entity(name = "Member")
  static class Member {
    @Id @GeneratedValue Long id;
    String role;
  }

  @SpringBootApplication
  @EnableCaching
  static class Application {
    @Bean
    CacheManager caches() {
      return new ConcurrentMapCacheManager();
    }

    @RestController
    static class Members {
      @PersistenceContext EntityManager em;

      @GetMapping("/{id}")
      @Cacheable("roles")
      public String role(@PathVariable("id") long id) {
        return em.find(Member.class, id).role;
      }

      @PostMapping("/{id}")
      @Transactional
      public void promote(@PathVariable("id") long id) {
        em.find(Member.class, id).role += " and admin";
      }
    }
  }

  @Value("http://127.0.0.1:${local.server.port}/-1")
  String seeded;

  private String role() {
    return RestClient.create().get().uri(seeded).retrieve().body(String.class);
  }

  @RepeatedTest(2)
  void aPromotionIsSeenAndUndone(Snapshot snapshot) {
    RestClient.create().post().uri(seeded).retrieve().toBodilessEntity();

    Diff diff = snapshot.diff();
    assertThat(diff.changes(diff.updated(Member.class).get(0)).get("role"))
        .isEqualTo(new Diff.Change("guest", "guest and admin"));
    assertThat(role()).isEqualTo("guest and admin");
  }

  @Nested
  class Afterwards {
    @Test
    @DirtiesContext
    void theCacheHasForgottenIt(EntityPersister persister) {
      assertThat(role()).isEqualTo("guest");
      persister.create(Member.class);
    }

    @Nested
    class InTheNextContext {
      @PersistenceContext EntityManager em;

      @Test
      void theLastTestOfTheClosedContextIsUndone() {
        assertThat(em.createQuery("SELECT m.id FROM Member m", Long.class).getResultList())
            .containsExactly(-1L);
      }
    }
  }
}
