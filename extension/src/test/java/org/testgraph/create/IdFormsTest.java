package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.math.BigDecimal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** A fixture knows a row whose id the database holds in another form than its object does. */
class IdFormsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(IdFormsTest.class)
          .migrated(
              "CREATE TABLE Code (id CHAR(5) PRIMARY KEY, DTYPE VARCHAR(9))",
              "CREATE TABLE Rate (id DECIMAL(9, 2) PRIMARY KEY)",
              "CREATE TABLE Item (id BIGINT PRIMARY KEY, code_id CHAR(5), rate_id DECIMAL(9, 2),"
                  + " FOREIGN KEY (code_id) REFERENCES Code (id),"
                  + " FOREIGN KEY (rate_id) REFERENCES Rate (id))");

  @Entity(name = "Code")
  static class Code {
    @Id String id = "ab";
  }

  @Entity(name = "Barcode")
  static class Barcode extends Code {}

  @Entity(name = "Rate")
  static class Rate {
    @Id BigDecimal id = BigDecimal.ONE;
  }

  @Entity(name = "Item")
  static class Item {
    @Id Long id = 1L;

    @ManyToOne(cascade = CascadeType.ALL)
    Code code;

    @ManyToOne(cascade = CascadeType.ALL)
    Rate rate;
  }

  private final Fixture fixture = unit.persister().fixture();

  @BeforeEach
  void judgeByRowsAlone() {
    unit.skipJudging();
  }

  private static Item item(Code code, Rate rate) {
    Item item = new Item();
    item.code = code;
    item.rate = rate;
    return item;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCascadeTakesOnlyItsOwnRows(boolean own) {
    var maker = own ? fixture : unit.persister();
    fixture.persist(item(maker.persist(new Code()), maker.persist(new Rate())));
    unit.em().clear();

    fixture.close();

    assertThat(unit.count("Item")).isZero();
    assertThat(unit.count("Code") + unit.count("Rate")).isEqualTo(own ? 0 : 2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRowThatTookTheIdOfOneThatItRemovedStays(boolean managed) {
    Item item = fixture.persist(item(new Barcode(), new Rate()));
    if (!managed) {
      unit.em().clear();
    }
    fixture.remove(item);
    unit.sql("INSERT INTO Code VALUES ('ab', 'Code')", "INSERT INTO Rate VALUES (1)");

    fixture.close();

    assertThat(unit.count("Code") + unit.count("Rate")).isEqualTo(2);
  }

  @Test
  void anOlderRowWhoseIdWasRoundedStays() {
    Rate rate = new Rate();
    rate.id = new BigDecimal("1.234");
    unit.inTransaction(() -> unit.em().persist(rate));
    fixture.persist(item(null, rate));
    unit.em().clear();

    fixture.close();

    assertThat(unit.count("Item")).isZero();
    assertThat(unit.count("Rate")).isOne();
  }

  @Test
  void createLeavesNoRowWhoseIdWasRounded() {
    assertThatThrownBy(() -> fixture.create(Rate.class, rate -> rate.id = new BigDecimal("1.234")))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContainingAll("rounded the id 1.234 of a new Rate", "checkpoint");

    assertThat(unit.count("Rate")).isZero();
  }

  @Test
  void aCheckpointTakesSuchARow() {
    try (Fixture checkpoint = unit.persister().checkpoint()) {
      checkpoint.create(Rate.class, rate -> rate.id = new BigDecimal("1.234"));
      assertThat(unit.count("Rate")).isOne();
    }

    assertThat(unit.count("Rate")).isZero();
  }
}
