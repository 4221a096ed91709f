package org.testgraph.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Finding;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/** A to-one and a collection that both own one join table, with no mappedBy. */
class JoinTableOfTwoOwnersTest {
  @RegisterExtension static final Unit unit = withJoinKey("lesson_id");

  private static Unit withJoinKey(String columns) {
    return new Unit(JoinTableOfTwoOwnersTest.class)
        .migrated(
            "CREATE TABLE Course (id BIGINT NOT NULL PRIMARY KEY)",
            "CREATE TABLE Lesson (id BIGINT NOT NULL PRIMARY KEY)",
            "CREATE TABLE Mark (id BIGINT NOT NULL PRIMARY KEY, lesson_id BIGINT, FOREIGN KEY"
                + " (lesson_id) REFERENCES Lesson (id))",
            "CREATE TABLE course_lesson (course_id BIGINT NOT NULL, lesson_id BIGINT NOT NULL, PRIMARY KEY (%s), FOREIGN KEY (course_id) REFERENCES Course (id), FOREIGN KEY (lesson_id) REFERENCES Lesson (id))"
                .formatted(columns));
  }

  @Entity(name = "Course")
  static class Course {
    @Id long id;

    @OneToMany(cascade = CascadeType.REMOVE)
    @JoinTable(
        name = "course_lesson",
        joinColumns = @JoinColumn(name = "course_id"),
        inverseJoinColumns = @JoinColumn(name = "lesson_id"))
    List<Lesson> lessons = new ArrayList<>();
  }

  @Entity(name = "Lesson")
  static class Lesson {
    @Id long id;

    @ManyToOne
    @JoinTable(
        name = "course_lesson",
        joinColumns = @JoinColumn(name = "lesson_id"),
        inverseJoinColumns = @JoinColumn(name = "course_id"))
    Course course;
  }

  @Entity(name = "Mark")
  static class Mark {
    @Id long id;
    @ManyToOne Lesson lesson;
  }

  @BeforeEach
  void neitherSideFollowsTheOther() {
    unit.skipJudging();
  }

  @Test
  void theToOneGetsOneRowHoweverOftenItIsAsked() {
    Lesson lesson = unit.persister().create(Lesson.class);

    unit.persister().createReferrers(lesson);
    unit.persister().createReferrers(lesson);

    assertThat(unit.rows("SELECT lesson_id FROM course_lesson")).containsExactly("" + lesson.id);
  }

  @Test
  void aMemberThatTheCollectionCascadesToHasOneRowAndItsOwnReferrers() {
    Course course = unit.persister().create(Course.class);

    unit.persister().createReferrers(course);

    assertThat(unit.rows("SELECT course_id FROM course_lesson")).containsExactly("" + course.id);
    assertThat(unit.count("Mark m, course_lesson c WHERE m.lesson_id = c.lesson_id")).isOne();
  }

  @Test
  void aToOneThatTheJoinTableDoesNotKeepSingleIsFound() {
    assumeTrue(Provider.isHibernate(), "On EclipseLink, the to-one counts as the inverse side.");
    try (Unit loose = withJoinKey("course_id, lesson_id")) {
      assertThat(loose.persister().checkMapping(Lesson.class))
          .extracting(each -> each.kind() + " " + each.subject())
          .contains("UNIQUENESS Lesson.course");
    }
    assertThat(unit.persister().checkMapping(Lesson.class))
        .extracting(Finding::kind)
        .doesNotContain(Finding.Kind.UNIQUENESS);
  }
}
