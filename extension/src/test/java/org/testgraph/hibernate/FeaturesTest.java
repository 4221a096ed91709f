package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.Plan.Action.DELETE;
import static org.testgraph.testing.Attributes.get;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.hibernate.Session;
import org.hibernate.annotations.Any;
import org.hibernate.annotations.AnyDiscriminatorValue;
import org.hibernate.annotations.AnyKeyJavaClass;
import org.hibernate.annotations.ColumnDefault;
import org.hibernate.annotations.CreationTimestamp;
import org.hibernate.annotations.DynamicUpdate;
import org.hibernate.annotations.Formula;
import org.hibernate.annotations.Generated;
import org.hibernate.annotations.Immutable;
import org.hibernate.annotations.NaturalId;
import org.hibernate.annotations.NaturalIdCache;
import org.hibernate.annotations.NotFound;
import org.hibernate.annotations.NotFoundAction;
import org.hibernate.annotations.OnDelete;
import org.hibernate.annotations.OnDeleteAction;
import org.hibernate.annotations.OptimisticLockType;
import org.hibernate.annotations.OptimisticLocking;
import org.hibernate.annotations.SoftDelete;
import org.hibernate.annotations.UpdateTimestamp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.RemoveAction;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.Unit;

/** Hibernate's own annotations, but for those that hide or flag rows. */
class FeaturesTest {
  @RegisterExtension static final Unit unit = new Unit(FeaturesTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity
  static class Owner extends Base {
    @OneToMany(mappedBy = "owner")
    @OnDelete(action = OnDeleteAction.CASCADE)
    List<Listed> listed = new ArrayList<>();
  }

  @Entity
  static class Listed extends Base {
    @ManyToOne Owner owner;
  }

  @Entity
  static class Cascaded extends Base {
    @ManyToOne(optional = false)
    @OnDelete(action = OnDeleteAction.CASCADE)
    Owner owner;
  }

  @Entity
  static class Nulled extends Base {
    @ManyToOne
    @OnDelete(action = OnDeleteAction.SET_NULL)
    Owner owner;
  }

  @Entity
  @NaturalIdCache
  static class Coded extends Base {
    @NaturalId String code;
    @ManyToOne Owner owner;
  }

  @Entity
  @Immutable
  static class Fixed extends Base {
    @ManyToOne Owner owner;
  }

  @Entity
  static class Loose extends Base {
    @ManyToOne
    @NotFound(action = NotFoundAction.IGNORE)
    Owner owner;
  }

  @Entity
  @DynamicUpdate
  static class Derived extends Base {
    @ManyToOne Owner owner;

    @Formula("upper(name)")
    String loud;

    @CreationTimestamp
    @Column(nullable = false)
    Instant made;

    @UpdateTimestamp Instant changed;

    @Generated
    @ColumnDefault("7")
    Integer seven;
  }

  @Entity
  static class Target extends Base {}

  @Entity
  static class Essay extends Base {
    @Lob String text;

    @ManyToOne(optional = false)
    Tag tag;
  }

  @Entity
  static class Pointer extends Base {
    @Any
    @AnyKeyJavaClass(Long.class)
    @AnyDiscriminatorValue(discriminator = "T", entity = Target.class)
    @Column(name = "kind")
    @JoinColumn(name = "thing_id")
    Object thing;
  }

  @Entity
  static class Tag extends Base {}

  @Entity
  static class Tagged extends Base {
    @ManyToMany @SoftDelete Set<Tag> tags = new HashSet<>();
  }

  @Entity
  @DynamicUpdate
  @OptimisticLocking(type = OptimisticLockType.ALL)
  static class Ring extends Base {
    @ManyToOne Ring next;
  }

  @Embeddable
  public record Place(String street, @ManyToOne Owner landlord) {}

  @Entity
  static class Shop {
    @Id @GeneratedValue UUID id;
    @Embedded Place place;
  }

  private static <T> T of(Class<T> type, Owner owner) {
    return unit.persister().create(type, made -> set(made, "owner", owner));
  }

  private static Owner owner() {
    return unit.persister().create(Owner.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onDeleteIsARule(boolean managed) {
    Owner owner = owner();
    Stream.of(Listed.class, Cascaded.class, Nulled.class).forEach(type -> of(type, owner));
    if (!managed) {
      unit.em().clear();
    }
    assertThat(unit.persister().remove(owner).count(DELETE, Object.class)).isEqualTo(3);
    assertThat(unit.rows("SELECT owner_id FROM Nulled")).containsExactly("null");
    assertThat(unit.count("Listed") + unit.count("Cascaded")).isZero();
  }

  @Test
  void aRuleOfOursOverridesOnDelete() {
    Owner owner = owner();
    of(Listed.class, owner);
    unit.em().clear();
    unit.persister().onRemove(Listed.class, "owner", RemoveAction.SET_NULL).remove(owner);
    assertThat(unit.rows("SELECT owner_id FROM Listed")).containsExactly("null");
  }

  @Test
  void aNaturalIdIsForgottenWithItsRow() {
    Coded natural = unit.persister().create(Coded.class, made -> set(made, "code", "n"));
    unit.em().clear();
    assertThat(byCode()).isNotNull();
    unit.persister().remove(natural);
    assertThat(byCode()).isNull();
  }

  private static Coded byCode() {
    try (Session other = unit.factory().createEntityManager().unwrap(Session.class)) {
      return other.bySimpleNaturalId(Coded.class).load("n");
    }
  }

  @Test
  void anImmutableRowIsInsertedAndDeletedButNeverUpdated() {
    Owner owner = owner();
    Fixed copy = unit.detached(of(Fixed.class, owner));
    set(copy, "name", "new");
    unit.persister().merge(copy);
    assertThat(unit.rows("SELECT name FROM Fixed")).containsExactly("null");
    assertThat(unit.blocked(owner, false)).hasSize(1);
    unit.persister().purge(owner);
    assertThat(unit.count("Fixed")).isZero();
  }

  @Test
  void aLinkWithNoConstraintIsNulledAndADanglingOneIsLeft() {
    Owner owner = owner();
    of(Loose.class, owner);
    unit.sql("INSERT INTO Loose (id, owner_id) VALUES (-1, -5)");
    unit.em().clear();
    unit.persister().remove(owner);
    assertThat(unit.rows("SELECT owner_id FROM Loose")).containsExactlyInAnyOrder("null", "-5");
  }

  @Test
  void generatedValuesAreHibernatesToWrite() {
    unit.skipJudging(); // a formula stays as it was read, in plain Hibernate too
    Owner owner = owner();
    Derived derived = of(Derived.class, owner);
    assertThat(get(derived, "seven")).isEqualTo(7);
    unit.sql("UPDATE Derived SET changed = '2001-01-01 00:00:00', name = 'x'");
    unit.em().clear();
    assertThat(unit.jdbc().record(() -> unit.persister().remove(owner)))
        .filteredOn(sql -> sql.startsWith("UPDATE Derived set"))
        .singleElement()
        .asString()
        .doesNotContain("name");
    assertThat(unit.count("Derived WHERE owner_id IS NULL AND changed > '2002-01-01 00:00:00'"))
        .isEqualTo(1);
    Derived copy = unit.detached(derived);
    set(copy, "loud", "not a column");
    assertThat(get(unit.persister().merge(copy), "loud")).isEqualTo("X");
  }

  @Test
  void anyIsRefusedForItsHolderAndItsTargets() {
    assertThat(unit.refused(() -> unit.persister().persist(new Pointer())))
        .hasMessageContaining("Pointer.thing is mapped with @Any");
    Target target = unit.persister().create(Target.class);
    assertThat(unit.refused(() -> unit.persister().remove(target)))
        .hasMessageContaining("Pointer.thing is mapped with @Any");
  }

  @Test
  void flaggedJoinRowsAreWrittenByHibernateAndTheirTargetsAreNotRemoved() {
    Tag tag = unit.persister().create(Tag.class);
    Tagged copy =
        unit.detached(
            unit.persister()
                .create(Tagged.class, made -> set(made, "tags", new HashSet<>(Set.of(tag)))),
            "tags");
    ((Set<?>) get(copy, "tags")).clear();
    unit.persister().merge(copy);
    assertThat(unit.count("Tagged_Tag WHERE deleted")).isEqualTo(1);
    unit.persister().remove(unit.persister().create(Tag.class));
    assertThat(unit.refused(() -> unit.persister().remove(tag)))
        .hasMessageContaining("Tagged.tags is mapped with @SoftDelete on its join rows");
  }

  @Test
  void aCycleThatIsLockedByItsColumnsIsRemoved() {
    Ring one = new Ring();
    Ring other = new Ring();
    set(one, "next", other);
    set(other, "next", one);
    unit.given(one);
    unit.persister().purgeAll(Ring.class);
    assertThat(unit.count("Ring")).isZero();
  }

  @Test
  void aLargeObjectIsLoadedWithNoTransactionOfTheCallersAndARefusalStillWritesNothing() {
    Essay copy =
        unit.detached(unit.persister().create(Essay.class, made -> set(made, "text", "long")));
    unit.em().clear();
    unit.evictAll();
    Essay managed = unit.persister().reload(copy);
    set(managed, "name", "unflushed");
    assertThatThrownBy(() -> unit.persister().remove(get(managed, "tag")))
        .isInstanceOf(RemoveBlockedException.class);
    assertThat(unit.em().contains(managed)).isTrue();
    assertThat(unit.rows("SELECT name FROM Essay")).containsExactly("null");
    unit.em().clear();
    set(copy, "text", "longer");
    assertThat(get(unit.persister().merge(copy), "text")).isEqualTo("longer");
  }

  @Test
  void aRecordIsReplaced() {
    Shop shop = new Shop();
    set(shop, "place", new Place("High", new Owner()));
    Shop copy = unit.detached(unit.persister().persist(shop));
    set(copy, "place", new Place("Low", ((Place) get(copy, "place")).landlord()));
    unit.persister().merge(copy);
    unit.persister().remove(((Place) get(shop, "place")).landlord());
    assertThat(get(shop, "place")).isEqualTo(new Place("Low", null));
    assertThat(unit.rows("SELECT street, landlord_id FROM Shop")).containsExactly("Low null");
    unit.em().clear();
    unit.persister().remove(copy);
    assertThat(unit.count("Shop")).isZero();
  }
}
