package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Cacheable;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** One uncached entity makes EclipseLink cache those that refer to it in another way. */
class PartlyCachedTest {
  @RegisterExtension static final Unit unit = new Unit(PartlyCachedTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Secret")
  @Cacheable(false)
  static class Secret extends Base {}

  @Entity(name = "Customer")
  static class Customer extends Base {}

  @Entity(name = "Basket")
  static class Basket extends Base {
    @Version int version;
    @ManyToOne Secret secret;
    @ManyToOne Customer customer;

    @OneToMany(mappedBy = "basket", cascade = CascadeType.ALL)
    List<Item> items = new ArrayList<>();

    @ManyToMany List<Customer> watchers = new ArrayList<>();
  }

  @Entity(name = "Item")
  static class Item extends Base {
    @ManyToOne Basket basket;
  }

  private static Basket basket() {
    Basket basket = new Basket();
    basket.secret = new Secret();
    basket.customer = new Customer();
    basket.watchers.add(basket.customer);
    basket.items.addAll(List.of(new Item(), new Item()));
    return unit.given(basket);
  }

  @Test
  void aRemovedTargetIsGoneFromIt() {
    Basket basket = basket();
    unit.persister().removeAll(List.of(basket.customer, basket.secret));
    assertThat(unit.detached(basket.items.get(0)).basket)
        .extracting("customer", "secret", "version")
        .containsExactly(null, null, 2);
  }

  @Test
  void aRemovedMemberIsGoneFromIt() {
    Basket basket = basket();
    unit.persister().remove(basket.items.get(0));
    assertThat(unit.detached(basket.items.get(1)).basket.items).hasSize(1);
  }

  @Test
  void anAddedMemberIsInIt() {
    Item item = new Item();
    item.basket = basket();
    unit.persister().persist(item);
    assertThat(unit.detached(item).basket.items).hasSize(3);
  }

  @Test
  void mergeSeesAndLeavesItsCurrentState() {
    Basket copy = unit.detached(basket(), "items");
    copy.items.remove(0);
    copy.customer = new Customer();
    unit.persister().merge(copy);
    assertThat(unit.detached(copy, "items").items).hasSize(1);
  }
}
