package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PrePersist;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** Each database judges its own CHECK constraints, so the same rows come out on all of them. */
class ChecksTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(ChecksTest.class)
          .migrated(
              "CREATE TABLE Depot (id BIGINT PRIMARY KEY, phase VARCHAR(9) NOT NULL, code"
                  + " VARCHAR(12) NOT NULL UNIQUE, mail VARCHAR(40) NOT NULL, pin VARCHAR(9) NOT"
                  + " NULL, CHECK (phase IN ('open', 'it''s shut')), CHECK (code LIKE 'DP-%'),"
                  + " CHECK (mail LIKE '%@%.%' AND mail = LOWER(mail)), CHECK (LENGTH(pin) = 4))",
              "CREATE TABLE Crate (id BIGINT PRIMARY KEY, depot_id BIGINT NOT NULL REFERENCES Depot"
                  + " (id), amount INT NOT NULL, price DECIMAL(9, 2) NOT NULL, total DECIMAL(9, 2)"
                  + " NOT NULL, rate DECIMAL(3, 2) NOT NULL, CHECK (amount > 0 AND price BETWEEN 10"
                  + " AND 20 AND rate > 0 AND rate < 1), CHECK (total = amount * price))",
              "CREATE TABLE Lease (id BIGINT PRIMARY KEY, signed DATE NOT NULL, begins DATE NOT"
                  + " NULL, finish DATE NOT NULL, CHECK (begins > signed), CHECK (finish >"
                  + " begins))",
              "CREATE TABLE Payment (id BIGINT PRIMARY KEY, way VARCHAR(9) NOT NULL, lease_id"
                  + " BIGINT REFERENCES Lease (id), iban VARCHAR(30), holder VARCHAR(30), note"
                  + " VARCHAR(30), CHECK ((way = 'LEASE' AND lease_id IS NOT NULL AND iban IS NULL)"
                  + " OR (way = 'BANK' AND lease_id IS NULL AND iban IS NOT NULL AND holder IS NOT"
                  + " NULL)))",
              "CREATE TABLE Room (id BIGINT PRIMARY KEY, door INT NOT NULL UNIQUE, CHECK (door"
                  + " BETWEEN 100 AND 199))",
              "CREATE TABLE Shape (id BIGINT PRIMARY KEY, DTYPE VARCHAR(31) NOT NULL, CHECK (DTYPE"
                  + " <> 'Shape'))",
              "CREATE TABLE Ticket (id BIGINT PRIMARY KEY, phase VARCHAR(9), seats INT NOT NULL,"
                  + " lease_id BIGINT REFERENCES Lease (id), CHECK (phase IS NOT NULL AND phase IN"
                  + " ('new', 'sold')), CHECK (seats > 1), CHECK (phase <> 'sold' OR lease_id IS"
                  + " NOT NULL))",
              "CREATE TABLE Riddle (id BIGINT PRIMARY KEY, answer INT NOT NULL, CHECK (answer *"
                  + " answer = 15129))");

  enum Way {
    CASH,
    LEASE,
    BANK
  }

  @Entity(name = "Depot")
  static class Depot {
    @Id Long id;
    String phase;
    String code;
    String mail;
    String pin;
  }

  @Entity(name = "Crate")
  static class Crate {
    @Id Long id;
    @ManyToOne Depot depot;
    int amount;
    BigDecimal price;
    BigDecimal total;
    BigDecimal rate;
  }

  @Entity(name = "Lease")
  static class Lease {
    @Id Long id;
    LocalDate signed;
    LocalDate begins;
    LocalDate finish;
  }

  @Entity(name = "Payment")
  static class Payment {
    @Id Long id;

    @Enumerated(EnumType.STRING)
    Way way;

    @ManyToOne Lease lease;
    String iban;
    String holder;
    String note;
  }

  @Entity(name = "Room")
  static class Room {
    @Id Long id;
    Integer door;
  }

  @Entity(name = "Shape")
  static class Shape {
    @Id Long id;
  }

  @Entity(name = "Circle")
  static class Circle extends Shape {}

  @Entity(name = "Ticket")
  static class Ticket {
    @Id Long id;
    String phase;
    int seats;
    @ManyToOne Lease lease;

    @PrePersist
    void sell() {
      phase = phase == null ? "sold" : phase;
    }
  }

  @Entity(name = "Riddle")
  static class Riddle {
    @Id Long id;
    private int answer;

    /** Keeps a recipe from being suggested where Hibernate's enhancer opens the private field. */
    protected Riddle() {}

    int answer() {
      return answer;
    }
  }

  @Test
  void listsPatternsLengthsRangesAndSumsAreMetInTheRowAndItsAncestors() {
    unit.persister().createAll(Crate.class, 3);

    assertThat(unit.rows("SELECT phase FROM Depot")).containsExactly("open", "open", "open");
    assertThat(unit.rows("SELECT amount FROM Crate WHERE total = amount * price")).hasSize(3);
  }

  @Test
  void theValuesFitAroundThoseOfTheCaller() {
    LocalDate day = LocalDate.of(2031, 5, 6);
    unit.persister().create(Lease.class, lease -> lease.begins = day);
    unit.persister()
        .withValue(Crate.class, "amount", n -> 7)
        .create(Crate.class, crate -> crate.price = new BigDecimal("12.50"));

    assertThat(unit.rows("SELECT begins FROM Lease")).containsExactly("2031-05-06");
    assertThat(unit.rows("SELECT amount, price, total FROM Crate"))
        .containsExactly("7 12.50 87.50");
  }

  @Test
  void aChainOfComparisonsIsMet() {
    assertThat(unit.persister().createAll(Lease.class, 3))
        .allSatisfy(lease -> assertThat(lease.begins).isAfter(lease.signed).isBefore(lease.finish));
  }

  @Test
  void aKindGetsJustTheLinksAndValuesThatItNeeds() {
    unit.persister().create(Payment.class, payment -> payment.way = Way.BANK);
    assertThat(
            unit.rows(
                "SELECT lease_id, note FROM Payment WHERE iban IS NOT NULL AND holder IS NOT NULL"))
        .containsExactly("null null");

    Payment leased = unit.persister().create(Payment.class, payment -> payment.way = Way.LEASE);
    assertThat(unit.rows("SELECT iban, holder FROM Payment WHERE lease_id = " + leased.lease.id))
        .containsExactly("null null");

    assertThat(unit.persister().create(Payment.class).way).isNotEqualTo(Way.CASH);
  }

  @Test
  void uniqueValuesStayWithinTheirRange() {
    unit.sql("INSERT INTO Room VALUES (1000, 100)");
    unit.persister().createAll(Room.class, 20);
    unit.persister().create(Room.class);

    assertThat(unit.count("Room")).isEqualTo(22);
  }

  @Test
  void aSubclassIsTakenIfTheCheckForbidsTheDiscriminator() {
    assertThat(unit.persister().create(Shape.class)).isInstanceOf(Circle.class);
  }

  @Test
  void aCallbackSetsItsValueFirst() {
    unit.persister().create(Ticket.class, ticket -> ticket.phase = "new");
    unit.persister().create(Ticket.class, ticket -> ticket.phase = "sold");
    Lease lease = unit.persister().create(Lease.class);
    unit.persister().create(Ticket.class, ticket -> ticket.lease = lease);

    assertThat(
            unit.rows(
                "SELECT phase, seats, CASE WHEN lease_id IS NULL THEN 0 ELSE 1 END FROM Ticket"
                    + " ORDER BY id"))
        .containsExactly("new 2 0", "sold 2 1", "sold 2 1");
  }

  @Test
  void aValueThatTheCallerChoseIsNeverChangedToPass() {
    assertThatThrownBy(() -> unit.persister().create(Depot.class, depot -> depot.phase = "lost"))
        .hasMessageContaining("Set Depot.phase");
    assertThatThrownBy(
            () -> unit.persister().withValue(Crate.class, "amount", n -> 0).create(Crate.class))
        .hasMessageContaining("Crate.amount");
    assertThat(unit.count("Depot")).isZero();
  }

  @Test
  void whatNoCandidateMeetsIsNamedWithTheLineThatEndsIt() {
    assertThatThrownBy(() -> unit.persister().create(Riddle.class))
        .hasMessageContainingAll(
            "Set Riddle.answer", "withValue(Riddle.class, \"answer\", n -> ...)");

    assertThat(
            unit.persister()
                .withValue(Riddle.class, "answer", n -> 123)
                .create(Riddle.class)
                .answer())
        .isEqualTo(123);
    assertThat(unit.count("Riddle")).isEqualTo(1);
  }
}
