package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/** Embeddable records whose constructors refuse to be filled one component at a time. */
@EnabledIf("hasRecords")
class GuardedRecordsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(GuardedRecordsTest.class)
          .then("ALTER TABLE Till ADD CONSTRAINT enough CHECK (amount > 50)");

  @Embeddable
  public record Cash(
      @Column(nullable = false) BigDecimal amount,
      @Column(nullable = false) String land,
      String note) {
    public Cash {
      Objects.requireNonNull(amount);
      if (!land.matches("[A-Z]{2}")) {
        throw new IllegalArgumentException("no land");
      }
    }
  }

  @Embeddable
  public record FarmId(@Column(name = "id") Long number) implements Serializable {
    public FarmId {
      Objects.requireNonNull(number);
    }
  }

  @Embeddable
  public record Code(@Column(nullable = false) String word) {
    public Code {
      if (word != null && !word.startsWith("xyzzy")) {
        throw new IllegalArgumentException("no code");
      }
    }
  }

  @Embeddable
  public record Span(LocalDate opens, LocalDate closes) {
    public Span {
      if (!closes.isAfter(opens)) {
        throw new IllegalArgumentException("not in order");
      }
    }
  }

  @Entity(name = "Season")
  static class Season {
    @Id @GeneratedValue Long id;
    @Embedded Span span;
  }

  @Entity(name = "Till")
  static class Till {
    @Id @GeneratedValue Long id;
    @Embedded Cash cash;
  }

  @Entity(name = "Farm")
  static class Farm {
    @EmbeddedId FarmId id;
  }

  @Entity(name = "Pal")
  static class Pal {
    @Id @GeneratedValue Long id;
    @Embedded Code code;
  }

  static boolean hasRecords() {
    return Provider.current().embedsRecords();
  }

  @Test
  void aRecordIsMadeInOneCallWithJustWhatItNeeds() {
    unit.persister().create(Till.class);

    assertThat(unit.rows("SELECT note FROM Till WHERE amount > 50")).containsExactly("null");
  }

  @Test
  void oneComponentCanBeGiven() {
    unit.persister().withValue(Till.class, "cash.land", n -> "NZ").create(Till.class);

    assertThat(unit.rows("SELECT land FROM Till")).containsExactly("NZ");
  }

  @Test
  void theOtherComponentsFitAroundAGivenOne() {
    LocalDate day = LocalDate.of(2040, 1, 1);

    assertThat(
            unit.persister()
                .withValue(Season.class, "span.opens", n -> day)
                .create(Season.class)
                .span
                .opens())
        .isEqualTo(day);
    assertThat(
            unit.refused(
                () ->
                    unit.persister()
                        .withValue(Till.class, "cash.land", n -> "nowhere")
                        .create(Till.class)))
        .hasMessageContainingAll("Till.cash.land", "the whole cash");
  }

  @Test
  void anIdRecordGetsAFreeValue() {
    unit.sql("INSERT INTO Farm VALUES (1)", "INSERT INTO Farm VALUES (2)");
    unit.persister().createAll(Farm.class, 3);

    assertThat(unit.count("Farm")).isEqualTo(5);
  }

  @Test
  void aRecordThatRefusesEachValueIsNamed() {
    assertThat(unit.refused(() -> unit.persister().create(Pal.class)))
        .hasMessageContainingAll("Pal.code", "withRecipe(Code.class, n -> ...)");

    unit.persister().withRecipe(Code.class, n -> new Code("xyzzy" + n)).create(Pal.class);
    assertThat(unit.rows("SELECT word FROM Pal")).containsExactly("xyzzy1");
  }
}
