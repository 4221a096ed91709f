package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Cacheable;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.annotations.SQLRestriction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/**
 * The caches follow SQL of our own, also for a subclass of an uncached root and for a restricted
 * bag.
 */
class PartlyCachedTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(PartlyCachedTest.class)
          .with("hibernate.cache.use_query_cache", "true")
          .with("jakarta.persistence.sharedCache.mode", "ENABLE_SELECTIVE");

  @Entity
  static class Item {
    @Id long id;
  }

  @Entity
  @Cacheable
  static class Book extends Item {}

  @Entity
  static class Post {
    @Id long id;
    @ManyToMany List<Topic> topics = new ArrayList<>();
  }

  @Entity
  @SQLRestriction("gone = 0")
  static class Topic {
    @Id long id;
    int gone;
  }

  @Test
  void aDeletedRowOfTheSubclassIsNotFound() {
    Book book = unit.given(new Book());
    unit.detached(book);
    unit.persister().remove(book);
    assertThat(unit.em().find(Book.class, 0L)).isNull();
  }

  private static long topicsOfPosts() {
    try (EntityManager em = unit.factory().createEntityManager()) {
      return em.createQuery("select count(t) from Post p join p.topics t", Long.class)
          .setHint("org.hibernate.cacheable", true)
          .getSingleResult();
    }
  }

  @Test
  void aCachedQueryFollowsAMergeThatDropsAMember() {
    unit.sql(
        "INSERT INTO Post (id) VALUES (0)",
        "INSERT INTO Topic (id, gone) VALUES (1, 0), (2, 0)",
        "INSERT INTO Post_Topic (Post_id, topics_id) VALUES (0, 1), (0, 2)");
    assertThat(topicsOfPosts()).isEqualTo(2);
    Post copy = unit.detached(new Post(), "topics");
    copy.topics.remove(0);
    unit.persister().merge(copy);
    assertThat(topicsOfPosts()).isOne();
  }
}
