package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PostUpdate;
import jakarta.persistence.Transient;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.PreRemoveHook;
import org.testgraph.testing.Unit;

/**
 * A callback loads a collection in the middle of the flush, while a member of it is still to be
 * deleted.
 */
class LoadingCallbackTest {
  @RegisterExtension static final Unit unit = new Unit(LoadingCallbackTest.class);

  @Entity(name = "Course")
  @EntityListeners(PreRemoveHook.class)
  static class Course {
    @Id Long id;

    @OneToMany(mappedBy = "course", cascade = CascadeType.ALL)
    List<Topic> topics = new ArrayList<>();
  }

  @Entity(name = "Term")
  static class Term {
    @Id Long id;
    @ManyToOne Course course;
    @Transient int seen;

    @OneToMany(mappedBy = "term", cascade = CascadeType.ALL)
    List<Topic> topics = new ArrayList<>();

    @PostUpdate
    void count() {
      seen = topics.size();
    }
  }

  @Entity(name = "Topic")
  static class Topic {
    @Id Long id;
    @ManyToOne Course course;
    @ManyToOne Term term;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theMemberDoesNotComeBack(boolean byHook) {
    unit.sql(
        "INSERT INTO Course (id) VALUES (1)",
        "INSERT INTO Term (id, course_id) VALUES (1, 1)",
        "INSERT INTO Topic (id, course_id, term_id) VALUES (1, 1, 1)");
    Course course = unit.em().find(Course.class, 1L);

    unit.inTransaction(
        () -> {
          if (byHook) {
            unit.em().remove(course);
          } else {
            unit.persister().purge(course);
          }
          unit.em().flush();
        });

    assertThat(unit.count("Topic")).isZero();
    assertThat(unit.em().find(Term.class, 1L).topics).isEmpty();
  }
}
