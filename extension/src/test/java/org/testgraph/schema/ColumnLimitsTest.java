package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.Table;
import jakarta.validation.constraints.NotEmpty;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** {@code create} keeps to limits that only the database has. */
class ColumnLimitsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(ColumnLimitsTest.class)
          .withSchema("DEPOT")
          .migrated(
              "CREATE TABLE Land ($id, DTYPE VARCHAR(31), code VARCHAR(2) NOT NULL UNIQUE, motto"
                  + " VARCHAR(20), grade SMALLINT NOT NULL UNIQUE, rate DECIMAL(2, 2) NOT NULL,"
                  + " seat INT NOT NULL UNIQUE, street VARCHAR(4) NOT NULL)",
              "CREATE TABLE Island (id BIGINT PRIMARY KEY REFERENCES Land (id), sea CHAR(1) NOT"
                  + " NULL)",
              "CREATE TABLE Land_words (Land_id BIGINT NOT NULL REFERENCES Land (id), word"
                  + " VARCHAR(3))",
              "CREATE TABLE \"DEPOT\".\"Odd Land\" ($id, \"Its Code\" VARCHAR(3) NOT NULL, stamped"
                  + " INT DEFAULT 5 NOT NULL)",
              "CREATE TABLE Phase (name VARCHAR(9) PRIMARY KEY)",
              "CREATE TABLE Task ($id, state VARCHAR(9) NOT NULL REFERENCES Phase (name))",
              "CREATE TABLE Currency (code VARCHAR(3) PRIMARY KEY)",
              "CREATE TABLE Price ($id, currency VARCHAR(3) NOT NULL REFERENCES Currency (code))");

  enum State {
    OPEN,
    DONE
  }

  @Entity(name = "Phase")
  static class Phase {
    @Id String name;
  }

  @Entity(name = "Task")
  static class Task {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @Enumerated(EnumType.STRING)
    State state;
  }

  @Embeddable
  static class Address {
    String street;
  }

  @Entity(name = "Land")
  @Inheritance(strategy = InheritanceType.JOINED)
  static class Land {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    String code;
    String motto;
    Long grade;
    BigDecimal rate;
    int seat;
    @Embedded Address address;

    @ElementCollection
    @Column(name = "word")
    @NotEmpty
    List<String> words;
  }

  @Entity(name = "Island")
  static class Island extends Land {
    String sea;
  }

  @Entity(name = "OddLand")
  @Table(schema = "DEPOT", name = "\"Odd Land\"")
  static class OddLand {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @Column(name = "\"Its Code\"")
    String code;

    @Column(insertable = false)
    Integer stamped;
  }

  @Entity(name = "Price")
  static class Price {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    String currency;
  }

  @Test
  void requiredNarrowAndUniqueColumnsAreFilledAndOptionalOnesAreNot() {
    // Rows that take the first values, as far as a search for a free one would jump.
    for (int i = 0; i < 16; i++) {
      unit.sql(
          "INSERT INTO Land (id, DTYPE, code, grade, rate, seat, street) VALUES (%d, 'Land', '%s', %d, 0, %<d, 'x')"
              .formatted(1000 + i, (char) ('a' + i), i == 15 ? 0 : 1 << i));
    }
    for (int i = 0; i < 3; i++) {
      unit.persister().create(Land.class);
      unit.persister().create(Island.class);
    }
    assertThat(unit.count("Land WHERE motto IS NULL")).isEqualTo(22);
    assertThat(unit.count("Land_words")).isEqualTo(6);
    assertThat(unit.count("Island")).isEqualTo(3);
  }

  @Test
  void aColumnThatTheProviderLeavesOutKeepsItsDefault() {
    unit.persister().reload(unit.persister().create(OddLand.class));
    assertThat(unit.rows("SELECT stamped FROM \"DEPOT\".\"Odd Land\"")).containsExactly("5");
  }

  @Test
  void aKeyToATableWithNoEntityNamesARowThatIsThere() {
    assertThat(unit.refused(() -> unit.persister().create(Price.class)).getMessage())
        .containsIgnoringCase("Price.currency: it refers to the table Currency, which has no row");
    unit.sql("INSERT INTO Currency VALUES ('USD'), ('EUR')");
    assertThat(unit.persister().create(Price.class).currency).isEqualTo("EUR");
    assertThat(unit.persister().create(Price.class, price -> price.currency = "USD").currency)
        .isEqualTo("USD");
  }

  @Test
  void anEnumGetsAConstantThatItsTableHas() {
    unit.sql("INSERT INTO Phase VALUES ('BYGONE'), ('DONE')");
    assertThat(unit.persister().create(Task.class).state).isEqualTo(State.DONE);
    unit.sql("INSERT INTO Phase VALUES ('OPEN')");
    assertThat(unit.persister().create(Task.class).state).isEqualTo(State.OPEN);
  }
}
