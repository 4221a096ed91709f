package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.validation.constraints.NotNull;
import java.net.URI;
import java.time.Period;
import java.time.ZoneId;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** Values of the JDK's less common types. */
class OtherTypesTest {
  @RegisterExtension static final Unit unit = new Unit(OtherTypesTest.class).validated();

  @Converter
  public static class Joined implements AttributeConverter<List<String>, String> {
    @Override
    public String convertToDatabaseColumn(List<String> words) {
      return "[" + String.join(",", words) + "]";
    }

    @Override
    public List<String> convertToEntityAttribute(String text) {
      return Pattern.compile("\\W")
          .splitAsStream(text)
          .filter(word -> !word.isEmpty())
          .collect(Collectors.toList());
    }
  }

  @Entity(name = "Profile")
  static class Profile {
    @Id @GeneratedValue Long id;
    @NotNull Locale locale;
    @NotNull Currency currency;
    @NotNull URI home;
    @NotNull ZoneId zone;
    @NotNull Period notice;

    @NotNull
    @Convert(converter = Joined.class)
    List<String> words;
  }

  @Test
  void eachGetsAValueThatComesBackFromTheDatabase() {
    Profile made = unit.persister().create(Profile.class);
    unit.em().clear();

    assertThat(unit.persister().reload(made))
        .extracting(
            p -> p.locale, p -> p.currency, p -> p.home, p -> p.zone, p -> p.notice, p -> p.words)
        .containsExactly(
            Locale.ENGLISH,
            Currency.getInstance("EUR"),
            made.home,
            made.zone,
            made.notice,
            List.of());
  }
}
