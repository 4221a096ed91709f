package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.Plan.Action.DELETE;
import static org.testgraph.testing.Attributes.get;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.hibernate.Hibernate;
import org.hibernate.Session;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Plan;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/**
 * Under the weaving profile, the references to an entity with no subclass are enhanced instances.
 */
class ProxiesTest {
  @RegisterExtension static final Unit unit = new Unit(ProxiesTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id long id;
    String name;
  }

  @Entity
  @Inheritance(strategy = InheritanceType.JOINED)
  static class Animal extends Base {
    @ManyToOne(fetch = FetchType.LAZY)
    Keeper keeper;
  }

  @Entity
  static class Lion extends Animal {
    @OneToMany(mappedBy = "lion", cascade = CascadeType.REMOVE)
    List<Cub> cubs = new ArrayList<>();
  }

  @Entity
  static class Cub extends Base {
    @ManyToOne(fetch = FetchType.LAZY, optional = false)
    Lion lion;
  }

  @Entity
  static class Keeper extends Base {
    @Version int version;

    @OneToMany(mappedBy = "keeper")
    List<Animal> animals = new ArrayList<>();

    @OneToOne(fetch = FetchType.LAZY, cascade = CascadeType.ALL, orphanRemoval = true)
    Badge badge;

    @OneToOne(mappedBy = "keeper")
    Desk desk;
  }

  @Entity
  static class Badge extends Base {}

  @Entity
  static class Desk extends Base {
    @OneToOne(fetch = FetchType.LAZY)
    Keeper keeper;
  }

  @Entity
  static class Photo extends Base {
    @ManyToOne(fetch = FetchType.LAZY)
    Animal animal;
  }

  enum Form {
    UNLOADED,
    LOADED,
    DETACHED_UNLOADED,
    DETACHED_LOADED
  }

  @BeforeEach
  void rows() {
    unit.sql(
        "INSERT INTO Badge (id, name) VALUES (1, 'b')",
        "INSERT INTO Keeper (id, name, version, badge_id) VALUES (1, 'k', 0, 1)",
        "INSERT INTO Animal (id, name, keeper_id) VALUES (1, 'leo', 1)",
        "INSERT INTO Lion (id) VALUES (1)",
        "INSERT INTO Cub (id, lion_id) VALUES (1, 1)",
        "INSERT INTO Photo (id, animal_id) VALUES (1, 1)");
  }

  private static <T> T reference(Class<T> type, long id, Form form) {
    boolean attached = form == Form.UNLOADED || form == Form.LOADED;
    EntityManager em = attached ? unit.em() : unit.factory().createEntityManager();
    T reference = em.getReference(type, id);
    assertThat(Hibernate.isInitialized(reference)).isFalse();
    if (form == Form.LOADED || form == Form.DETACHED_LOADED) {
      Hibernate.initialize(reference);
    }
    if (!attached) {
      em.close();
    }
    return reference;
  }

  private static <T extends Base> T withId(T entity, long id) {
    set(entity, "id", id);
    return entity;
  }

  @ParameterizedTest
  @EnumSource
  void aSubclassIsRemovedBehindItsRootsProxy(Form form) {
    Animal lion = reference(Animal.class, 1, form);
    boolean loaded = Hibernate.isInitialized(lion);
    assertThat(unit.persister().preview().remove(lion).count(DELETE, Lion.class)).isEqualTo(1);
    assertThat(unit.persister().remove(lion).count(DELETE, Cub.class)).isEqualTo(1);
    assertThat(unit.count("Animal")).isZero();
    assertThat(unit.rows("SELECT animal_id FROM Photo")).containsExactly("null");
    assertThat(Hibernate.isInitialized(lion)).isEqualTo(loaded);
    assertThat(unit.em().find(Animal.class, 1L)).isNull();
  }

  @ParameterizedTest
  @EnumSource
  void aNewObjectRefersToOne(Form form) {
    Animal cat = withId(new Animal(), 2);
    Badge badge = reference(Badge.class, 1, form);
    Photo photo = withId(new Photo(), 2);
    set(photo, "animal", reference(Animal.class, 1, form));
    set(cat, "keeper", reference(Keeper.class, 1, form));
    unit.persister().persistAll(List.of(cat, photo));
    assertThat(
            unit.rows(
                "SELECT a.keeper_id, p.animal_id FROM Animal a, Photo p WHERE a.id = 2 AND p.id ="
                    + " 2"))
        .containsExactly("1 1");
    assertThat(unit.persister().reload(badge))
        .isSameAs(Hibernate.unproxy(unit.em().find(Badge.class, 1L)));
  }

  @Test
  void anUnloadedOneIsNotLoadedToBeWalked() {
    Photo photo = withId(new Photo(), 2);
    Animal lion = reference(Animal.class, 1, Form.UNLOADED);
    Animal cat = withId(new Animal(), 2);
    Keeper keeper = reference(Keeper.class, 1, Form.UNLOADED);
    set(photo, "animal", lion);
    set(cat, "keeper", keeper);
    unit.persister().persistAll(List.of(photo, cat, keeper));
    assertThat(List.of(lion, keeper)).noneMatch(Hibernate::isInitialized);
    assertThat((List<?>) get(keeper, "animals")).hasSize(2);
  }

  @ParameterizedTest
  @EnumSource
  void theInverseSideOfAOneToOneIsSetBehindIt(Form form) {
    Desk desk = withId(new Desk(), 1);
    set(desk, "keeper", reference(Keeper.class, 1, form));
    unit.persister().persist(desk);
    assertThat(get(unit.em().find(Keeper.class, 1L), "desk")).isSameAs(desk);
    assertThat(unit.rows("SELECT keeper_id FROM Desk")).containsExactly("1");
  }

  @Test
  void aReferrerLetsGoOfAnUnloadedOne() {
    Photo photo = unit.em().find(Photo.class, 1L);
    unit.persister().remove(withId(new Lion(), 1));
    assertThat(get(photo, "animal")).isNull();
  }

  @ParameterizedTest
  @EnumSource
  void mergingOneChangesNothing(Form form) {
    Map<String, List<String>> before = unit.database().dump();
    assertThat(unit.persister().merge(reference(Animal.class, 1, form))).isInstanceOf(Lion.class);
    unit.em().clear();
    assertThat(get(unit.persister().merge(reference(Keeper.class, 1, form)), "name"))
        .isEqualTo("k");
    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @ParameterizedTest
  @EnumSource
  void anOwnedOneIsNoOrphanInAMerge(Form form) {
    Keeper copy = unit.detached(withId(new Keeper(), 1));
    set(copy, "name", "new");
    set(copy, "badge", reference(Badge.class, 1, form));
    unit.persister().merge(copy);
    assertThat(unit.rows("SELECT k.name, b.name FROM Keeper k JOIN Badge b ON b.id = k.badge_id"))
        .containsExactly("new b");
  }

  @Test
  void anUnloadedOrphanGoes() {
    Keeper managed = unit.em().find(Keeper.class, 1L);
    Keeper copy = unit.detached(withId(new Keeper(), 1));
    set(copy, "badge", withId(new Badge(), 2));
    assertThat(unit.persister().merge(copy)).isSameAs(Hibernate.unproxy(managed));
    assertThat(unit.rows("SELECT id FROM Badge")).containsExactly("2");
  }

  @Test
  void anOwnerLetsGoOfAnUnloadedOneThatIsRemoved() {
    unit.persister().remove(get(unit.em().find(Keeper.class, 1L), "badge"));
    assertThat(unit.rows("SELECT badge_id, version FROM Keeper")).containsExactly("null 1");
    assertThat(unit.count("Badge")).isZero();
  }

  @Test
  void aDetachedOneWithNoRowIsNeverInserted() {
    Photo photo = withId(new Photo(), 2);
    set(photo, "animal", reference(Animal.class, 9, Form.DETACHED_UNLOADED));
    assertThat(unit.refused(() -> unit.persister().persist(photo)))
        .hasMessageContaining("no such row");
    assertThat(
            unit.refused(
                () -> unit.persister().merge(reference(Badge.class, 9, Form.DETACHED_UNLOADED))))
        .hasMessageContaining("no such row");
  }

  @Test
  void aRowThatHibernateRemovesUnloadedIsDeletedOnce() {
    unit.inTransaction(
        () -> {
          unit.em().remove(reference(Cub.class, 1, Form.UNLOADED));
          unit.persister().remove(withId(new Lion(), 1));
        });
    assertThat(unit.count("Cub")).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void removalsOfUnloadedOnesKeepTheirOrderAndTheirLinksCount(boolean ownFlush) {
    unit.sql(
        "INSERT INTO Badge (id) VALUES (2)",
        "INSERT INTO Keeper (id, version) VALUES (2, 0)",
        "INSERT INTO Desk (id, keeper_id) VALUES (1, 2)");
    unit.inTransaction(
        () -> {
          unit.em().remove(reference(Desk.class, 1, Form.UNLOADED));
          unit.em().remove(unit.em().find(Photo.class, 1L));
          unit.em().remove(reference(Badge.class, 2, Form.UNLOADED));
          Keeper keeper = withId(new Keeper(), 2);
          assertThat(
                  (ownFlush
                          ? unit.persister().remove(keeper)
                          : unit.persister().preview().remove(keeper))
                      .count(Plan.Action.UNLINK, Desk.class))
              .isZero();
        });
    assertThat(
            List.of(
                unit.count("Desk"), unit.count("Photo"), unit.count("Badge"), unit.count("Keeper")))
        .containsExactly(0, 0, 1, ownFlush ? 1 : 2);
  }

  @Test
  void aChangeToAReadOnlyObjectIsRefused() {
    Photo photo = unit.em().find(Photo.class, 1L);
    unit.em().unwrap(Session.class).setReadOnly(photo, true);
    assertThat(unit.refused(() -> unit.persister().remove(withId(new Lion(), 1))))
        .hasMessageContaining("Photo with id 1 is read-only in this session");
  }

  @Test
  void aRefusalLeavesAnEnhancedObjectUnchanged() {
    Keeper keeper = unit.em().find(Keeper.class, 1L);
    assertThat(Provider.current().isWoven(Keeper.class)).isEqualTo(Factories.isWoven());
    Keeper copy = unit.detached(withId(new Keeper(), 1), "animals");
    set(copy, "name", "new");
    set(copy, "badge", reference(Badge.class, 9, Form.DETACHED_UNLOADED));
    unit.refused(() -> unit.persister().merge(copy));
    assertThat(get(keeper, "name")).isEqualTo("k");
  }

  @Test
  void aCopyAtItsFirstVersionCanBeStale() {
    Keeper copy = unit.detached(withId(new Keeper(), 1));
    unit.sql("UPDATE Keeper SET version = 1");
    unit.evictAll();
    assertThatThrownBy(() -> unit.persister().merge(copy))
        .isInstanceOf(OptimisticLockException.class);
  }
}
