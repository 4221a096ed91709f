package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** Made-up text meets a pattern together with the size, the column and uniqueness. */
@Tag("any-database")
class PatternsTest {
  @RegisterExtension static final Unit unit = new Unit(PatternsTest.class).validated();

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Forms")
  static class Forms extends Base {
    @NotNull
    @Pattern(regexp = "[A-Z]{3}-\\d{4}")
    String p0;

    @NotNull
    @Pattern(regexp = "\\S+")
    String p1;

    @NotNull
    @Pattern(regexp = "^[a-z]+$")
    @Size(min = 40, max = 41)
    String p2;

    @NotNull
    @Pattern(regexp = "[a-f0-9]+")
    @Column(length = 3)
    String p3;

    @NotNull
    @Pattern(regexp = "(?=.*[A-Z])(?=.*[a-z])(?=.*\\d)(?=.*[!#])[A-Za-z\\d!#]{8,}")
    String p4;

    @NotNull
    @Pattern(regexp = "(?!admin)\\p{Upper}\\p{Lower}+(?: \\p{IsAlphabetic}+)?")
    String p5;

    @NotNull
    @Pattern(regexp = "(?i)(?<twice>[a-c]{2})\\Q.*\\E\\k<twice>")
    String p6;

    @NotNull
    @Pattern(regexp = "[a-z&&[^aeiou]]{4}\\d++")
    String p7;

    @NotNull
    @Pattern(regexp = "\\A(\\d{1,3}\\.){3}\\d{1,3}\\z")
    String p8;

    @NotNull
    @Pattern(regexp = "|NEW|DONE")
    @NotBlank
    String p9;

    @NotNull
    @Pattern(regexp = ".*@example\\.com")
    @Email
    String p10;

    @NotNull
    @Pattern(regexp = "[^a-zA-Z0-9]{2}")
    String p11;

    @NotNull
    @Pattern(regexp = "[\\p{L}\\p{N}_-]{30,}")
    String p12;

    @NotNull
    @Pattern(regexp = "[a-z0-9]{6}")
    @Pattern(regexp = "\\d.*")
    String twice;

    @NotNull
    @Email(regexp = ".+\\.com")
    String address;

    @NotNull
    @Pattern(regexp = "Q([^\\x00-\\x7F]|X)\\d{3}[^ -~]*")
    String beyondAscii;

    @NotNull
    @Pattern(regexp = "^([a-z0-9]{1,20}-?){1,20}\\.com$")
    @Size(min = 40)
    String backtracking;

    @NotEmpty @ElementCollection List<@Pattern(regexp = "#\\d+") String> tags;
  }

  @Entity(name = "Stand")
  static class Stand extends Base {
    @Column(unique = true, nullable = false)
    @Pattern(regexp = "[A-E]\\d")
    String code;
  }

  @Entity(name = "Disk")
  static class Disk extends Base {
    @ManyToOne(optional = false)
    Host host;
  }

  @Entity(name = "Host")
  static class Host extends Base {
    @NotNull
    @Pattern(regexp = "\\d{9}")
    @Column(length = 5)
    String serial;
  }

  @Entity(name = "Essay")
  static class Essay extends Base {
    @NotNull
    @Pattern(regexp = "([a-z]|[0-9])+")
    @Size(min = 8000)
    @Lob
    @Column(length = 9000)
    String words;
  }

  @Test
  void aPatternThatWouldOverflowTheStackIsRefused() {
    assertThat(unit.refused(() -> unit.persister().create(Essay.class)))
        .hasMessageContainingAll("Essay.words", "withRecipe");
  }

  @Test
  void everyFormOfPatternIsMetAgainAndAgain() {
    unit.persister().createAll(Forms.class, 60, (forms, index) -> {});

    assertThat(unit.count("Forms")).isEqualTo(60);
    assertThat(unit.rows("SELECT p1 FROM Forms"))
        .as("the usual text, where it matches")
        .allMatch(text -> text.startsWith("p1-"));
  }

  @Test
  void aUniqueColumnGetsEveryValueThatThereIsAndThenARefusal() {
    unit.persister().createAll(Stand.class, 25, (stand, index) -> {});
    IntStream.range(0, 25).forEach(i -> unit.persister().create(Stand.class));

    assertThat(unit.refused(() -> unit.persister().create(Stand.class)))
        .hasMessageContainingAll("Stand.code", "all taken");
  }

  @Test
  void theValuesAreTheSameInEachRunAndNeedNoValidation() {
    List<Map<String, List<String>>> dumps = new ArrayList<>();
    for (Unit fresh :
        List.of(new Unit(PatternsTest.class), new Unit(PatternsTest.class).validated())) {
      try (fresh) {
        fresh.persister().createAll(Forms.class, 3, (forms, index) -> {});
        dumps.add(fresh.database().dump());
      }
    }
    assertThat(dumps.get(0)).isEqualTo(dumps.get(1));
  }

  @Test
  void aPatternThatNoValueOfTheColumnMeetsIsRefusedWithItsPath() {
    assertThat(unit.refused(() -> unit.persister().create(Disk.class)))
        .hasMessage(
            "Cannot make a value for Host.serial, at Disk.host.serial: it has the constraint"
                + " @Pattern, and none of the values that were tried meets that and fits the"
                + " column. Give a recipe: withRecipe(Host.class, n -> { var it = new Host();"
                + " it.serial = ...; return it; })");
  }
}
