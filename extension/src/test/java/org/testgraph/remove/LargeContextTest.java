package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Plan;
import org.testgraph.testing.Unit;

/** A removal reads just the managed objects that could matter to it, and misses none of those. */
class LargeContextTest {
  @RegisterExtension static final Unit unit = new Unit(LargeContextTest.class);

  @Entity(name = "Tag")
  static class Tag {
    @Id Long id;
  }

  @Entity(name = "Blog")
  static class Blog {
    @Id Long id;

    @ManyToOne(cascade = CascadeType.PERSIST)
    Post pinned;

    void pin(Post post) {
      pinned = post;
    }
  }

  @Entity(name = "Post")
  static class Post {
    @Id Long id;

    @ManyToOne(cascade = CascadeType.PERSIST)
    Remark remark;
  }

  @Entity(name = "Remark")
  static class Remark {
    @Id Long id;
    @ManyToOne Tag tag;

    void mark(Tag with) {
      tag = with;
    }
  }

  @Entity(name = "Bystander")
  static class Bystander {
    static int reads;
    private Long id;
    private Bystander friend;

    @Id
    public Long getId() {
      return id;
    }

    public void setId(Long id) {
      this.id = id;
    }

    @ManyToOne(cascade = CascadeType.PERSIST)
    public Bystander getFriend() {
      reads++;
      return friend;
    }

    public void setFriend(Bystander friend) {
      this.friend = friend;
    }
  }

  @Test
  void objectsThatCannotLeadToTheRowAreNotRead() {
    unit.sql("INSERT INTO Tag (id) VALUES (1)", "INSERT INTO Bystander (id) VALUES (1), (2)");
    LongStream.of(1, 2).forEach(id -> unit.em().find(Bystander.class, id));
    Tag tag = unit.em().find(Tag.class, 1L);
    Bystander.reads = 0;

    assertThat(unit.persister().preview().remove(tag).count(Plan.Action.DELETE, Tag.class)).isOne();

    assertThat(Bystander.reads).isZero();
  }

  @Test
  void aNewReferrerIsFoundThroughTheCascadesOfOtherTypes() {
    unit.sql("INSERT INTO Tag (id) VALUES (1)", "INSERT INTO Blog (id) VALUES (1)");
    unit.inTransaction(
        () -> {
          Post post = new Post();
          post.id = 1L;
          post.remark = new Remark();
          post.remark.id = 1L;
          post.remark.tag = unit.em().find(Tag.class, 1L);
          unit.em().find(Blog.class, 1L).pin(post);

          unit.persister().remove(post.remark.tag);
        });

    assertThat(unit.rows("SELECT id, tag_id FROM Remark")).containsExactly("1 null");
    assertThat(unit.count("Tag")).isZero();
  }

  @Test
  void aReferrerThatCameIntoTheContextSinceTheLastCallIsFound() {
    unit.sql("INSERT INTO Tag (id) VALUES (1)", "INSERT INTO Remark (id) VALUES (1), (2)");
    unit.inTransaction(
        () -> {
          Tag tag = unit.em().find(Tag.class, 1L);
          Remark first = unit.em().find(Remark.class, 1L);
          assertThat(unit.persister().preview().remove(tag).count(Plan.Action.UNLINK, Remark.class))
              .isZero();
          unit.em().detach(first);
          unit.em().find(Remark.class, 2L).mark(tag);

          assertThat(unit.persister().remove(tag).count(Plan.Action.UNLINK, Remark.class)).isOne();
        });

    assertThat(unit.count("Remark WHERE tag_id IS NULL")).isEqualTo(2);
  }
}
