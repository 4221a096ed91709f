package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.DELETE;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Unit;

class CascadesTest {
  @RegisterExtension static final Unit unit = new Unit(CascadesTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Parent")
  static class Parent extends Base {
    @OneToMany(mappedBy = "parent", cascade = CascadeType.ALL)
    List<Child> children = new ArrayList<>();

    @OneToOne(cascade = CascadeType.PERSIST)
    Portrait portrait;
  }

  @Entity(name = "Child")
  static class Child extends Base {
    @ManyToOne Parent parent;

    @OneToMany(mappedBy = "child", cascade = CascadeType.REMOVE)
    List<Toy> toys = new ArrayList<>();
  }

  @Entity(name = "Toy")
  static class Toy extends Base {
    @ManyToOne(optional = false)
    Child child;
  }

  @Entity(name = "Portrait")
  static class Portrait extends Base {}

  @Entity(name = "Customer")
  static class Customer extends Base {
    @OneToMany(mappedBy = "customer", orphanRemoval = true)
    List<Facility> facilities = new ArrayList<>();
  }

  @Entity(name = "Facility")
  static class Facility extends Base {
    @ManyToOne
    @JoinColumn(nullable = false)
    Customer customer;
  }

  @Entity(name = "Album")
  static class Album extends Base {
    @OneToMany(mappedBy = "album")
    List<Track> tracks = new ArrayList<>();
  }

  @Entity(name = "Track")
  static class Track extends Base {
    @ManyToOne(cascade = CascadeType.REMOVE)
    Album album;
  }

  @Entity(name = "Review")
  static class Review extends Base {
    @ManyToOne(optional = false)
    Album album;
  }

  @Entity(name = "Alpha")
  static class Alpha extends Base {
    @OneToOne(cascade = CascadeType.ALL, orphanRemoval = true)
    Beta beta;
  }

  @Entity(name = "Beta")
  static class Beta extends Base {
    @OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
    @JoinColumn(name = "beta_id")
    List<Gamma> gammas = new ArrayList<>();
  }

  @Entity(name = "Gamma")
  static class Gamma extends Base {
    @ManyToOne Alpha alpha;
  }

  private static Parent family() {
    Parent parent = new Parent();
    parent.portrait = new Portrait();
    for (int i = 0; i < 2; i++) {
      parent.children.add(new Child());
      parent.children.get(i).toys.add(new Toy());
    }
    return parent;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void threeLevelsGoByCascade(boolean managed) {
    Parent parent = managed ? unit.persister().persist(family()) : unit.given(family());
    assertThat(unit.persister().remove(parent).count(DELETE, Object.class)).isEqualTo(5);
    assertThat(unit.count("Toy")).isEqualTo(0);
    assertThat(unit.count("Portrait")).isEqualTo(1);
  }

  @Test
  void orphanRemovalAloneCascadesFromAnId() {
    Customer customer = new Customer();
    customer.facilities.addAll(List.of(new Facility(), new Facility()));
    Customer stub = new Customer();
    stub.id = unit.given(customer).id;
    unit.persister().remove(stub);
    assertThat(unit.count("Facility")).isEqualTo(0);
  }

  @Test
  void aMemberOfAListWithOrphanRemovalIsDeletedOnce() {
    Customer customer = new Customer();
    customer.facilities.addAll(List.of(new Facility(), new Facility()));
    unit.persister().persist(customer);
    assertThat(unit.jdbc().record(() -> unit.persister().remove(customer.facilities.get(0))))
        .filteredOn(sql -> sql.startsWith("DELETE"))
        .hasSize(1);
    assertThat(customer.facilities).hasSize(1);
  }

  @Test
  void whatACascadePersistStillLeadsToStaysDeleted() {
    Parent parent = unit.managed(unit.given(family()));
    unit.inTransaction(
        () -> {
          unit.persister().removeAll(List.of(parent.children.get(0), parent.portrait));
          set(parent, "name", "edited");
        });
    unit.inTransaction(() -> set(parent, "name", "edited again"));
    assertThat(unit.count("Child")).isEqualTo(1);
    assertThat(unit.count("Portrait")).isEqualTo(0);
  }

  @Test
  void aCascadeUpToAParentNullsItsOtherChildrenOrIsBlocked() {
    Review review = new Review();
    review.album = new Album();
    review.album.tracks.addAll(List.of(new Track(), new Track()));
    Track first = unit.given(review).album.tracks.get(0);
    assertThat(unit.refused(() -> unit.persister().remove(first)))
        .hasMessageContaining("Review.album");
    unit.persister().remove(review);
    unit.persister().remove(first);
    assertThat(unit.count("Album")).isEqualTo(0);
    assertThat(unit.rows("SELECT album_id FROM Track")).containsExactly("null");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void ownedRowsThatReferBackToTheRootAllGo(boolean managed) {
    Alpha alpha = new Alpha();
    alpha.beta = new Beta();
    alpha.beta.gammas.addAll(List.of(new Gamma(), new Gamma()));
    alpha.beta.gammas.forEach(gamma -> gamma.alpha = alpha);
    unit.given(alpha);
    assertThat(
            unit.persister()
                .remove(managed ? unit.managed(alpha) : alpha)
                .count(DELETE, Object.class))
        .isEqualTo(4);
    assertThat(unit.database().dump().values()).allMatch(List::isEmpty);
  }

  @ParameterizedTest
  @ValueSource(strings = {"listed", "persisted by hand", "persisted by TestGraph"})
  void aChildIsAddedAndItsParentRemovedInOneTransaction(String how) {
    Parent parent = unit.managed(unit.given(family()));
    unit.inTransaction(
        () -> {
          Child child = new Child();
          child.parent = parent;
          parent.children.add(child);
          if (how.equals("persisted by hand")) {
            unit.em().persist(child);
          } else if (how.equals("persisted by TestGraph")) {
            unit.persister().persist(child);
          }
          unit.persister().remove(parent);
        });
    assertThat(unit.count("Parent")).isEqualTo(0);
    assertThat(unit.count("Child")).isEqualTo(0);
  }

  @Test
  void aMemberThatMovedAwayBeforeTheFlushIsNotTakenAlong() {
    Parent old = unit.managed(unit.given(family()));
    Parent other = unit.managed(unit.given(new Parent()));
    set(old.children.get(0), "parent", other);
    assertThat(other.children).isEmpty();
    other.children.add(old.children.get(0));
    unit.persister().remove(old);
    assertThat(unit.rows("SELECT parent_id FROM Child")).containsExactly("" + other.id);
  }
}
