package example.shop;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;

@Entity
public class Product {
  @Id @GeneratedValue Long id;

  @Column(nullable = false)
  String name;

  protected Product() {}

  Product(String name) {
    this.name = name;
  }
}
