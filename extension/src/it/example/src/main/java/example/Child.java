package example;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

/** A child may outlive its parent. */
@Entity
public class Child {
  @Id @GeneratedValue Long id;

  @Column(nullable = false)
  String name;

  @ManyToOne Parent parent;

  protected Child() {}

  Child(String name, Parent parent) {
    this.name = name;
    this.parent = parent;
  }
}
