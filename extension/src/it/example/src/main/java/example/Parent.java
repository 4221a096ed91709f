package example;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;

/** No cascades and no callbacks. */
@Entity
public class Parent {
  @Id @GeneratedValue Long id;

  @Column(nullable = false)
  String name;

  @OneToMany(mappedBy = "parent")
  List<Child> children = new ArrayList<>();

  protected Parent() {}

  Parent(String name) {
    this.name = name;
  }
}
