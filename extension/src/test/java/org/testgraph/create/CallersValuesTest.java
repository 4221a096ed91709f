package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.AttributeOverride;
import jakarta.persistence.Cacheable;
import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PersistenceException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/**
 * What the caller or a constant has set is stored as it is, and nothing else is changed for that.
 */
class CallersValuesTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(CallersValuesTest.class)
          .migrated(
              "CREATE TABLE Bill (id BIGINT PRIMARY KEY, net INT NOT NULL, tax INT NOT NULL)",
              "CREATE TABLE Fee (id BIGINT PRIMARY KEY, amount INT NOT NULL, CHECK (amount > 0))",
              "CREATE TABLE Stage (id BIGINT PRIMARY KEY, bill_id BIGINT NOT NULL REFERENCES Bill"
                  + " (id), place INT NOT NULL, weight INT NOT NULL, UNIQUE (bill_id, place),"
                  + " UNIQUE (bill_id, place, weight))",
              "CREATE TABLE Contact (id BIGINT PRIMARY KEY, mail VARCHAR(20), phone VARCHAR(20),"
                  + " code VARCHAR(20) NOT NULL UNIQUE, grade CHAR(1) NOT NULL, CHECK (mail IS NOT"
                  + " NULL OR phone IS NOT NULL), CHECK (grade IN ('A', 'B')))");

  @Embeddable
  static class Money {
    static final Money ZERO = new Money();
    int amount;
  }

  /** EclipseLink itself would copy values into the constant for its shared cache. */
  @Entity(name = "Bill")
  @Cacheable(false)
  static class Bill {
    @Id Long id;

    @Embedded
    @AttributeOverride(name = "amount", column = @Column(name = "net"))
    Money net = Money.ZERO;

    @Embedded
    @AttributeOverride(name = "amount", column = @Column(name = "tax"))
    Money tax = Money.ZERO;
  }

  @Entity(name = "Fee")
  @Cacheable(false)
  static class Fee {
    @Id Long id;
    @Embedded Money price = Money.ZERO;
  }

  @Entity(name = "Stage")
  static class Stage {
    @Id Long id;
    @ManyToOne Bill bill;
    int place;
    int weight = 1;
  }

  @Entity(name = "Contact")
  static class Contact {
    @Id Long id;
    String mail = "a@example.org";
    String phone;
    String code;
    String grade;
  }

  @Test
  void anEmbeddableThatIsAConstantIsCopiedBeforeItChanges() {
    unit.persister().create(Bill.class);
    unit.persister().withValue(Bill.class, "net.amount", n -> 100).create(Bill.class);
    unit.persister().create(Fee.class);

    assertThat(unit.rows("SELECT net, tax FROM Bill ORDER BY id")).containsExactly("0 0", "100 0");
    assertThat(Money.ZERO.amount).isZero();
  }

  @Test
  void aZeroStaysInALongerUniqueKeyIfTheCallerMayHaveMeantIt() {
    unit.persister().create(Stage.class, stage -> stage.weight = 0);
    assertThat(unit.rows("SELECT place, weight FROM Stage")).containsExactly("0 0");

    Bill bill =
        unit.persister()
            .sharing(Bill.class)
            .createAll(Stage.class, 3, (stage, i) -> stage.place = i)
            .get(0)
            .bill;
    assertThat(unit.rows("SELECT place FROM Stage WHERE bill_id = " + bill.id))
        .containsExactlyInAnyOrder("0", "1", "2");

    unit.persister().reusing(bill).createAll(Stage.class, 2, (stage, i) -> {});
    assertThat(unit.count("Stage WHERE bill_id = " + bill.id)).isEqualTo(5);
  }

  @Test
  void aNullStaysAndAnotherAttributeMeetsTheCheck() {
    unit.persister().create(Contact.class, contact -> contact.mail = null);
    unit.persister().withValue(Contact.class, "mail", n -> null).create(Contact.class);

    assertThat(unit.count("Contact WHERE mail IS NULL AND phone IS NOT NULL")).isEqualTo(2);
    assertThatThrownBy(
            () ->
                unit.persister().withValue(Contact.class, "code", n -> null).create(Contact.class))
        .isInstanceOf(PersistenceException.class);
  }

  @Test
  void withValuePassesOverWhatJustTheSchemaMakesUnique() {
    unit.persister().create(Contact.class, contact -> contact.code = "c1");

    assertThat(
            unit.persister()
                .withValue(Contact.class, "code", n -> "c" + n)
                .create(Contact.class)
                .code)
        .isEqualTo("c2");
  }

  @Test
  void aMadeUpCodeIsSpeltAsItsListHasIt() {
    assertThat(unit.persister().createAll(Contact.class, 2))
        .allMatch(contact -> contact.grade.matches("[AB]"));
  }
}
