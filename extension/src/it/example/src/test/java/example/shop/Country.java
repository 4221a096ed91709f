package example.shop;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Country {
  @Id
  @Column(length = 2)
  String code;

  @Column(nullable = false)
  String name;

  protected Country() {}

  Country(String code, String name) {
    this.code = code;
    this.name = name;
  }
}
