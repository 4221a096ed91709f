package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import jakarta.persistence.Column;
import jakarta.persistence.DiscriminatorColumn;
import jakarta.persistence.DiscriminatorType;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.Test;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Unit;

/** Column types of one database that a driver or the server treats in its own way. */
class ColumnTypesTest {
  enum Role {
    ADMIN,
    USER
  }

  static class OnPostgres {
    @Entity(name = "Account")
    static class Account {
      @Id long id;
    }

    @Embeddable
    record RightId(
        long account, @Enumerated(EnumType.STRING) @JdbcTypeCode(SqlTypes.NAMED_ENUM) Role role) {}

    @Entity(name = "Granted")
    static class Granted {
      @EmbeddedId RightId id;
      @ManyToOne Account giver;
    }
  }

  static class OnMySql {
    @Entity(name = "Animal")
    @DiscriminatorColumn(
        name = "kind",
        discriminatorType = DiscriminatorType.INTEGER,
        columnDefinition = "tinyint(1)")
    @DiscriminatorValue("1")
    static class Animal {
      @Id
      @Column(columnDefinition = "tinyint(1)")
      int id;
    }

    @Entity(name = "Dog")
    @DiscriminatorValue("2")
    static class Dog extends Animal {}
  }

  @Test
  void anIdMayHaveAColumnOfAnEnumType() {
    assumeTrue(Engine.is(Engine.POSTGRES));
    try (Unit unit = new Unit(OnPostgres.class)) {
      OnPostgres.Granted granted = new OnPostgres.Granted();
      granted.id = new OnPostgres.RightId(1, Role.USER);
      granted.giver = new OnPostgres.Account();
      unit.given(granted);

      unit.persister().remove(granted.giver);
      assertThat(unit.count("Granted WHERE giver_id IS NULL")).isOne();
      unit.persister().remove(granted);
      assertThat(unit.count("Granted")).isZero();
    }
  }

  @Test
  void aTinyintOfOneDigitHoldsANumber() {
    assumeTrue(Engine.isInnoDb());
    try (Unit unit = new Unit(OnMySql.class)) {
      unit.sql("INSERT INTO Animal (id, kind) VALUES (1, 1), (2, 2)");
      unit.persister().purgeAll(OnMySql.Dog.class);
      assertThat(unit.rows("SELECT id + 0 FROM Animal")).containsExactly("1");
    }
  }
}
