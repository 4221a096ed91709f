package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKey;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hibernate.annotations.JoinColumnOrFormula;
import org.hibernate.annotations.JoinFormula;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.GraphException;
import org.testgraph.testing.NotOnHibernate;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/**
 * An Essay's own links map the columns by which a Seat lists it. A Mark's two links share the
 * pupil.
 */
class SharedColumnsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(SharedColumnsTest.class)
          .with("jakarta.persistence.schema-generation.database.action", "none")
          .then(Provider.current().idSources("Pupil", "Course", "Essay", "Mark"))
          .then(
              "CREATE TABLE Pupil (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Course (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Seat (pupil_id BIGINT REFERENCES Pupil (id), course_id BIGINT"
                  + " REFERENCES Course (id), PRIMARY KEY (pupil_id, course_id))",
              "CREATE TABLE Essay (id BIGINT PRIMARY KEY, pupil_id BIGINT NOT NULL REFERENCES Pupil"
                  + " (id), course_id BIGINT REFERENCES Course (id))",
              "CREATE TABLE Mark (id BIGINT PRIMARY KEY, pupil_id BIGINT REFERENCES Pupil (id),"
                  + " course_id BIGINT)");

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Pupil")
  static class Pupil extends Base {}

  @Entity(name = "Course")
  static class Course extends Base {
    @NotOnHibernate("a map cannot be keyed by an id class")
    @OneToMany(mappedBy = "course")
    @MapKey
    Map<SeatId, Seat> seats = new HashMap<>();
  }

  public static class SeatId implements Serializable {
    private static final long serialVersionUID = 1L;
    long pupil;
    long course;

    @Override
    public boolean equals(Object other) {
      return other instanceof SeatId id && pupil == id.pupil && course == id.course;
    }

    @Override
    public int hashCode() {
      return Objects.hash(pupil, course);
    }
  }

  @Entity(name = "Seat")
  @IdClass(SeatId.class)
  static class Seat {
    @Id
    @ManyToOne
    @JoinColumn(name = "pupil_id")
    Pupil pupil;

    @Id
    @ManyToOne
    @JoinColumn(name = "course_id")
    Course course;

    @NotOnHibernate("two associations cannot both write one column")
    @OneToMany
    @JoinColumn(
        name = "pupil_id",
        referencedColumnName = "pupil_id",
        nullable = false,
        updatable = false)
    @JoinColumn(
        name = "course_id",
        referencedColumnName = "course_id",
        nullable = false,
        updatable = false)
    List<Essay> essays = new ArrayList<>();
  }

  @Entity(name = "Essay")
  static class Essay extends Base {
    @ManyToOne(optional = false)
    @JoinColumn(name = "pupil_id", nullable = false, updatable = false)
    Pupil pupil;

    @ManyToOne
    @JoinColumn(name = "course_id", updatable = false)
    Course course;
  }

  @Entity(name = "Mark")
  static class Mark extends Base {
    @ManyToOne
    @JoinColumn(name = "pupil_id")
    Pupil pupil;

    @ManyToOne
    @JoinColumnOrFormula(
        formula = @JoinFormula(value = "pupil_id", referencedColumnName = "pupil_id"))
    @JoinColumnOrFormula(
        column = @JoinColumn(name = "course_id", referencedColumnName = "course_id"))
    @JoinColumn(
        name = "pupil_id",
        referencedColumnName = "pupil_id",
        insertable = false,
        updatable = false)
    @JoinColumn(name = "course_id", referencedColumnName = "course_id")
    Seat seat;
  }

  private static final String SEATED =
      "Essay e JOIN Seat s ON s.pupil_id = e.pupil_id AND s.course_id = e.course_id";

  private static Seat seat() {
    Seat seat = new Seat();
    seat.pupil = new Pupil();
    seat.course = new Course();
    return seat;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @NotOnHibernate("two associations cannot both write one column")
  void aMemberMayNotDisagreeWithItsHolder(boolean stored) {
    Seat seat = stored ? unit.persister().persist(seat()) : seat();
    Essay essay = new Essay();
    essay.pupil = stored ? unit.persister().persist(new Pupil()) : new Pupil();
    essay.course = seat.course;
    seat.essays.add(essay);

    assertThatThrownBy(() -> unit.persister().persist(seat))
        .isInstanceOf(GraphException.class)
        .hasMessageContaining("Seat.essays and Essay.pupil share the column ESSAY.PUPIL_ID");

    assertThat(unit.count("Essay")).isZero();
    unit.em().clear();
  }

  @Test
  void norMayTwoLinksOfOneRow() {
    Mark mark = new Mark();
    mark.seat = seat();
    mark.pupil = new Pupil();
    assertThat(unit.refused(() -> unit.persister().persist(mark)))
        .hasMessageContaining("share the column MARK.PUPIL_ID");

    mark.pupil = mark.seat.pupil;
    unit.persister().persist(mark);

    assertThat(
            unit.count(
                "Mark m JOIN Seat s ON s.pupil_id = m.pupil_id AND s.course_id = m.course_id"))
        .isEqualTo(1);
  }

  @Test
  @NotOnHibernate("two associations cannot both write one column")
  void linksThatAreUnsetFollowTheHolder() {
    Seat seat = seat();
    seat.essays.add(new Essay());

    unit.persister().persist(seat);

    assertThat(unit.count(SEATED)).isEqualTo(1);
  }

  @Test
  void aMemberThatFillsTheColumnsItselfNeedsNoHolder() {
    Essay essay = new Essay();
    essay.pupil = new Pupil();

    unit.persister().persist(essay);

    assertThat(unit.rows("SELECT pupil_id, course_id FROM Essay"))
        .containsExactly(essay.pupil.id + " null");
  }

  @Test
  @NotOnHibernate("two associations cannot both write one column")
  void createMakesAHolderThatAgreesAndKeysItsMapOnceTheIdsAreKnown() {
    Essay essay = unit.persister().create(Essay.class, made -> made.pupil = new Pupil());

    assertThat(unit.count(SEATED)).isEqualTo(1);

    assertThat(essay.course.seats.keySet())
        .singleElement()
        .matches(id -> id.pupil == essay.pupil.id && id.course == essay.course.id);
  }
}
