package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.UNLINK;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Unit;

/** Unidirectional associations, and one-to-ones in each of their forms. */
class OneWayTest {
  @RegisterExtension static final Unit unit = new Unit(OneWayTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Basket")
  static class Basket extends Base {
    @Version int version;

    @OneToMany
    @JoinColumn(name = "basket_id")
    List<Apple> apples = new ArrayList<>();

    @OneToMany
    @JoinColumn(name = "basket_id", nullable = false)
    @OrderColumn(name = "place")
    List<Handle> handles = new ArrayList<>();

    @OneToMany
    @JoinTable(name = "Basket_Pear")
    List<Pear> pears = new ArrayList<>();

    @OneToOne
    @JoinTable(name = "Basket_Lid")
    Lid lid;
  }

  @Entity(name = "Apple")
  static class Apple extends Base {
    @Version int version;
  }

  @Entity(name = "Handle")
  static class Handle {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    String name;
  }

  @Entity(name = "Pear")
  static class Pear extends Base {
    @ManyToOne
    @JoinColumn(name = "variety", referencedColumnName = "code")
    Variety variety;
  }

  @Entity(name = "Variety")
  static class Variety extends Base {
    @Column(unique = true, nullable = false, length = 10)
    String code;

    @OneToMany(mappedBy = "variety")
    List<Pear> pears = new ArrayList<>();
  }

  @Entity(name = "Lid")
  static class Lid extends Base {
    @OneToOne(mappedBy = "lid")
    Basket basket;

    @OneToOne(mappedBy = "lid")
    Knob knob;
  }

  @Entity(name = "Knob")
  static class Knob extends Base {
    @OneToOne
    @JoinColumn(unique = true)
    Lid lid;
  }

  private static Basket basket() {
    Basket basket = new Basket();
    basket.apples.addAll(List.of(new Apple(), new Apple()));
    basket.pears.add(new Pear());
    basket.lid = new Lid();
    return basket;
  }

  @Test
  void eachKindIsSaved() {
    Basket basket = basket();
    basket.handles.add(new Handle());
    unit.persister().persist(basket);
    assertThat(unit.rows("SELECT basket_id FROM Apple UNION ALL SELECT basket_id FROM Handle"))
        .containsExactly("" + basket.id, "" + basket.id, "" + basket.id);
    assertThat(unit.count("Basket_Pear")).isEqualTo(1);
    assertThat(basket.lid.basket).isSameAs(basket);
  }

  @Test
  void aMemberWithARequiredJoinColumnIsAddedToAnExistingHolder() {
    Basket basket = unit.managed(unit.given(new Basket()));
    basket.handles.add(new Handle());
    unit.persister().persist(basket);
    assertThat(unit.rows("SELECT basket_id FROM Handle")).containsExactly("" + basket.id);
    unit.persister().remove(basket.handles.get(0));
    assertThat(basket.handles).isEmpty();
  }

  @Test
  void suchMembersKeepTheirOrderAndCannotMove() {
    Basket basket = new Basket();
    basket.handles.addAll(List.of(new Handle(), new Handle()));
    unit.persister().persist(basket);
    assertThat(unit.rows("SELECT id FROM Handle WHERE place = 1"))
        .containsExactly("" + basket.handles.get(1).id);
    Basket other = new Basket();
    other.handles.add(basket.handles.get(0));
    assertThat(unit.refused(() -> unit.persister().persist(other)))
        .hasMessageContaining("Basket.handles cannot be updated");
  }

  @Test
  void suchAMemberCannotBeSavedAloneButCanBeCreated() {
    assertThat(unit.refused(() -> unit.persister().persist(new Handle())))
        .hasMessageContaining("the join column of Basket.handles is required");
    unit.persister().create(Handle.class);
    assertThat(unit.count("Basket")).isEqualTo(1);
  }

  @Test
  void aNewHolderMayNotTakeAnotherHoldersMember() {
    Basket thief = new Basket();
    thief.apples.add(unit.given(basket()).apples.get(0));
    assertThat(unit.refused(() -> unit.persister().persist(thief)))
        .hasMessageContaining("names another owner");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theMembersOutliveTheirHolder(boolean managed) {
    Basket basket = unit.given(basket());
    List<String> versions = unit.rows("SELECT version + 1 FROM Apple");
    assertThat(
            unit.persister()
                .remove(managed ? unit.managed(basket) : basket)
                .count(UNLINK, Apple.class))
        .isEqualTo(2);
    assertThat(unit.rows("SELECT version FROM Apple WHERE basket_id IS NULL")).isEqualTo(versions);
    assertThat(unit.count("Pear")).isEqualTo(1);
    assertThat(unit.count("Lid")).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theHolderOutlivesItsMembers(boolean managed) {
    Basket basket = unit.given(basket());
    if (managed) {
      unit.managed(basket);
    }
    assertThat(
            unit.persister()
                .removeAll(List.of(basket.apples.get(0), basket.pears.get(0), basket.lid))
                .count(UNLINK, Basket.class))
        .isEqualTo(1);
    assertThat(unit.rows("SELECT $version FROM Basket")).containsExactly("2");
    assertThat(unit.count("Basket_Lid")).isEqualTo(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRequiredJoinColumnBlocksRemoveAndGoesWithPurge(boolean managed) {
    Basket basket = new Basket();
    basket.handles.add(new Handle());
    unit.given(basket);
    Basket argument = managed ? unit.managed(basket) : basket;
    assertThat(unit.refused(() -> unit.persister().remove(argument)))
        .hasMessageContaining("Basket.handles is required");
    unit.persister().purge(argument);
    assertThat(unit.count("Handle")).isEqualTo(0);
  }

  @Test
  void aForeignKeyToAColumnThatIsNotTheIdIsFollowed() {
    Variety variety = new Variety();
    variety.code = "bosc";
    variety.pears.addAll(List.of(new Pear(), new Pear()));
    unit.given(variety);
    Variety managed = unit.managed(variety);
    unit.persister().remove(variety.pears.get(0));
    assertThat(managed.pears).hasSize(1);
    unit.em().clear();
    unit.persister().remove(variety);
    assertThat(unit.rows("SELECT variety FROM Pear")).containsExactly("null");
  }

  @Test
  void aNewPartnerOnTheInverseSideDisplacesTheOldOne() {
    Lid lid = new Lid();
    lid.knob = new Knob();
    Lid managed = unit.managed(unit.given(lid));
    set(managed, "knob", new Knob());
    unit.persister().persist(managed);
    assertThat(unit.rows("SELECT lid_id FROM Knob ORDER BY id"))
        .containsExactly("null", "" + lid.id);
  }

  @Test
  void aPartnerMovesToANewObjectWhileAnotherTakesItsUniquePlace() {
    Lid lid = new Lid();
    lid.knob = new Knob();
    Knob moved = unit.managed(unit.given(lid).knob);
    Knob successor = new Knob();
    successor.lid = moved.lid;
    set(moved, "lid", new Lid());
    unit.persister().persistAll(List.of(successor, moved));
    assertThat(unit.rows("SELECT lid_id FROM Knob ORDER BY id"))
        .containsExactly("" + moved.lid.id, "" + lid.id);
  }

  @Test
  void aSecondPartnerOnTheOwningSideIsRefused() {
    Lid lid = new Lid();
    lid.knob = new Knob();
    Knob second = new Knob();
    second.lid = unit.given(lid);
    assertThat(unit.refused(() -> unit.persister().persist(second)))
        .hasMessageContaining("already has another partner in Lid.knob");
  }
}
