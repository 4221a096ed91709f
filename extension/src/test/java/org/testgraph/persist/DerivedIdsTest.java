package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.DELETE;

import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinColumns;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PrimaryKeyJoinColumn;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Plan;
import org.testgraph.testing.Unit;

class DerivedIdsTest {
  @RegisterExtension static final Unit unit = new Unit(DerivedIdsTest.class);

  @Entity(name = "Student")
  static class Student {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    String name;

    @OneToOne(mappedBy = "student")
    Profile profile;

    @OneToMany(mappedBy = "student")
    List<Enrolment> enrolments = new ArrayList<>();

    @OneToMany(mappedBy = "student")
    List<Essay> essays = new ArrayList<>();
  }

  @Entity(name = "Course")
  static class Course {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Profile")
  static class Profile {
    @Id Long id;
    @MapsId @OneToOne Student student;
    String motto;
  }

  @Embeddable
  public static class Pair implements Serializable {
    Long studentId;
    Long courseId;

    @Override
    public boolean equals(Object other) {
      return other instanceof Pair pair
          && Objects.equals(studentId, pair.studentId)
          && Objects.equals(courseId, pair.courseId);
    }

    @Override
    public int hashCode() {
      return Objects.hash(studentId, courseId);
    }
  }

  @Entity(name = "Enrolment")
  static class Enrolment {
    @EmbeddedId Pair id;

    @MapsId("studentId")
    @ManyToOne
    Student student;

    @MapsId("courseId")
    @ManyToOne
    Course course;
  }

  @Entity(name = "Remark")
  static class Remark {
    @Id @GeneratedValue Long id;

    @ManyToOne
    @JoinColumns({
      @JoinColumn(name = "s", referencedColumnName = "student_id"),
      @JoinColumn(name = "c", referencedColumnName = "course_id")
    })
    Enrolment enrolment;
  }

  public static class EssayId implements Serializable {
    Long student;
    String title;

    @Override
    public boolean equals(Object other) {
      return other instanceof EssayId id
          && Objects.equals(student, id.student)
          && Objects.equals(title, id.title);
    }

    @Override
    public int hashCode() {
      return Objects.hash(student, title);
    }
  }

  @Entity(name = "Essay")
  @IdClass(EssayId.class)
  static class Essay {
    @Id @ManyToOne Student student;
    @Id String title;
  }

  /**
   * The style from before derived ids: the id's columns, mapped again by read-only associations.
   */
  @Entity(name = "Attendance")
  static class Attendance {
    @EmbeddedId Pair id;

    @ManyToOne
    @JoinColumn(name = "studentId", insertable = false, updatable = false)
    Student student;

    @ManyToOne
    @JoinColumn(name = "courseId", insertable = false, updatable = false)
    Course course;
  }

  @Entity(name = "Syllabus")
  static class Syllabus {
    @Id Long id;
    @OneToOne @PrimaryKeyJoinColumn Course course;
  }

  private static Enrolment enrolment(Student student, Course course) {
    Enrolment enrolment = new Enrolment();
    enrolment.student = student;
    enrolment.course = course;
    return enrolment;
  }

  private static Essay essay(String title) {
    Essay essay = new Essay();
    essay.title = title;
    return essay;
  }

  @Test
  void aNullOneToOneOnASharedKeyMakesNoRow() {
    unit.persister().persist(new Student());
    assertThat(unit.count("Student")).isEqualTo(1);
    assertThat(unit.count("Profile")).isEqualTo(0);
  }

  @Test
  void mapsIdTakesTheParentsIdFromEitherSide() {
    Student student = new Student();
    student.profile = new Profile();
    Profile other = new Profile();
    other.student = new Student();
    unit.persister().persistAll(List.of(student, other));
    assertThat(unit.rows("SELECT student_id FROM Profile"))
        .containsExactlyInAnyOrder("" + student.id, "" + other.student.id);
    assertThat(student.profile.id).isEqualTo(student.id);
    assertThat(unit.em().find(Profile.class, other.id)).isSameAs(other);
  }

  @Test
  void mapsIdFindsTheParentFromTheIdAlone() {
    Profile profile = new Profile();
    profile.id = unit.given(new Student()).id;
    unit.persister().persist(profile);
    assertThat(profile.student.profile).isSameAs(profile);
  }

  @Test
  void aJoinEntityWithANullEmbeddedIdGetsIt() {
    Enrolment enrolment = unit.persister().persist(enrolment(new Student(), new Course()));
    assertThat(unit.rows("SELECT student_id, course_id FROM Enrolment"))
        .containsExactly(enrolment.id.studentId + " " + enrolment.id.courseId);
    assertThat(enrolment.id.studentId).isEqualTo(enrolment.student.id);
  }

  @Test
  void anIdClassTakesAnAssociationSetFromItsOtherSide() {
    Student student = new Student();
    student.essays.addAll(List.of(essay("a"), essay("b")));
    unit.persister().persist(student);
    assertThat(unit.rows("SELECT student_id, title FROM Essay ORDER BY 2"))
        .containsExactly(student.id + " a", student.id + " b");
  }

  @Test
  void readOnlyAssociationsFillTheIdThatMapsTheirColumns() {
    Attendance attendance = new Attendance();
    attendance.student = new Student();
    attendance.course = new Course();
    unit.persister().persist(attendance);
    assertThat(unit.rows("SELECT studentId, courseId FROM Attendance"))
        .containsExactly(attendance.student.id + " " + attendance.course.id);
    assertThat(unit.persister().purge(attendance.course).count(DELETE, Attendance.class))
        .isEqualTo(1);
  }

  @Test
  void aPrimaryKeyJoinColumnGivesTheId() {
    Syllabus syllabus = new Syllabus();
    syllabus.course = new Course();
    unit.persister().persist(syllabus);
    assertThat(unit.rows("SELECT id FROM Syllabus")).containsExactly("" + syllabus.course.id);
    assertThat(unit.refused(() -> unit.persister().remove(syllabus.course)))
        .hasMessageContaining("Syllabus.course is not updatable");
  }

  @Test
  void createGivesASharedIdItsOwnTargetAndNotAnOlderRow() {
    Course older = unit.given(new Course());
    Syllabus syllabus = unit.persister().create(Syllabus.class);
    assertThat(syllabus.id).isEqualTo(syllabus.course.id).isNotEqualTo(older.id);
  }

  @Test
  void twoNewObjectsThatWouldDeriveOneIdAreRefused() {
    Student student = new Student();
    Course course = new Course();
    assertThat(
            unit.refused(
                () ->
                    unit.persister()
                        .persistAll(
                            List.of(enrolment(student, course), enrolment(student, course)))))
        .hasMessageContaining("has the same id");
  }

  @Test
  void aDerivedIdThatHasARowIsNotInsertedAgain() {
    Enrolment saved = unit.given(enrolment(new Student(), new Course()));
    assertThat(unit.refused(() -> unit.persister().persist(enrolment(saved.student, saved.course))))
        .hasMessageContaining("Use merge");
  }

  @Test
  void aReferenceInACompositeKeyBlocksRemoveAndGoesWithPurge() {
    Remark remark = new Remark();
    remark.enrolment = enrolment(new Student(), new Course());
    Student student = remark.enrolment.student;
    student.profile = new Profile();
    IntStream.range(0, 120).forEach(i -> student.essays.add(essay("e" + i)));
    unit.given(remark, enrolment(new Student(), remark.enrolment.course));
    assertThat(unit.refused(() -> unit.persister().remove(student)))
        .hasMessageContainingAll("Enrolment.student", "120 Essay", "Profile.student");
    Plan plan = unit.persister().purge(student);
    assertThat(plan.count(DELETE, Object.class)).isEqualTo(123);
    assertThat(unit.rows("SELECT s, c FROM Remark")).containsExactly("null null");
    assertThat(unit.count("Enrolment")).isEqualTo(1);
  }

  @Test
  void manyDetachedCompositeKeysAreReferences() {
    Student student = new Student();
    List<Remark> remarks = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      student.enrolments.add(enrolment(null, new Course()));
      remarks.add(new Remark());
      remarks.get(i).enrolment = student.enrolments.get(i);
    }
    unit.given(student);
    unit.persister().persistAll(remarks);
    assertThat(unit.count("Enrolment")).isEqualTo(12);
    assertThat(remarks).allMatch(remark -> unit.em().contains(remark.enrolment));
  }
}
