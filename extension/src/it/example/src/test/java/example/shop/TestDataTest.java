package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.testgraph.Fixture;
import org.testgraph.GraphException;

/** The examples of docs/testing.md. */
class TestDataTest extends EmptyShop {
  @Test
  void aRefusalNamesTheRecipeThatEndsIt() {
    String refusal =
        assertThrows(GraphException.class, () -> persister.create(Payment.class)).getMessage();
    assertTrue(refusal.contains("withRecipe(Money.class, n -> ...)"), refusal);
    System.out.println(refusal);

    try (Fixture fixture = persister.fixture()) {
      Payment payment = fixture.withRecipe(Money.class, n -> Money.euros(n)).create(Payment.class);

      assertEquals(Money.euros(1), payment.amount);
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
