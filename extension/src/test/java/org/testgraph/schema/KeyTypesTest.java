package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.DELETE;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** Foreign keys whose columns have another type than the columns that they repeat. */
class KeyTypesTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(KeyTypesTest.class)
          .migrated(
              "CREATE TABLE Kind (id BIGINT PRIMARY KEY, serial INT UNIQUE)",
              "CREATE TABLE Pet (id BIGINT PRIMARY KEY, kind_id VARCHAR(20), by_serial"
                  + " VARCHAR(20))",
              "CREATE TABLE Pet_Kind (Pet_id VARCHAR(20), fears_id VARCHAR(20))",
              "CREATE TABLE Land (id VARCHAR(9) PRIMARY KEY)",
              "CREATE TABLE Town (id BIGINT PRIMARY KEY, land_id INT)",
              "CREATE TABLE Bill (id BIGINT PRIMARY KEY, kindId BIGINT NOT NULL REFERENCES Kind"
                  + " (id))");

  @Entity(name = "Kind")
  static class Kind {
    @Id Long id;
    Integer serial;
  }

  @Entity(name = "Pet")
  static class Pet {
    @Id Long id;
    @ManyToOne Kind kind;

    @ManyToOne
    @JoinColumn(name = "by_serial", referencedColumnName = "SERIAL")
    Kind bySerial;

    @ManyToMany List<Kind> fears = new ArrayList<>();
  }

  @Entity(name = "Land")
  static class Land {
    @Id String id;
  }

  @Entity(name = "Town")
  static class Town {
    @Id Long id;
    @ManyToOne Land land;
  }

  @Entity(name = "Bill")
  static class Bill {
    @Id Long id;
    Integer kindId;
  }

  /** The provider's own queries cannot read such links on every database. */
  @BeforeEach
  void byRowsAlone() {
    unit.skipJudging();
  }

  @Test
  void textThatNamesANumberIsUnlinked() {
    unit.sql(
        "INSERT INTO Kind VALUES (1, 11), (2, 22), (3, 33)",
        "INSERT INTO Pet VALUES (1, '1', '22'), (2, '3', '33')",
        "INSERT INTO Pet_Kind VALUES ('1', '3'), ('2', '1'), ('2', '3')");
    unit.persister()
        .removeAll(List.of(unit.em().find(Kind.class, 1L), unit.em().find(Kind.class, 2L)));
    assertThat(unit.rows("SELECT * FROM Pet ORDER BY id")).containsExactly("1 null null", "2 3 33");
    Pet pet = new Pet();
    pet.id = 1L;
    unit.persister().remove(pet);
    assertThat(unit.rows("SELECT * FROM Pet_Kind")).containsExactly("2 3");
  }

  @Test
  void aNumberThatNamesTextIsUnlinkedAndOtherTextMatchesNoNumber() {
    unit.sql("INSERT INTO Land VALUES ('1'), ('abc')", "INSERT INTO Town VALUES (1, 1), (2, 0)");
    unit.persister().purgeAll(Land.class);
    assertThat(unit.rows("SELECT land_id FROM Town ORDER BY id")).containsExactly("null", "0");
  }

  @Test
  void aPlainKeyInAnAttributeOfAnotherTypeIsMadeAndFollowed() {
    Bill bill = unit.persister().create(Bill.class);
    assertThat(
            unit.persister()
                .purge(unit.em().find(Kind.class, (long) bill.kindId))
                .count(DELETE, Bill.class))
        .isEqualTo(1);
    assertThat(unit.em().contains(bill)).isFalse();
  }
}
