package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Cacheable;
import jakarta.persistence.Column;
import jakarta.persistence.ConstraintMode;
import jakarta.persistence.DiscriminatorColumn;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.FetchType;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PostPersist;
import jakarta.persistence.PrePersist;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.NotNull;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** What the application's code, and not one column, demands of a new object. */
class WholeObjectRulesTest {
  @RegisterExtension static final Unit unit = new Unit(WholeObjectRulesTest.class).validated();

  static final List<String> announced = new ArrayList<>();

  enum Breed {
    HOUND
  }

  enum Kind {
    SLED,
    BARGE
  }

  @Entity(name = "Auction")
  static class Auction {
    @Id @GeneratedValue Long id;
    @NotNull LocalDate opens;
    @NotNull LocalDate closes;
    @NotNull Integer floorBid;
    @NotNull Integer most;
    String note;

    @AssertTrue
    boolean isInOrder() {
      return closes.isAfter(opens) && most > floorBid;
    }
  }

  @Entity(name = "Barge")
  static class Barge {
    @Id @GeneratedValue Long id;

    @OneToMany(mappedBy = "barge")
    List<Crate> crates;

    @ElementCollection Set<String> flags;
  }

  @Entity(name = "Crate")
  static class Crate {
    @Id @GeneratedValue Long id;
    @ManyToOne Barge barge;

    @ManyToOne(optional = false)
    Sled sled;

    @PostPersist
    void announce() {
      announced.add("on " + barge.id);
    }
  }

  @Entity(name = "Sled")
  static class Sled {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Bomb")
  static class Bomb {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    Sled sled;

    transient String fuse;

    @PostPersist
    void light() {
      announced.add(fuse.strip());
    }
  }

  @Entity(name = "Label")
  static class Label {
    @Id @GeneratedValue Long id;
    @ManyToOne Sled sled;
    @ManyToOne Barge barge;
    int copies;

    @PrePersist
    void check() {
      if ((sled == null) == (barge == null)) {
        throw new IllegalStateException("just one of the two");
      }
      if (copies < 0) {
        throw new IllegalArgumentException("too few");
      }
    }
  }

  @Entity(name = "Shelf")
  @Cacheable(false)
  static class Shelf {
    @Id @GeneratedValue Long id;

    @OneToMany(mappedBy = "shelf")
    Set<Jar> jars = new HashSet<>();
  }

  @Entity(name = "Jar")
  @Cacheable(false)
  static class Jar {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    Shelf shelf;

    @ManyToOne Barge barge;
    @ManyToOne Sled sled;
    String lid;

    @Override
    public boolean equals(Object other) {
      return this == other;
    }

    @Override
    public int hashCode() {
      return Objects.requireNonNull(sled).getClass().getPackageName().length() + lid.length();
    }
  }

  @Entity(name = "Wallet")
  static class Wallet {
    @Id @GeneratedValue Long id;
    @NotNull String coin;
  }

  @Entity(name = "Charge")
  static class Charge {
    @Id @GeneratedValue Long id;
    @NotNull String coin;

    @ManyToOne(optional = false)
    Wallet wallet;

    @AssertTrue
    boolean isInTheWalletsCoin() {
      return coin.equals(wallet.coin);
    }
  }

  @Entity(name = "Sticker")
  static class Sticker {
    @Id @GeneratedValue Long id;

    @Enumerated(EnumType.STRING)
    @Column(nullable = false)
    Kind kind;

    @Column(name = "thing", nullable = false)
    Long thing;

    @ManyToOne(fetch = FetchType.LAZY)
    @JoinColumn(
        name = "thing",
        insertable = false,
        updatable = false,
        foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
    Barge barge;

    @ManyToOne(fetch = FetchType.LAZY)
    @JoinColumn(
        name = "thing",
        insertable = false,
        updatable = false,
        foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
    Sled sled;
  }

  @Entity(name = "Dog")
  @DiscriminatorColumn(name = "breed")
  static class Dog {
    @Id @GeneratedValue Long id;

    @Enumerated(EnumType.STRING)
    @Column(name = "breed", insertable = false, updatable = false)
    Breed breed;
  }

  @Entity(name = "Hound")
  @DiscriminatorValue("HOUND")
  static class Hound extends Dog {}

  @Entity(name = "Pug")
  @DiscriminatorValue("PUG")
  static class Pug extends Dog {}

  @Test
  void aRuleOverSeveralAttributesIsMetAroundTheCallersValues() {
    unit.persister().createAll(Auction.class, 3);
    Auction late =
        unit.persister()
            .create(
                Auction.class,
                auction -> {
                  auction.opens = LocalDate.of(2040, 1, 1);
                  auction.most = -5;
                });

    assertThat(unit.count("Auction WHERE closes > opens AND most > floorBid AND note IS NULL"))
        .isEqualTo(4);
    assertThat(List.of(late.opens, late.most)).containsExactly(LocalDate.of(2040, 1, 1), -5);
  }

  @Test
  void aRuleMayCompareTheObjectWithAReusedAncestor() {
    Wallet wallet = unit.persister().create(Wallet.class, it -> it.coin = "krona");

    assertThat(unit.persister().reusing(wallet).create(Charge.class).coin).isEqualTo("krona");
  }

  @Test
  void theValuesCanAddToCollectionsThatTheConstructorLeavesNull() {
    Barge barge =
        unit.persister()
            .create(
                Barge.class,
                it -> {
                  it.crates.add(new Crate());
                  it.flags.add("red");
                });

    assertThat(unit.rows("SELECT barge_id FROM Crate")).containsExactly(barge.id.toString());
    assertThat(unit.count("Barge_flags")).isEqualTo(1);
  }

  @Test
  void aCallbackAfterTheInsertGetsTheOptionalLinkThatItNeeds() {
    announced.clear();
    try (Fixture fixture = unit.persister().fixture()) {
      List<Crate> crates = fixture.createAll(Crate.class, 2);

      assertThat(announced)
          .containsExactlyInAnyOrderElementsOf(
              crates.stream().map(crate -> "on " + crate.barge.id).toList());
      assertThat(List.of(unit.count("Crate"), unit.count("Sled"), unit.count("Barge")))
          .containsExactly(2, 2, 2);
      unit.judge();
    }
    assertThat(unit.count("Sled")).isZero();
  }

  @Test
  void aCallbackAfterTheInsertThatNothingMendsLeavesNoRow() {
    assertThatThrownBy(() -> unit.persister().create(Bomb.class))
        .hasMessageContaining("Cannot make a valid Bomb")
        .hasCauseInstanceOf(NullPointerException.class);

    assertThat(unit.count("Sled") + unit.count("Bomb")).isZero();
  }

  @Test
  void aCallbackThatObjectsIsTriedWithOptionalLinksAndElseHasTheLastWord() {
    unit.persister().create(Label.class);
    assertThat(unit.count("Sled") + unit.count("Barge")).isEqualTo(1);

    assertThatThrownBy(
            () ->
                unit.persister()
                    .create(
                        Label.class,
                        label -> {
                          label.sled = new Sled();
                          label.copies = -1;
                        }))
        .isExactlyInstanceOf(IllegalArgumentException.class)
        .hasMessage("too few");
    assertThat(unit.count("Label")).isEqualTo(1);
  }

  @Test
  void aHashCodeGetsJustTheLinksAndValuesThatItReads() {
    unit.skipJudging(); // a provider hashes a jar before it has read all of that
    unit.persister().create(Jar.class);

    assertThat(unit.count("Jar WHERE sled_id IS NOT NULL AND barge_id IS NULL AND lid IS NOT NULL"))
        .isEqualTo(1);
  }

  @Test
  void ofSeveralLinksOnOneColumnJustThatOfTheKindIsMade() {
    unit.skipJudging(); // the other link names no row
    Sticker sticker = unit.persister().create(Sticker.class);
    assertThat(unit.rows("SELECT id FROM Sled")).containsExactly(sticker.thing.toString());
    assertThat(unit.count("Barge")).isZero();

    Sticker other = unit.persister().create(Sticker.class, it -> it.kind = Kind.BARGE);
    assertThat(unit.rows("SELECT id FROM Barge")).containsExactly(other.thing.toString());
  }

  @Test
  void aRowThatCouldNotBeReadAgainIsNeverCommitted() {
    assertThatThrownBy(() -> unit.persister().create(Pug.class))
        .hasMessageContainingAll("Pug.breed", "'PUG'", "No value of yours can help");
    assertThat(unit.count("Dog")).isZero();

    assertThat(unit.persister().create(Dog.class)).isInstanceOf(Hound.class);
    unit.skipJudging(); // as after em.persist, the object lacks what the provider has written
  }
}
