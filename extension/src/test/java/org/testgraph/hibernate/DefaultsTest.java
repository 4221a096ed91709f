package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import org.hibernate.annotations.DynamicInsert;
import org.hibernate.annotations.Generated;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** A column with a default is filled only where Hibernate would write null to it. */
class DefaultsTest {
  private static final String COLUMNS =
      "(id BIGINT PRIMARY KEY, state VARCHAR(20) DEFAULT 'fresh' NOT NULL, label VARCHAR(20) NOT"
          + " NULL, realm_id BIGINT DEFAULT 7 NOT NULL REFERENCES Realm (id))";

  @RegisterExtension
  static final Unit unit =
      new Unit(DefaultsTest.class)
          .migrated(
              "CREATE TABLE Realm (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Sparse " + COLUMNS,
              "CREATE TABLE Whole " + COLUMNS,
              "CREATE TABLE Stamped (id BIGINT PRIMARY KEY, kept VARCHAR(20) DEFAULT 'fresh' NOT"
                  + " NULL, written VARCHAR(20) DEFAULT 'fresh' NOT NULL)");

  @Entity
  static class Realm {
    @Id Long id;
  }

  @MappedSuperclass
  abstract static class Base {
    @Id Long id;
    String state;
    String label;
    @ManyToOne Realm realm;
  }

  @Entity
  @DynamicInsert
  static class Sparse extends Base {}

  @Entity
  static class Whole extends Base {}

  @Entity
  static class Stamped {
    @Id Long id;
    @Generated String kept;

    @Generated(writable = true)
    String written;
  }

  @Test
  void aDynamicInsertLeavesItToTheDefault() {
    unit.sql("INSERT INTO Realm (id) VALUES (7)");
    unit.persister().create(Sparse.class);
    unit.persister().create(Whole.class);
    unit.em().clear();
    unit.evictAll();

    assertThat(unit.rows("SELECT state, label, realm_id FROM Sparse"))
        .containsExactly("fresh label-1 7");
    assertThat(unit.rows("SELECT state, label, realm_id FROM Whole"))
        .containsExactly("state-1 label-1 1");
  }

  @Test
  void aGeneratedValueIsFilledOnlyIfItIsWrittenToo() {
    unit.persister().create(Stamped.class);

    assertThat(unit.rows("SELECT kept, written FROM Stamped")).containsExactly("fresh written-1");
  }
}
