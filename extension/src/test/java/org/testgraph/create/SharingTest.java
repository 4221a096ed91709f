package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.EntityPersister;
import org.testgraph.testing.Unit;

/** A line leads to a shop by its order, by its article, and by a plain key. */
class SharingTest {
  @RegisterExtension
  static Unit unit =
      new Unit(SharingTest.class)
          .then("ALTER TABLE Line ADD FOREIGN KEY (shopId) REFERENCES Shop (id)");

  @Entity(name = "Shop")
  static class Shop {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Article")
  static class Article {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    Shop shop;
  }

  @Entity(name = "Buyer")
  static class Buyer {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false, fetch = FetchType.LAZY)
    Shop shop;
  }

  @Entity(name = "Sale")
  static class Sale {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false, fetch = FetchType.LAZY)
    Buyer buyer;
  }

  @Entity(name = "Line")
  static class Line {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    Article article;

    @ManyToOne(optional = false)
    Sale sale;

    @Column(nullable = false)
    Long shopId;
  }

  private static int linesInOneShop() {
    return unit.count(
        "Line l JOIN Article a ON a.id = l.article_id JOIN Sale s ON s.id = l.sale_id JOIN Buyer b"
            + " ON b.id = s.buyer_id WHERE a.shop_id = b.shop_id AND a.shop_id = l.shopId");
  }

  private static Sale saleOfAnotherContext() {
    try (EntityManager other = unit.factory().createEntityManager()) {
      return EntityPersister.of(other).create(Sale.class);
    }
  }

  @Test
  void eachCallMakesOne() {
    EntityPersister persister = unit.persister().sharing(Shop.class);
    persister.createAll(Line.class, 3);
    persister.create(Line.class);

    assertThat(unit.count("Shop")).isEqualTo(2);
    assertThat(unit.count("Article")).isEqualTo(4);
    assertThat(linesInOneShop()).isEqualTo(4);
  }

  @Test
  void itTakesTheOneThatAReusedEntityLeadsTo() {
    unit.persister().sharing(Shop.class).reusing(saleOfAnotherContext()).createAll(Line.class, 2);

    assertThat(unit.count("Shop")).isOne();
    assertThat(linesInOneShop()).isEqualTo(2);
  }

  @Test
  void eachRootTakesTheOneThatItsOwnValuesLeadTo() {
    List<Sale> sales =
        List.of(
            saleOfAnotherContext(), unit.em().getReference(Sale.class, saleOfAnotherContext().id));
    Long byKey = unit.persister().create(Shop.class).id;

    unit.persister()
        .sharing(Shop.class)
        .createAll(
            Line.class,
            3,
            (line, i) -> {
              line.sale = i < 2 ? sales.get(i) : null;
              line.shopId = i < 2 ? null : byKey;
            });

    assertThat(unit.count("Shop")).isEqualTo(3);
    assertThat(linesInOneShop()).isEqualTo(3);
  }
}
