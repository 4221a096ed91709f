package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Payload;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import org.hibernate.validator.constraints.CreditCardNumber;
import org.hibernate.validator.constraints.EAN;
import org.hibernate.validator.constraints.ISBN;
import org.hibernate.validator.constraints.Length;
import org.hibernate.validator.constraints.Range;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** The unit's validator is asked which values will do. */
class CustomConstraintsTest {
  @RegisterExtension static final Unit unit = new Unit(CustomConstraintsTest.class).validated();

  @Retention(RetentionPolicy.RUNTIME)
  @Constraint(validatedBy = OneOfCheck.class)
  @interface OneOf {
    String[] value();

    String message() default "is not allowed";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
  }

  public static class OneOfCheck implements ConstraintValidator<OneOf, String> {
    private List<String> allowed;

    @Override
    public void initialize(OneOf constraint) {
      allowed = List.of(constraint.value());
    }

    @Override
    public boolean isValid(String value, ConstraintValidatorContext context) {
      return value != null && allowed.contains(value);
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @Constraint(validatedBy = CapitalsCheck.class)
  @interface Capitals {

    String message() default "is not allowed";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
  }

  public static class CapitalsCheck implements ConstraintValidator<Capitals, String> {
    @Override
    public boolean isValid(String value, ConstraintValidatorContext context) {
      return value.matches("[A-Z]{5}");
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @Constraint(validatedBy = RoundCheck.class)
  @interface Round {

    String message() default "is not allowed";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
  }

  public static class RoundCheck implements ConstraintValidator<Round, Integer> {
    @Override
    public boolean isValid(Integer value, ConstraintValidatorContext context) {
      return value % 25 == 0 && value > 0;
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @Constraint(validatedBy = WeekendCheck.class)
  @interface Weekend {

    String message() default "is not allowed";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
  }

  public static class WeekendCheck implements ConstraintValidator<Weekend, LocalDate> {
    @Override
    public boolean isValid(LocalDate value, ConstraintValidatorContext context) {
      return value.getDayOfWeek() == DayOfWeek.SUNDAY;
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @Constraint(validatedBy = SecretCheck.class)
  @interface Secret {

    String message() default "is not allowed";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
  }

  public static class SecretCheck implements ConstraintValidator<Secret, String> {
    @Override
    public boolean isValid(String value, ConstraintValidatorContext context) {
      return "open sesame".equals(value);
    }
  }

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Article")
  static class Article extends Base {
    @OneOf({"red", "green"})
    String colour;

    @NotNull
    @Capitals
    @Column(unique = true)
    String code;

    @Round int packed;
    @NotNull @Weekend LocalDate due;

    @NotNull
    @Length(min = 30, max = 31)
    String text;

    @NotNull
    @Range(min = -9, max = -3)
    Long depth;

    @NotNull @org.hibernate.validator.constraints.URL String link;
    @NotNull @org.hibernate.validator.constraints.UUID String token;
    @NotNull @CreditCardNumber String card;

    @NotNull
    @ISBN
    @Column(unique = true)
    String isbn;

    @NotNull @EAN String ean;

    @Min(5)
    Integer stock = 0;

    @Length(min = 3)
    String optional;
  }

  @Entity(name = "Vault")
  static class Vault extends Base {
    @Embedded @jakarta.validation.Valid Door door;
  }

  @Embeddable
  static class Door {
    @Column(nullable = false)
    @Secret
    String word;
  }

  @Test
  void commonKindsAreMetAndOptionalOnesStayUnset() {
    assertThat(unit.persister().createAll(Article.class, 40, (article, index) -> {}))
        .allMatch(article -> article.optional == null);
    unit.persister().create(Article.class);

    assertThat(unit.count("Article")).isEqualTo(41);
  }

  @Test
  void anInvalidValueOfTheCallersIsNotReplaced() {
    assertThatThrownBy(
            () -> unit.persister().create(Article.class, article -> article.colour = "blue"))
        .isInstanceOf(ConstraintViolationException.class);
  }

  @Test
  void oneThatNoGuessMeetsIsRefusedWithTheRecipeForItsEmbeddable() {
    assertThat(unit.refused(() -> unit.persister().create(Vault.class)))
        .hasMessageContainingAll(
            "Vault.door.word",
            "@Secret",
            "withRecipe(Door.class, n -> { var it = new Door(); it.word = ...; return it; })");

    unit.persister()
        .withRecipe(
            Door.class,
            n -> {
              var it = new Door();
              it.word = "open sesame";
              return it;
            })
        .create(Vault.class);
    assertThat(unit.rows("SELECT word FROM Vault")).containsExactly("open sesame");
  }
}
