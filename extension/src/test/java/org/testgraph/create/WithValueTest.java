package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.PrePersist;
import jakarta.persistence.Version;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** {@code withValue} and {@code createFrom}, on entities that have no setters. */
class WithValueTest {
  private static final LocalDateTime PAST = LocalDateTime.of(2001, 2, 3, 4, 5);
  private static Long auditor;

  @RegisterExtension static Unit unit = new Unit(WithValueTest.class);

  @MappedSuperclass
  abstract static class Stamped {
    @Id @GeneratedValue Long id;
    @Version Integer version;

    @Column(updatable = false)
    LocalDateTime made;

    @PrePersist
    void stamp() {
      made = LocalDateTime.of(2020, 1, 1, 0, 0);
    }
  }

  @Embeddable
  static class Address {
    String town = "York";
    String street;
  }

  @Entity(name = "Client")
  static class Member extends Stamped {
    @Column(unique = true, nullable = false)
    String login;

    String nick = "none";
    long points;
    @Embedded Address address;
    @ManyToOne Member sponsor;
    @ElementCollection Set<String> tags = new HashSet<>();
  }

  @Entity(name = "Loan")
  static class Loan extends Stamped {
    @ManyToOne(optional = false)
    Member borrower;

    @ManyToOne Member clerk;
    @ManyToMany List<Member> witnesses = new ArrayList<>();

    // On PostgreSQL, EclipseLink would generate a text column for this read-only attribute.
    @Column(insertable = false, updatable = false, columnDefinition = "TIMESTAMP")
    LocalDateTime due;

    @PrePersist
    void audit() {
      clerk = auditor == null ? clerk : unit.em().find(Member.class, auditor);
    }
  }

  @AfterEach
  void noAuditor() {
    auditor = null;
  }

  private static EntityPersister with(Class<?> type, String attribute, IntFunction<?> value) {
    return unit.persister().withValue(type, attribute, value);
  }

  @Test
  void valuesAddUpAndReachEveryAncestor() {
    with(Member.class, "nick", n -> "first")
        .withValue(Member.class, "nick", n -> "nick" + n)
        .withValue(Member.class, "points", n -> n)
        .withValue(Member.class, "address.street", n -> "High St")
        .withValue(Member.class, "tags", n -> Set.of("a", "b"))
        .createAll(Loan.class, 2);

    assertThat(
            unit.rows(
                "SELECT nick, points, street FROM Client WHERE town IS NOT NULL ORDER BY points"))
        .containsExactly("nick1 1 High St", "nick2 2 High St");
    assertThat(unit.count("Client_tags")).isEqualTo(4);
  }

  @Test
  void itWinsOverARecipeAndLosesToTheCallersOwnValues() {
    EntityPersister persister =
        with(Member.class, "nick", n -> "value")
            .withRecipe(
                Member.class,
                n -> {
                  Member member = new Member();
                  member.nick = "recipe";
                  member.points = 7;
                  return member;
                });
    Member named = new Member();
    named.nick = "draft";
    Member plain = new Member();

    assertThat(persister.create(Member.class))
        .matches(member -> member.nick.equals("value") && member.points == 7);
    assertThat(persister.create(Member.class, member -> member.nick = null).nick).isNull();
    assertThat(persister.createFrom(named)).isSameAs(named);
    persister.createFrom(plain);

    assertThat(unit.rows("SELECT nick FROM Client"))
        .containsExactlyInAnyOrder("value", "null", "draft", "value");
  }

  @Test
  void anEmbeddablesRecipeGivesTheRest() {
    with(Member.class, "address.street", n -> "value")
        .withRecipe(
            Address.class,
            n -> {
              Address address = new Address();
              address.town = "Bath";
              address.street = "recipe";
              return address;
            })
        .create(Member.class);

    assertThat(unit.rows("SELECT town, street FROM Client")).containsExactly("Bath value");
  }

  @Test
  void anAssociationTakesASavedEntityOrANewOneThatIsCompleted() {
    Member saved = unit.detached(unit.persister().create(Member.class));

    Loan loan =
        with(Loan.class, "borrower", n -> saved)
            .withValue(Loan.class, "witnesses", n -> List.of(saved, new Member()))
            .withValue(Member.class, "sponsor", n -> new Member())
            .create(Loan.class);

    assertThat(loan.borrower.id).isEqualTo(saved.id);
    assertThat(loan.witnesses).hasSize(2);
    assertThat(unit.count("Client")).isEqualTo(3);
    assertThat(unit.count("Client WHERE sponsor_id IS NOT NULL")).isOne();
  }

  @Test
  void aValueIsStoredAlthoughACallbackReplacesItOrTheMappingLeavesItOut() {
    auditor = unit.persister().create(Member.class).id;
    Member clerk = unit.persister().create(Member.class);

    Loan loan =
        with(Stamped.class, "made", n -> PAST)
            .withValue(Loan.class, "due", n -> PAST.plusDays(1))
            .withValue(Loan.class, "clerk", n -> clerk)
            .create(Loan.class);

    assertThat(List.of(loan.made, loan.borrower.made, loan.due))
        .containsExactly(PAST, PAST, PAST.plusDays(1));
    assertThat(loan.clerk).isSameAs(clerk);
    assertThat(unit.rows("SELECT clerk_id, $version FROM Loan WHERE made < due"))
        .containsExactly(clerk.id + " 1");
  }

  @Test
  void numbersWhoseUniqueValuesAreTakenArePassedOver() {
    with(Member.class, "login", n -> "u" + n).createAll(Member.class, 2);
    with(Member.class, "login", n -> "u" + n).create(Loan.class);

    assertThat(unit.rows("SELECT login FROM Client ORDER BY login"))
        .containsExactly("u1", "u2", "u3");
  }

  @Test
  void aFixtureTakesOutWhatItMadeSo() {
    try (Fixture fixture =
        unit.persister()
            .fixture()
            .withValue(Loan.class, "clerk", n -> new Member())
            .sharing(Member.class)) {
      fixture.createFrom(new Loan());
      assertThat(unit.rows("SELECT 1 FROM Loan WHERE clerk_id = borrower_id")).hasSize(1);
    }

    assertThat(unit.count("Client")).isZero();
  }

  @Test
  void mistakesAreNamedAndChangeNothing() {
    Member saved = unit.persister().create(Member.class);
    Member draft = new Member();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> with(Member.class, "nik", n -> ""))
        .withMessageContainingAll("'nik'", "address.town", "nick");
    assertThatIllegalArgumentException().isThrownBy(() -> with(Member.class, "id", n -> 1L));
    assertThatIllegalArgumentException().isThrownBy(() -> unit.persister().sharing(String.class));
    assertThat(
            unit.refused(
                () ->
                    with(Member.class, "nick", n -> "set")
                        .withValue(Member.class, "points", n -> "many")
                        .createFrom(draft)))
        .hasMessageContaining("Member.points is a String");
    assertThat(draft.nick).isEqualTo("none");
    assertThat(unit.refused(() -> unit.persister().createFrom(saved)))
        .hasMessageContaining("saved already");
  }
}
