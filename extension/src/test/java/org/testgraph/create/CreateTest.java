package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Basic;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.Table;
import jakarta.persistence.Temporal;
import jakarta.persistence.TemporalType;
import jakarta.persistence.UniqueConstraint;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Future;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Negative;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Past;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

class CreateTest {
  @RegisterExtension static final Unit unit = new Unit(CreateTest.class).validated();

  enum Colour {
    RED,
    GREEN
  }

  record Money(long cents) implements Serializable {}

  @Converter
  public static class MoneyConverter implements AttributeConverter<Money, Long> {
    @Override
    public Long convertToDatabaseColumn(Money money) {
      return money == null ? null : money.cents();
    }

    @Override
    public Money convertToEntityAttribute(Long cents) {
      return cents == null ? null : new Money(cents);
    }
  }

  @Entity(name = "Country")
  static class Country {
    @Id
    @Column(length = 2)
    String code;

    protected Country() {}
  }

  @Entity(name = "Guardian")
  @Inheritance
  abstract static class Guardian {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    Country country;
  }

  @Entity(name = "Aunt")
  static class Aunt extends Guardian {
    @NotBlank String nickname;
  }

  @Embeddable
  static class Name {
    @Column(nullable = false, length = 5)
    String given;

    String middle;
  }

  @Entity(name = "Child")
  static class Child {
    @Id @GeneratedValue Long id;
    @Embedded Name fullName;
    String name;
    @ManyToOne @NotNull Guardian guardian;
    @ManyToOne Country birthplace;

    @OneToMany(mappedBy = "child")
    List<Toy> toys = new ArrayList<>();
  }

  @Entity(name = "Toy")
  static class Toy {
    @Id int serial;

    @ManyToOne(optional = false)
    Child child;

    @Enumerated(EnumType.STRING)
    @NotNull
    Colour colour;
  }

  @Entity(name = "Everything")
  static class Everything {
    @Id UUID id;

    @NotNull
    @Email
    @Column(length = 30)
    String email;

    @NotNull
    @Size(min = 20, max = 22)
    String sized;

    @NotNull
    @Digits(integer = 3, fraction = 0)
    String digits;

    @Min(18)
    @Max(20)
    int age;

    @Negative long debt;
    @AssertTrue boolean agreed;
    char initial;

    @NotNull
    @DecimalMin(value = "0", inclusive = false)
    @DecimalMax(value = "1", inclusive = false)
    @Column(precision = 3, scale = 2)
    BigDecimal share;

    @NotNull @Positive Double weight;

    @Basic(optional = false)
    Short small;

    @NotNull @Past LocalDate born;
    @NotNull @Future LocalDateTime due;

    @NotNull
    @Temporal(TemporalType.DATE)
    Date legacy;

    @NotNull LocalTime alarm;
    @NotEmpty byte[] bytes;
    @NotEmpty @ElementCollection Set<String> tags;

    @Size(min = 2)
    @ElementCollection
    List<Name> aliases = new ArrayList<>();

    @NotEmpty @ManyToMany List<Country> visited;

    @Size(min = 3)
    String optional;
  }

  @Entity(name = "Gate")
  @Table(uniqueConstraints = @UniqueConstraint(columnNames = "code"))
  static class Gate {
    @Id @GeneratedValue Long id;

    @Column(length = 2, nullable = false)
    String code;
  }

  @Entity(name = "Flag")
  static class Flag {
    @Id @GeneratedValue Long id;

    @Column(unique = true, nullable = false)
    Colour colour;
  }

  @Entity(name = "Plate")
  static class Plate {
    @Id @GeneratedValue Long id;

    @NotNull
    @Pattern(regexp = "[A-Z]{3}")
    String letters;

    @ManyToOne(optional = false)
    Country country;
  }

  @Entity(name = "Bill")
  static class Bill {
    @Id @GeneratedValue Long id;

    @NotNull
    @Convert(converter = MoneyConverter.class)
    Money total;
  }

  @Entity(name = "Car")
  static class Car {
    @Id @GeneratedValue Long id;

    @OneToOne(mappedBy = "car", optional = false)
    Engine engine;
  }

  @Entity(name = "Engine")
  static class Engine {
    @Id @GeneratedValue Long id;

    @OneToOne(optional = false)
    Car car;
  }

  @Test
  void oneCallMakesEveryRequiredAncestorAndNothingOptional() {
    Child child = unit.persister().create(Child.class, c -> c.name = "x");
    assertThat(
            unit.rows(
                "SELECT c.name, c.given, c.middle, c.birthplace_code, g.dtype FROM Child c JOIN"
                    + " Guardian g ON g.id = c.guardian_id"))
        .singleElement()
        .asString()
        .matches("x \\w+ null null Aunt");
    assertThat(child.guardian.country.code).isNotNull();
    assertThat(unit.count("Country")).isEqualTo(1);
  }

  @Test
  void valuesFitTheColumnsAndTheConstraints() {
    for (int i = 0; i < 120; i++) {
      assertThat(unit.persister().create(Everything.class).optional).isNull();
    }
    assertThat(unit.count("Everything")).isEqualTo(120);
    assertThat(unit.count("Everything_aliases")).isEqualTo(240);
  }

  @Test
  void newObjectsThatTheValuesAttachAreCompletedAndExistingOnesKept() {
    Aunt aunt = unit.persister().create(Aunt.class);
    unit.em().clear();
    Child child =
        unit.persister()
            .create(
                Child.class,
                c -> {
                  c.guardian = aunt;
                  c.toys.addAll(List.of(new Toy(), new Toy()));
                });
    assertThat(unit.rows("SELECT colour, child_id FROM Toy"))
        .containsExactly("RED " + child.id, "RED " + child.id);
    assertThat(unit.count("Guardian")).isEqualTo(1);
    assertThat(unit.count("Child")).isEqualTo(1);
  }

  @Test
  void aRequiredInverseSideIsMadeOnce() {
    assertThat(unit.persister().create(Car.class).engine.car.id).isNotNull();
    unit.persister().create(Engine.class);
    assertThat(unit.count("Car")).isEqualTo(2);
    assertThat(unit.count("Engine")).isEqualTo(2);
  }

  @Test
  void aThousandCallsOnAUniqueTwoCharacterColumnDoNotCollideWithEachOtherOrOldRows() {
    IntStream.range(10, 100)
        .forEach(
            i ->
                unit.database()
                    .execute("INSERT INTO Gate (id, code) VALUES (-" + i + ", '" + i + "')"));
    for (int i = 0; i < 1000; i++) {
      unit.persister().create(Gate.class);
      unit.em().clear();
    }
    assertThat(unit.rows("SELECT COUNT(DISTINCT code) FROM Gate")).containsExactly("1090");
  }

  @Test
  void theSameCallsGiveTheSameRows() {
    List<Map<String, List<String>>> dumps = new ArrayList<>();
    for (int run = 0; run < 2; run++) {
      try (Unit fresh = new Unit(CreateTest.class)) {
        Stream.of(Toy.class, Everything.class, Toy.class).forEach(fresh.persister()::create);
        dumps.add(fresh.database().dump());
      }
    }
    assertThat(dumps.get(0)).isEqualTo(dumps.get(1));
  }

  @Test
  void aTypeOfTheApplicationsIsMadeUpUnlessItIsSet() {
    unit.persister().create(Bill.class);
    assertThat(unit.rows("SELECT total FROM Bill")).hasSize(1).doesNotContain("null");
    unit.persister().purgeAll(Bill.class);
    unit.persister().create(Plate.class, plate -> plate.letters = "ABC");
    unit.persister().create(Bill.class, bill -> bill.total = new Money(5));
    assertThat(unit.rows("SELECT letters, total FROM Plate, Bill")).containsExactly("ABC 5");
  }

  @Test
  void aUniqueColumnWithNoValuesLeftIsRefused() {
    unit.persister().create(Flag.class);
    unit.persister().create(Flag.class);
    assertThat(unit.refused(() -> unit.persister().create(Flag.class)))
        .hasMessageContainingAll("Flag.colour", "all taken");
  }
}
