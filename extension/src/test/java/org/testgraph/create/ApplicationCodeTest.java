package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PrePersist;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Payload;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** Hash codes, callbacks and validators that expect more of an object than its mapping does. */
class ApplicationCodeTest {
  @RegisterExtension static final Unit unit = new Unit(ApplicationCodeTest.class).validated();

  @Retention(RetentionPolicy.RUNTIME)
  @Constraint(validatedBy = CheckedCheck.class)
  @interface Checked {

    String message() default "is not allowed";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
  }

  public static class CheckedCheck implements ConstraintValidator<Checked, Form> {
    @Override
    public boolean isValid(Form value, ConstraintValidatorContext context) {
      return value.forum.members.isEmpty() || value.forum.id != null;
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @Constraint(validatedBy = DatedCheck.class)
  @interface Dated {

    String message() default "is not allowed";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
  }

  public static class DatedCheck implements ConstraintValidator<Dated, Event> {
    @Override
    public boolean isValid(Event value, ConstraintValidatorContext context) {
      return value.begins != null;
    }
  }

  @Retention(RetentionPolicy.RUNTIME)
  @Constraint(validatedBy = NeverCheck.class)
  @interface Never {

    String message() default "is not allowed";

    Class<?>[] groups() default {};

    Class<? extends Payload>[] payload() default {};
  }

  public static class NeverCheck implements ConstraintValidator<Never, Riddle> {
    @Override
    public boolean isValid(Riddle value, ConstraintValidatorContext context) {
      return value.answer == 42;
    }
  }

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Forum")
  static class Forum extends Base {
    @OneToMany(mappedBy = "forum")
    Set<Member> members;

    @OneToMany(mappedBy = "forum", cascade = CascadeType.ALL, orphanRemoval = true)
    Set<Post> posts = new HashSet<>();
  }

  @Entity(name = "Member")
  static class Member extends Base {
    @ManyToOne(optional = false)
    Forum forum;

    @Override
    public boolean equals(Object other) {
      return other instanceof Member member && id.equals(member.id);
    }

    @Override
    public int hashCode() {
      return id.hashCode();
    }
  }

  @Entity(name = "Post")
  static class Post extends Base {
    @ManyToOne(optional = false)
    Forum forum;

    String title;
    String text;

    @Override
    public boolean equals(Object other) {
      return other instanceof Post post && title.equals(post.title);
    }

    @Override
    public int hashCode() {
      return title.hashCode();
    }
  }

  @Entity(name = "Tag")
  static class Tag extends Base {
    @ManyToOne Event event;
    @ManyToOne Forum forum;
    int posts;

    @PrePersist
    void count() {
      posts = forum.posts.size();
    }
  }

  @Entity(name = "Form")
  @Checked
  static class Form extends Base {
    @ManyToOne(optional = false)
    Forum forum;
  }

  @Entity(name = "Event")
  @Dated
  static class Event extends Base {
    LocalDate begins;
  }

  @Entity(name = "Riddle")
  @Never
  static class Riddle extends Base {
    int answer;
  }

  @Entity(name = "Clue")
  static class Clue extends Base {
    @ManyToOne(optional = false)
    Riddle riddle;
  }

  @Test
  void aMemberWhoseHashCodeNeedsItsIdJoinsItsSetOnceItHasThat() {
    Member member = new Member();
    member.forum = new Forum();
    member.forum.members = new HashSet<>();

    unit.persister().persist(member);

    assertThat(member.forum.members).containsExactly(member);
  }

  @Test
  void justTheOptionalAttributesThatAHashCodeReadsAreFilled() {
    Post post = unit.persister().create(Post.class);

    assertThat(post.forum.posts).containsExactly(post);
    assertThat(post.text).isNull();
  }

  @Test
  void theOptionalLinkThatACallbackReadsIsMadeAndTheValuesRunOnce() {
    List<Tag> seen = new ArrayList<>();

    unit.inTransaction(() -> seen.add(unit.persister().create(Tag.class, seen::add)));

    assertThat(seen).hasSize(2).containsOnly(seen.get(0));
    assertThat(List.of("Tag", "Forum", "Event")).extracting(unit::count).containsExactly(1, 1, 0);
  }

  @Test
  void aValidatorGetsTheEmptyCollectionOrTheOptionalValueThatItAsksFor() {
    assertThat(unit.persister().create(Form.class).forum.members).isEmpty();
    assertThat(unit.persister().create(Event.class).begins).isNotNull();
  }

  @Test
  void aRuleThatNothingMeetsIsARefusalUnlessTheCallerHadAHandInIt() {
    assertThat(unit.refused(() -> unit.persister().create(Clue.class)))
        .hasMessageContainingAll(
            "Riddle, at Clue.riddle", "@Never", "withRecipe(Riddle.class, n -> ...)");
    assertThatThrownBy(() -> unit.persister().create(Riddle.class, riddle -> riddle.answer = 1))
        .isInstanceOf(ConstraintViolationException.class);
  }
}
