package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** A recipe serves wherever create needs its type. */
class RecipesTest {
  @RegisterExtension static final Unit unit = new Unit(RecipesTest.class).validated();

  record Money(long cents) implements Serializable {}

  @Converter
  public static class Cents implements AttributeConverter<Money, Long> {
    @Override
    public Long convertToDatabaseColumn(Money money) {
      return money == null ? null : money.cents();
    }

    @Override
    public Money convertToEntityAttribute(Long cents) {
      return cents == null ? null : new Money(cents);
    }
  }

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
  }

  @Embeddable
  static class Address {
    @Column(nullable = false)
    String street;

    @Column(nullable = false, length = 9)
    String town;
  }

  @Entity(name = "Customer")
  @Inheritance
  abstract static class Customer extends Base {
    @Column(unique = true, nullable = false)
    String login;

    @Embedded Address address;
  }

  @Entity(name = "Person")
  static class Person extends Customer {}

  @Entity(name = "Firm")
  static class Firm extends Customer {
    @ManyToOne @NotNull Land land;
  }

  @Entity(name = "Land")
  static class Land {
    @Id String code;
  }

  @Entity(name = "Invoice")
  static class Invoice extends Base {
    @ManyToOne(optional = false)
    Customer customer;

    @NotNull
    @Convert(converter = Cents.class)
    Money total;
  }

  @Entity(name = "Reminder")
  static class Reminder extends Base {
    @ManyToOne(optional = false)
    Invoice invoice;

    @NotEmpty @ElementCollection Map<String, String> texts;

    public void setTexts(Map<String, String> texts) {
      this.texts = texts;
    }
  }

  private static Person person(String login) {
    Person person = new Person();
    person.login = login;
    return person;
  }

  private static EntityPersister withMoney() {
    return unit.persister().withRecipe(Money.class, n -> new Money(100L * n));
  }

  @Test
  void itGivesEntitiesEmbeddablesAndValuesByNumberAndTheRestIsFilled() {
    EntityPersister persister =
        withMoney()
            .withRecipe(Person.class, n -> person("user" + n))
            .withRecipe(
                Address.class,
                n -> {
                  Address address = new Address();
                  address.street = n + " High St";
                  return address;
                });

    persister.create(Invoice.class);
    persister.create(Invoice.class);

    assertThat(
            unit.rows(
                "SELECT total, login, street FROM Invoice i JOIN Customer c ON c.id = i.customer_id"
                    + " WHERE town IS NOT NULL"))
        .containsExactlyInAnyOrder("100 user1 1 High St", "200 user2 2 High St");
  }

  @Test
  void theCallsValuesWinOverItAndALaterRecipeOverAnEarlierOne() {
    EntityPersister first = unit.persister().withRecipe(Person.class, n -> person("first"));

    assertThat(first.withRecipe(Person.class, n -> person("second")).create(Person.class).login)
        .isEqualTo("second");
    assertThat(first.create(Person.class, person -> person.login = "own").login).isEqualTo("own");
    assertThat(first.create(Customer.class).login).isEqualTo("first");
  }

  @Test
  void aSubclassWithARecipeIsTakenForAnAbstractType() {
    assertThat(withMoney().create(Invoice.class).customer).isInstanceOf(Person.class);
    assertThat(withMoney().withRecipe(Firm.class, n -> new Firm()).create(Invoice.class).customer)
        .isInstanceOf(Firm.class);
    assertThat(
            withMoney().withRecipe(Customer.class, n -> new Firm()).create(Invoice.class).customer)
        .isInstanceOf(Firm.class);
  }

  @Test
  void numbersWhoseUniqueValuesAreTakenArePassedOver() {
    Supplier<EntityPersister> anew =
        () -> unit.persister().withRecipe(Person.class, n -> person("user" + n));
    anew.get().createAll(Person.class, 100, (person, index) -> {});

    assertThat(anew.get().create(Person.class).login).startsWith("user");
    assertThat(
            unit.persister().withRecipe(String.class, n -> "user" + n).create(Person.class).login)
        .startsWith("user");
    assertThat(unit.count("Customer")).isEqualTo(102);
  }

  @Test
  void anAncestorWhoseIdHasARowIsThatRowAndNotTheFixtures() {
    unit.sql("INSERT INTO Land (code) VALUES ('NZ')");
    try (Fixture fixture =
        unit.persister()
            .fixture()
            .withRecipe(
                Land.class,
                n -> {
                  Land land = new Land();
                  land.code = "NZ";
                  return land;
                })) {
      fixture.createAll(Firm.class, 2, (firm, index) -> {});
      assertThat(unit.rows("SELECT land_code FROM Customer")).containsExactly("NZ", "NZ");
    }
    assertThat(unit.count("Customer")).isZero();
    assertThat(unit.count("Land")).isEqualTo(1);
  }

  @Test
  void oneRefusalHasEachPathAndTheLineThatEndsIt() {
    assertThat(unit.refused(() -> unit.persister().create(Reminder.class)))
        .hasMessageContaining("Reminder.texts: it is a map that must have entries.")
        .hasMessageEndingWith(
            "withRecipe(Reminder.class, n -> { var it = new Reminder(); it.setTexts(...); return"
                + " it; })");

    unit.persister()
        .withRecipe(
            Reminder.class,
            n -> {
              var it = new Reminder();
              it.setTexts(new HashMap<>(Map.of("en", "Pay")));
              return it;
            })
        .withRecipe(Money.class, n -> new Money(n))
        .create(Reminder.class);
    assertThat(unit.count("Reminder")).isEqualTo(1);
  }

  @Test
  void aRecipeThatCannotServeIsRefusedByName() {
    Person saved = unit.persister().create(Person.class, person -> person.login = "same");

    assertThat(
            unit.refused(
                () -> unit.persister().withRecipe(Money.class, n -> null).create(Invoice.class)))
        .hasMessageContaining("The recipe for Money gave null");
    assertThat(
            unit.refused(
                () -> unit.persister().withRecipe(Person.class, n -> saved).create(Person.class)))
        .hasMessageContaining("saved already");
    assertThat(
            unit.refused(
                () ->
                    withMoney()
                        .withRecipe(Person.class, n -> person("same"))
                        .create(Invoice.class)))
        .hasMessageContainingAll("at Invoice.customer", "Person.login is unique");
    assertThat(
            unit.refused(
                () ->
                    unit.persister()
                        .withRecipe(String.class, n -> "far too long " + n)
                        .create(Person.class)))
        .hasMessageContainingAll("Person.address.town", "does not fit");
  }

  @Test
  void createAllGivesEachItsIndexAndItsOwnAncestorsWithFewQueries() {
    withMoney().create(Invoice.class);
    List<Invoice> invoices = new ArrayList<>();

    List<String> statements =
        unit.jdbc()
            .record(
                () ->
                    invoices.addAll(
                        unit.persister()
                            .createAll(
                                Invoice.class,
                                300,
                                (invoice, index) -> invoice.total = new Money(index))));

    assertThat(invoices)
        .extracting(invoice -> invoice.total.cents())
        .isEqualTo(LongStream.range(0, 300).boxed().toList());
    assertThat(unit.rows("SELECT COUNT(DISTINCT customer_id) FROM Invoice")).containsExactly("301");
    assertThat(statements)
        .filteredOn(sql -> sql.matches("(?is)SELECT.*FROM Customer.*"))
        .hasSizeBetween(1, 10);
  }

  @Test
  void createAllTakesNoneButNotLess() {
    assertThat(unit.persister().createAll(Person.class, 0, (person, index) -> {})).isEmpty();
    assertThatThrownBy(() -> unit.persister().createAll(Person.class, -1, (person, index) -> {}))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("count");
  }
}
