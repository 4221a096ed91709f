package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PrePersist;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.testing.Unit;

/** A create that has to try again leaves the same rows as one that did not. */
class RetriesTest {
  @RegisterExtension static final Unit unit = new Unit(RetriesTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Blog")
  static class Blog extends Base {
    String name;
    int posts;

    @ElementCollection List<String> events = new ArrayList<>();

    @OneToMany(cascade = CascadeType.ALL)
    List<Notice> notices = new ArrayList<>();

    void notePost() {
      posts++;
      events.add("published");
      notices.add(new Notice());
    }
  }

  @Entity(name = "Notice")
  static class Notice extends Base {
    String words;
  }

  /** Its callback fails until the optional title is set. */
  @Entity(name = "Post")
  static class Post extends Base {
    @ManyToOne(optional = false)
    Blog blog;

    String title;

    @ElementCollection List<String> history = new ArrayList<>();

    @PrePersist
    void publish() {
      history.add("published");
      blog.notePost();
      title = title.strip();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"new", "managed", "detached"})
  void whatACallbackAddsIsAddedOnce(String ancestor) {
    Blog blog = new Blog();
    blog.events.add("opened");
    blog.notices.add(new Notice());
    Blog reused =
        ancestor.equals("new")
            ? blog
            : ancestor.equals("managed") ? unit.managed(unit.given(blog)) : unit.given(blog);

    unit.persister().reusing(reused).create(Post.class);

    assertThat(unit.rows("SELECT posts FROM Blog")).containsExactly("1");
    assertThat(List.of("Post_history", "Blog_events", "Notice"))
        .extracting(unit::count)
        .containsExactly(1, 2, 2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRecipeIsCalledOnceForEachObjectWhetherItSavesThatOrNot(boolean saves) {
    EntityPersister plain = unit.persister();
    EntityPersister persister =
        plain
            .withRecipe(Post.class, n -> new Post())
            .withRecipe(
                Blog.class,
                n -> {
                  Blog blog = new Blog();
                  blog.name = "blog " + n;
                  return saves ? plain.persist(blog) : blog;
                });

    persister.createAll(Post.class, 2, (post, index) -> {});
    persister.create(Post.class);

    assertThat(unit.rows("SELECT name FROM Blog"))
        .containsExactlyInAnyOrder("blog 1", "blog 2", "blog 3");
  }
}
