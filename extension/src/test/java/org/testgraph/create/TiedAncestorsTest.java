package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import java.io.Serializable;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** Keys that decide which ancestors a row can have. */
class TiedAncestorsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(TiedAncestorsTest.class)
          .migrated(
              "CREATE TABLE School (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Course (id BIGINT PRIMARY KEY, school_id BIGINT NOT NULL REFERENCES"
                  + " School (id), term VARCHAR(20) NOT NULL, UNIQUE (school_id, id), UNIQUE (term,"
                  + " id))",
              "CREATE TABLE Teacher (id BIGINT PRIMARY KEY, school_id BIGINT NOT NULL REFERENCES"
                  + " School (id), UNIQUE (school_id, id))",
              "CREATE TABLE Lesson (id BIGINT PRIMARY KEY, school_id BIGINT NOT NULL REFERENCES"
                  + " School (id), term VARCHAR(20) NOT NULL, course_id BIGINT NOT NULL, teacher_id"
                  + " BIGINT NOT NULL, FOREIGN KEY (school_id, course_id) REFERENCES Course"
                  + " (school_id, id), FOREIGN KEY (term, course_id) REFERENCES Course (term, id),"
                  + " FOREIGN KEY (school_id, teacher_id) REFERENCES Teacher (school_id, id))",
              "ALTER TABLE Course ADD CONSTRAINT terms CHECK (term IN ('spring', 'autumn'))",
              "CREATE TABLE Lorry (id BIGINT PRIMARY KEY, plate VARCHAR(20) UNIQUE)",
              "CREATE TABLE Toll (id BIGINT PRIMARY KEY, plate VARCHAR(20) REFERENCES Lorry"
                  + " (plate))",
              "CREATE TABLE Tariff (id BIGINT PRIMARY KEY, grade VARCHAR(9) NOT NULL UNIQUE)",
              "CREATE TABLE Office (id BIGINT PRIMARY KEY, CHECK (id = 7))",
              "CREATE TABLE Contract (id BIGINT PRIMARY KEY, tariff_id BIGINT NOT NULL REFERENCES"
                  + " Tariff (id), office_id BIGINT NOT NULL REFERENCES Office (id))");

  enum Grade {
    FREE,
    PAID
  }

  @Entity(name = "School")
  static class School {
    @Id Long id;
  }

  @Entity(name = "Course")
  static class Course {
    @Id Long id;
    @ManyToOne School school;
    String term;
  }

  @Entity(name = "Teacher")
  static class Teacher {
    @Id Long id;
    @ManyToOne School school;
  }

  @Entity(name = "Lesson")
  static class Lesson {
    @Id Long id;
    @ManyToOne School school;
    String term;
    @ManyToOne Course course;
    @ManyToOne Teacher teacher;
  }

  @Entity(name = "Lorry")
  static class Lorry implements Serializable {
    private static final long serialVersionUID = 1L;
    @Id Long id;
    String plate;
  }

  @Entity(name = "Toll")
  static class Toll {
    @Id Long id;

    @ManyToOne(optional = false)
    @JoinColumn(name = "plate", referencedColumnName = "plate")
    Lorry lorry;
  }

  @Entity(name = "Tariff")
  static class Tariff {
    @Id Long id;

    @Enumerated(EnumType.STRING)
    Grade grade;
  }

  @Entity(name = "Office")
  static class Office {
    @Id Long id;
  }

  @Entity(name = "Contract")
  static class Contract {
    @Id Long id;
    @ManyToOne Tariff tariff;
    @ManyToOne Office office;
  }

  @Test
  void allWaysUpLeadToOneAncestor() {
    unit.persister().create(Course.class);
    unit.persister().createAll(Lesson.class, 2);

    assertThat(unit.count("School")).isEqualTo(3);
    assertThat(unit.count("Lesson")).isEqualTo(2);
  }

  @Test
  void aGivenOrReusedTargetDecides() {
    Course course = unit.persister().create(Course.class, it -> it.term = "spring");
    unit.em().clear();
    unit.persister().create(Lesson.class, lesson -> lesson.course = course);
    unit.persister().reusing(course).create(Lesson.class);

    assertThat(unit.rows("SELECT term, school_id FROM Lesson"))
        .containsExactly("spring " + course.school.id, "spring " + course.school.id);
    assertThat(unit.count("School")).isEqualTo(1);
  }

  @Test
  void theRowsOwnValueGoesUp() {
    unit.persister().create(Lesson.class, lesson -> lesson.term = "autumn");

    assertThat(unit.rows("SELECT term FROM Course")).containsExactly("autumn");
  }

  @Test
  void anAncestorsOwnValueComesDown() {
    unit.persister().withValue(Course.class, "term", n -> "autumn").create(Lesson.class);

    assertThat(unit.rows("SELECT term FROM Lesson")).containsExactly("autumn");
  }

  @Test
  void theOptionalColumnThatALinkRefersToIsFilled() {
    unit.persister().create(Toll.class);

    assertThat(unit.count("Toll t JOIN Lorry l ON l.plate = t.plate")).isEqualTo(1);
  }

  @Test
  void aRequiredLinkIsNeverStoredAsNull() {
    Lorry unregistered = unit.persister().create(Lorry.class);

    assertThat(unit.refused(() -> unit.persister().reusing(unregistered).create(Toll.class)))
        .hasMessageContainingAll("Toll.lorry", "null in the Lorry");
  }

  @Test
  void whereNoMoreAncestorsCanExistAnOlderOneIsTakenAndSpared() {
    unit.sql(
        "INSERT INTO Tariff VALUES (50, 'FREE')",
        "INSERT INTO Tariff VALUES (60, 'PAID')",
        "INSERT INTO Office VALUES (7)");
    try (Fixture fixture = unit.persister().fixture()) {
      fixture.createAll(Contract.class, 3);
      assertThat(unit.rows("SELECT tariff_id, office_id FROM Contract"))
          .hasSize(3)
          .containsOnly("50 7");
    }

    assertThat(List.of(unit.count("Contract"), unit.count("Tariff"), unit.count("Office")))
        .containsExactly(0, 2, 1);
  }

  @Test
  void withNoOlderOneTheRowsOfACallShareANewOne() {
    unit.persister().createAll(Contract.class, 5);

    assertThat(List.of(unit.count("Contract"), unit.count("Tariff"), unit.count("Office")))
        .containsExactly(5, 1, 1);
  }
}
