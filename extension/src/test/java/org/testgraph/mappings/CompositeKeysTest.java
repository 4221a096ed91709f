package org.testgraph.mappings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.DELETE;
import static org.testgraph.Plan.Action.UNLINK;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinColumns;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.hibernate.annotations.JoinColumnOrFormula;
import org.hibernate.annotations.JoinFormula;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.NotOnHibernate;
import org.testgraph.testing.Unit;

/** Keys that nest, that share a column with a foreign key, or that are no plain number. */
class CompositeKeysTest {
  @RegisterExtension static final Unit unit = new Unit(CompositeKeysTest.class);

  @Embeddable
  public static class TenantKey implements Serializable {
    String tenant;
    int num;

    @Override
    public boolean equals(Object other) {
      return other instanceof TenantKey key && Objects.equals(tenant, key.tenant) && num == key.num;
    }

    @Override
    public int hashCode() {
      return Objects.hash(tenant, num);
    }
  }

  @Entity(name = "Customer")
  static class Customer {
    @EmbeddedId TenantKey id;

    @NotOnHibernate("a link with a join formula has no inverse side")
    @OneToMany(mappedBy = "customer")
    List<Invoice> invoices = new ArrayList<>();
  }

  @Entity(name = "Invoice")
  static class Invoice {
    @EmbeddedId TenantKey id;

    @ManyToOne
    @JoinColumnOrFormula(formula = @JoinFormula(value = "tenant", referencedColumnName = "tenant"))
    @JoinColumnOrFormula(column = @JoinColumn(name = "customer_num", referencedColumnName = "num"))
    @JoinColumns({
      @JoinColumn(
          name = "tenant",
          referencedColumnName = "tenant",
          insertable = false,
          updatable = false),
      @JoinColumn(name = "customer_num", referencedColumnName = "num")
    })
    Customer customer;

    @OneToMany(mappedBy = "invoice", cascade = CascadeType.ALL)
    List<Line> lines = new ArrayList<>();

    @ManyToMany List<Label> labels = new ArrayList<>();
    @ElementCollection List<String> notes = new ArrayList<>();
  }

  @Embeddable
  public static class LineKey implements Serializable {
    @Embedded TenantKey invoiceKey;
    int place;

    @Override
    public boolean equals(Object other) {
      return other instanceof LineKey key
          && Objects.equals(invoiceKey, key.invoiceKey)
          && place == key.place;
    }

    @Override
    public int hashCode() {
      return Objects.hash(invoiceKey, place);
    }
  }

  @Entity(name = "Line")
  static class Line {
    @EmbeddedId LineKey id;

    @MapsId("invoiceKey")
    @ManyToOne
    @JoinColumns({
      @JoinColumn(name = "t", referencedColumnName = "tenant"),
      @JoinColumn(name = "n", referencedColumnName = "num")
    })
    Invoice invoice;

    String text;
  }

  enum Shade {
    DARK,
    LIGHT
  }

  @Entity(name = "Label")
  static class Label {
    @Id
    @Enumerated(EnumType.STRING)
    Shade id;
  }

  @Entity(name = "Holiday")
  static class Holiday {
    @Id LocalDate id;
    @ManyToOne Rate rate;
    @ManyToOne Code code;
  }

  @Entity(name = "Rate")
  static class Rate {
    @Id
    @Column(precision = 6, scale = 2)
    BigDecimal id;
  }

  @Entity(name = "Code")
  static class Code {
    @Id
    @Column(columnDefinition = "CHAR(6)")
    String id;
  }

  @Entity(name = "Person")
  static class Person {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Passport")
  static class Passport {
    @Id Long id;
    @MapsId @OneToOne Person person;

    @OneToOne(mappedBy = "passport")
    Visa visa;
  }

  @Entity(name = "Photo")
  static class Photo {
    @Id @OneToOne Person person;
  }

  @Entity(name = "Visa")
  static class Visa {
    @Id Long id;
    @MapsId @OneToOne Passport passport;
  }

  private static TenantKey key(int num) {
    TenantKey key = new TenantKey();
    key.tenant = "acme";
    key.num = num;
    return key;
  }

  private static Line line(int place) {
    Line line = new Line();
    line.id = new LineKey();
    line.id.place = place;
    return line;
  }

  private static Invoice invoice() {
    Invoice invoice = new Invoice();
    invoice.id = key(7);
    invoice.customer = new Customer();
    invoice.customer.id = key(1);
    invoice.lines.addAll(List.of(line(1), line(2)));
    invoice.labels.add(new Label());
    invoice.labels.get(0).id = Shade.DARK;
    invoice.notes.add("late");
    return invoice;
  }

  @Test
  void aNestedDerivedIdIsFilled() {
    Invoice invoice = unit.persister().persist(invoice());
    assertThat(unit.rows("SELECT t, n, place FROM Line ORDER BY 3"))
        .containsExactly("acme 7 1", "acme 7 2");
    assertThat(invoice.lines.get(0).id.invoiceKey).isEqualTo(key(7));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyTheColumnThatIsNotInTheIdIsNulled(boolean managed) {
    Invoice invoice = unit.given(invoice());
    if (managed) {
      unit.managed(invoice);
    }
    unit.persister().removeAll(List.of(invoice.customer, invoice.labels.get(0)));
    assertThat(unit.rows("SELECT tenant, num, customer_num FROM Invoice"))
        .containsExactly("acme 7 null");
    unit.persister().remove(invoice);
    assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
  }

  @Test
  void mergeMatchesMembersByTheirDerivedIds() {
    Invoice copy = unit.detached(unit.given(invoice()), "lines");
    copy.lines.clear();
    copy.lines.addAll(List.of(line(2), line(3)));
    copy.lines.forEach(line -> line.text = "rebuilt");
    unit.persister().merge(copy);
    assertThat(unit.rows("SELECT place, text FROM Line ORDER BY 1"))
        .containsExactly("2 rebuilt", "3 rebuilt");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void datesDecimalsAndPaddedTextAreKeysToo(boolean managed) {
    Holiday holiday = new Holiday();
    holiday.id = LocalDate.of(2024, 2, 29);
    holiday.rate = new Rate();
    holiday.rate.id = new BigDecimal("1.5");
    holiday.code = new Code();
    holiday.code.id = "ab";
    unit.given(holiday);
    Holiday second = new Holiday();
    second.id = holiday.id.plusDays(1);
    second.rate = holiday.rate;
    second.code = holiday.code;
    unit.persister().persist(second);
    if (!managed) {
      unit.em().clear();
    }
    assertThat(
            unit.persister()
                .removeAll(List.of(holiday.rate, holiday.code))
                .count(UNLINK, Holiday.class))
        .isEqualTo(2);
    unit.persister().remove(holiday);
    assertThat(unit.rows("SELECT id, rate_id, code_id FROM Holiday"))
        .containsExactly("2024-03-01 null null");
  }

  @Test
  void anIdIsDerivedThroughTwoLevels() {
    Passport passport = new Passport();
    passport.person = new Person();
    passport.visa = new Visa();
    Photo photo = new Photo();
    photo.person = passport.person;
    unit.persister().persistAll(List.of(passport, photo));
    assertThat(passport.visa.id).isEqualTo(passport.person.id);
    unit.em().clear();
    assertThat(unit.persister().purge(passport.person).count(DELETE, Object.class)).isEqualTo(4);
    assertThat(unit.persister().create(Visa.class).passport.person.id).isNotNull();
  }
}
