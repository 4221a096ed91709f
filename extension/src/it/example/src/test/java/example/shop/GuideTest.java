package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.persistence.PersistenceException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.testgraph.Diff;
import org.testgraph.Finding;
import org.testgraph.Plan;
import org.testgraph.Snapshot;

/** The examples that only the guide has. */
class GuideTest extends EmptyShop {

  @Test
  void createMakesTheAncestors() {
    Line line = persister.create(Line.class, l -> l.quantity = 3);
    Customer customer = line.invoice.customer;
    Review review = persister.create(Review.class, r -> r.author = customer);

    assertEquals(customer, review.author);
    assertEquals(7, allRows());
  }

  @Test
  void manyRowsWithOneAncestor() {
    Invoice invoice = persister.create(Invoice.class);
    persister.reusing(invoice).createAll(Line.class, 100, (line, i) -> line.quantity = i);

    assertEquals(100, rows("Line WHERE invoice_id = " + invoice.id));
  }

  @Test
  void valuesAndRecipes() {
    Payment payment =
        persister
            .withValue(Customer.class, "name", n -> "Customer " + n)
            .withRecipe(Money.class, n -> Money.euros(n))
            .create(Payment.class);

    assertEquals("Customer 1", payment.customer.name);
    assertEquals(Money.euros(1), payment.amount);
  }

  @Test
  void aDiffTellsWhatAnAttributeWasAndIs() {
    Review review =
        persister.create(Review.class, r -> r.author = persister.create(Customer.class));
    Long id = review.author.id;

    try (Snapshot before = persister.snapshot()) {
      shop.deleteCustomer(id);

      Diff diff = before.diff();
      assertEquals(List.of(id), diff.deleted(Customer.class));
      assertEquals(new Diff.Change(id, null), diff.changes(review).get("author"));
    }
  }

  @Test
  void aPreviewChangesNothing() {
    Customer buyer = persister.create(Line.class).invoice.customer;

    Plan plan = persister.preview().purge(buyer);

    assertEquals(3, plan.count(Plan.Action.DELETE, Object.class));
    assertEquals(5, allRows());
  }

  @Test
  void theHandWrittenDeleteKnowsEveryTable() {
    Customer customer = persister.create(Customer.class);
    persister.createReferrers(customer);
    em.clear();

    shop.deleteCustomer(customer.id);

    assertNull(em.find(Customer.class, customer.id));
  }

  @Test
  void aDeleteThatForgetsATableFails() {
    Customer customer = persister.create(Customer.class);
    persister.createReferrers(customer);
    em.clear();

    assertThrows(
        PersistenceException.class,
        () -> shop.deleteCustomer(customer.id, Shop.CLEAN_UP.subList(0, 3)));
    assertTrue(rows("Payment") > 0);
  }

  @Test
  void theMappingFitsTheSchema() {
    Set<String> accepted =
        Set.of(
            "NULLABILITY Customer.country",
            "NULLABILITY Invoice.customer",
            "NULLABILITY Line.invoice",
            "NULLABILITY Line.product",
            "NULLABILITY Payment.customer",
            "NULLABILITY Review.product");

    List<Finding> findings = new ArrayList<>(persister.checkMapping(Object.class));
    findings.removeIf(each -> accepted.contains(each.kind() + " " + each.subject()));

    assertEquals(List.of(), findings);
  }
}
