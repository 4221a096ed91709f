package example.shop;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

/** A customer does not list its invoices or its reviews. */
@Entity
public class Customer {
  @Id @GeneratedValue Long id;

  @Column(nullable = false, unique = true)
  String name;

  @ManyToOne(optional = false)
  Country country;

  protected Customer() {}

  Customer(String name, Country country) {
    this.name = name;
    this.country = country;
  }
}
