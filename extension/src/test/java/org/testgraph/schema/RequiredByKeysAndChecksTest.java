package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PrePersist;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** {@code create} makes what only a constraint of the database asks for. */
class RequiredByKeysAndChecksTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(RequiredByKeysAndChecksTest.class)
          .migrated(
              "CREATE TABLE Job ($id, name VARCHAR(9))",
              "CREATE TABLE Outcome (job_id BIGINT PRIMARY KEY REFERENCES Job (id))",
              "CREATE TABLE Permit ($id, job_id BIGINT REFERENCES Job (id), role VARCHAR(9), scope"
                  + " VARCHAR(9), note VARCHAR(9), CONSTRAINT one_holder CHECK ((job_id IS NOT NULL"
                  + " AND role IS NULL) OR (job_id IS NULL AND role IS NOT NULL)), CONSTRAINT"
                  + " with_scope CHECK (CASE WHEN scope IS NULL THEN 0 ELSE 1 END + CASE WHEN note"
                  + " IS NULL THEN 0 ELSE 1 END >= 1))",
              "CREATE TABLE Stamp ($id, job_id BIGINT REFERENCES Job (id), role VARCHAR(9),"
                  + " CONSTRAINT some_mark CHECK (job_id IS NOT NULL OR role IS NOT NULL))");

  @MappedSuperclass
  abstract static class Base {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;
  }

  @Entity(name = "Job")
  static class Job extends Base {
    String name;
  }

  @Entity(name = "Outcome")
  static class Outcome {
    @Id
    @Column(name = "job_id")
    Long jobId;

    @OneToOne
    @JoinColumn(name = "job_id", insertable = false, updatable = false)
    Job job;
  }

  @Entity(name = "Permit")
  static class Permit extends Base {
    @ManyToOne Job job;
    String role;
    String scope;
    String note;
  }

  @Entity(name = "Stamp")
  static class Stamp extends Base {
    @ManyToOne Job job;
    String role;
    transient boolean marksItself;

    @PrePersist
    void mark() {
      role = marksItself ? "own" : role;
    }
  }

  @Test
  void anIdThatIsAForeignKeyComesFromItsTarget() {
    Job job = unit.persister().create(Job.class);
    unit.persister().create(Outcome.class);
    unit.persister().create(Outcome.class, outcome -> outcome.jobId = job.id);

    assertThat(unit.count("Outcome")).isEqualTo(2);
    assertThat(unit.count("Job")).isEqualTo(2);
  }

  @Test
  void theFewestColumnsThatPassEachCheckAreSet() {
    Permit unaided = unit.persister().create(Permit.class);
    Permit byRole = unit.persister().create(Permit.class, permit -> permit.role = "admin");

    assertThat(unaided.job).isNotNull();
    assertThat(unaided.note).isNull();
    assertThat(byRole.job).isNull();
  }

  @Test
  void aCallbackHasTheFirstChanceToSetThem() {
    assertThat(unit.persister().create(Stamp.class, stamp -> stamp.marksItself = true).job)
        .isNull();
    assertThat(unit.persister().create(Stamp.class).job).isNotNull();
  }
}
