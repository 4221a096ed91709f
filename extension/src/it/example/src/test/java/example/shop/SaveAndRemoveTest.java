package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.testgraph.RemoveBlockedException;

/** The examples that open the manual's pages on saving and removing. */
class SaveAndRemoveTest extends EmptyShop {
  @Test
  void persistSavesAllThatIsNew() {
    Invoice invoice = new Invoice(new Customer("Ada", new Country("GB", "Britain")));
    Line line = new Line(invoice, new Product("Loom"), 3);

    persister.persist(line);

    assertEquals(List.of(line), List.copyOf(invoice.lines));
    assertEquals(5, allRows());
  }

  @Test
  void anIgnoredAssociationIsNotFollowed() {
    Invoice invoice = new Invoice(persister.create(Customer.class));
    invoice.lines.add(new Line(invoice, new Product("Loom"), 3));

    persister.ignoring(Invoice.class, "lines").persist(invoice);

    assertEquals(1, rows("Invoice"));
    assertEquals(0, rows("Line") + rows("Product"));
  }

  @Test
  void mergeSavesAnEditedCopy() {
    Invoice invoice = persister.create(Line.class, line -> line.quantity = 1).invoice;

    em.clear();
    invoice.lines.get(0).quantity = 2;
    invoice.lines.add(new Line(invoice, new Product("Loom"), 3));

    Invoice saved = persister.merge(invoice);

    assertEquals(2, saved.lines.size());
    assertEquals(5, shop.itemsSold());
  }

  @Test
  void removeUnlinksAndPurgeDeletes() {
    Customer reviewer = persister.create(Customer.class);
    persister.create(Review.class, review -> review.author = reviewer);
    Customer buyer = persister.create(Line.class).invoice.customer;

    persister.remove(reviewer);
    assertThrows(RemoveBlockedException.class, () -> persister.remove(buyer));
    persister.purge(buyer);

    assertEquals(1, rows("Review WHERE author_id IS NULL"));
    assertEquals(0, rows("Customer") + rows("Invoice") + rows("Line"));
  }

  @Test
  void plainJpaFailsWhereTestGraphSaves() {
    Customer customer = new Customer("Ada", new Country("GB", "Britain"));

    persister.persist(customer);

    assertEquals(2, allRows());
    em.getTransaction().begin();
    assertThrows(
        RuntimeException.class,
        () -> {
          em.persist(new Customer("Charles", new Country("IT", "Italy")));
          em.flush();
        });
    em.getTransaction().rollback();
  }
}
