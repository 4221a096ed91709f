package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PrePersist;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** Values of the application's own classes, which a converter stores. */
class OwnTypesTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(OwnTypesTest.class)
          .then("ALTER TABLE Contact ADD CONSTRAINT ours CHECK (mail LIKE '%@corp.example')");

  record Mail(String address) implements Serializable {
    Mail {
      if (!address.contains("@")) {
        throw new IllegalArgumentException("no address");
      }
    }
  }

  static final class Sku implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Pattern FORM = Pattern.compile("SK-\\d{5}-[XY]");
    final String text;

    private Sku(String text) {
      this.text = text;
    }

    static Sku of(String text) {
      if (!FORM.matcher(text).matches()) {
        throw new IllegalArgumentException("no SKU");
      }
      return new Sku(text);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Sku sku && sku.text.equals(text);
    }

    @Override
    public int hashCode() {
      return text.hashCode();
    }

    @Override
    public String toString() {
      return text;
    }
  }

  record Span(LocalDate from, LocalDate to) implements Serializable {
    Span {
      if (!to.isAfter(from)) {
        throw new IllegalArgumentException("not in order");
      }
    }
  }

  record Secret(String word) implements Serializable {
    Secret {
      if (word.hashCode() != "open sesame".hashCode()) {
        throw new IllegalArgumentException("wrong");
      }
    }
  }

  @Converter
  public static class Mails implements AttributeConverter<Mail, String> {
    @Override
    public String convertToDatabaseColumn(Mail mail) {
      return mail.address();
    }

    @Override
    public Mail convertToEntityAttribute(String text) {
      return new Mail(text);
    }
  }

  @Converter
  public static class Skus implements AttributeConverter<Sku, String> {
    @Override
    public String convertToDatabaseColumn(Sku sku) {
      return sku == null ? null : sku.text;
    }

    @Override
    public Sku convertToEntityAttribute(String text) {
      return text == null ? null : Sku.of(text);
    }
  }

  @Converter
  public static class Spans implements AttributeConverter<Span, String> {
    @Override
    public String convertToDatabaseColumn(Span span) {
      return span == null ? null : span.from() + "" + span.to();
    }

    @Override
    public Span convertToEntityAttribute(String text) {
      return text == null
          ? null
          : new Span(LocalDate.parse(text.substring(0, 10)), LocalDate.parse(text.substring(10)));
    }
  }

  @Converter
  public static class Secrets implements AttributeConverter<Secret, String> {
    @Override
    public String convertToDatabaseColumn(Secret secret) {
      return secret == null ? null : secret.word();
    }

    @Override
    public Secret convertToEntityAttribute(String text) {
      return text == null ? null : new Secret(text);
    }
  }

  @Converter
  public static class Words implements AttributeConverter<List<String>, String> {
    @Override
    public String convertToDatabaseColumn(List<String> words) {
      return words == null || words.isEmpty() ? null : String.join(",", words);
    }

    @Override
    public List<String> convertToEntityAttribute(String text) {
      return text == null ? new ArrayList<>() : new ArrayList<>(List.of(text.split(",")));
    }
  }

  @Entity(name = "Offer")
  static class Offer {
    @Id @GeneratedValue Long id;

    @Convert(converter = Skus.class)
    @Column(nullable = false, unique = true)
    Sku sku;

    @Convert(converter = Spans.class)
    @Column(nullable = false)
    Span span;

    @Convert(converter = Words.class)
    @Column(nullable = false)
    List<String> tags;

    @Convert(converter = Skus.class)
    Sku former;
  }

  @Entity(name = "Contact")
  static class Contact {
    @Id @GeneratedValue Long id;

    @Convert(converter = Mails.class)
    Mail mail;
  }

  @Entity(name = "Lot")
  static class Lot {
    @Id @GeneratedValue Long id;

    @Convert(converter = Skus.class)
    @Column(nullable = false)
    Sku sku;

    @Convert(converter = Spans.class)
    @Column(nullable = false)
    Span span;

    @PrePersist
    void number() {
      sku = sku == null ? Sku.of("SK-00007-X") : sku;
    }
  }

  @Entity(name = "Vault")
  static class Vault {
    @Id @GeneratedValue Long id;

    @Convert(converter = Secrets.class)
    @Column(nullable = false)
    Secret secret;
  }

  @Entity(name = "Bank")
  static class Bank {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    Vault vault;
  }

  @Test
  void guardsOfConstructorsAndFactoriesArePassed() {
    unit.persister().createAll(Offer.class, 3);

    assertThat(unit.rows("SELECT sku FROM Offer")).hasSize(3).allMatch(Sku.FORM.asMatchPredicate());
    assertThat(unit.rows("SELECT former FROM Offer")).containsOnly("null");
  }

  @Test
  void anOptionalAttributeGetsAValueIfItsConverterCannotDoWithNull() {
    unit.persister().create(Contact.class);

    assertThat(unit.rows("SELECT mail FROM Contact"))
        .singleElement()
        .asString()
        .endsWith("@corp.example");
  }

  @Test
  void aCallbackHasTheFirstChance() {
    unit.persister().create(Lot.class);

    assertThat(unit.rows("SELECT sku FROM Lot WHERE span IS NOT NULL"))
        .containsExactly("SK-00007-X");
  }

  @Test
  void aGuardThatNoGuessPassesIsRefusedByItsPath() {
    assertThat(unit.refused(() -> unit.persister().create(Bank.class)))
        .hasMessageContaining("Vault.secret, at Bank.vault.secret: it has the custom type")
        .hasMessageEndingWith("withRecipe(Secret.class, n -> ...)");

    unit.persister().withRecipe(Secret.class, n -> new Secret("open sesame")).create(Bank.class);
    assertThat(unit.count("Bank")).isEqualTo(1);
  }
}
