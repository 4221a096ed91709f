package example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

/** A review may outlive its author. */
@Entity
public class Review {
  @Id @GeneratedValue Long id;

  @ManyToOne(optional = false)
  Product product;

  @ManyToOne Customer author;
}
