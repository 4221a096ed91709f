package example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

@Entity
public class Line {
  @Id @GeneratedValue Long id;

  @ManyToOne(optional = false)
  Invoice invoice;

  @ManyToOne(optional = false)
  Product product;

  int quantity;

  protected Line() {}

  Line(Invoice invoice, Product product, int quantity) {
    this.invoice = invoice;
    this.product = product;
    this.quantity = quantity;
  }
}
