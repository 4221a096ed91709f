package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import org.junit.jupiter.api.Test;
import org.testgraph.Fixture;

/** The examples of the reference pages on test data and on fixtures. */
class TestDataTest extends EmptyShop {
  @Test
  void aRecipeTakesThePlaceOfAGuess() {
    try (Fixture fixture = persister.fixture()) {
      assertNotNull(fixture.create(Payment.class).amount);

      Payment payment = fixture.withRecipe(Money.class, n -> Money.euros(n)).create(Payment.class);

      assertEquals(Money.euros(1), payment.amount);
    }
    assertEquals(0, allRows());
  }

  @Test
  void valuesForEachRowAndOneAncestorForAll() {
    try (Fixture fixture = persister.fixture()) {
      fixture
          .withValue(Line.class, "quantity", n -> 10 * n)
          .sharing(Invoice.class)
          .createAll(Line.class, 3);

      assertEquals(1, rows("Invoice"));
      assertEquals(60, shop.itemsSold());
    }
    assertEquals(0, allRows());
  }

  @Test
  void manyLinesOfOneInvoice() {
    try (Fixture fixture = persister.fixture()) {
      Invoice invoice = fixture.create(Invoice.class);
      fixture.reusing(invoice).createAll(Line.class, 100, (line, i) -> line.quantity = i);

      assertEquals(1, rows("Invoice"));
      assertEquals(100, rows("Product"));
      assertEquals(4950, shop.itemsSold());
    }
    assertEquals(0, allRows());
  }

  @Test
  void aCheckpointTakesOutWhatTheCodeUnderTestMade() {
    Customer seededCustomer = persister.create(Customer.class);
    Product seededProduct = persister.create(Product.class);

    try (Fixture checkpoint = persister.checkpoint()) {
      shop.sell(seededCustomer, seededProduct, 2);
      checkpoint.create(Line.class, line -> line.quantity = 3);

      assertEquals(5, shop.itemsSold());
    }

    assertEquals(0, shop.itemsSold());
    assertEquals(3, allRows());
  }
}
