package org.testgraph.persist;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Parents and children with no cascades, the model that most plain cases need. */
public final class FamilyModel {
  private FamilyModel() {}

  @MappedSuperclass
  public abstract static class Base {
    @Id @GeneratedValue public Long id;
    @Version public Long version;

    @Column(length = 255)
    public String name;
  }

  @Entity(name = "Parent")
  public static class Parent extends Base {
    @OneToMany(mappedBy = "parent")
    public List<Child> children = new ArrayList<>();
  }

  @Entity(name = "Child")
  public static class Child extends Base {
    @ManyToOne public Parent parent;

    @ManyToOne(fetch = FetchType.LAZY)
    public Parent guardian;

    @ManyToMany public Set<Club> clubs = new HashSet<>();
  }

  @Entity(name = "Club")
  public static class Club extends Base {
    @ManyToMany(mappedBy = "clubs")
    public List<Child> members = new ArrayList<>();
  }

  @Entity(name = "Toy")
  public static class Toy extends Base {
    @ManyToOne(optional = false)
    @JoinColumn(nullable = false)
    public Child child;
  }

  /** A parent that lists the children; their own side is left unset. */
  public static Parent parent(String name, Child... children) {
    Parent parent = new Parent();
    parent.name = name;
    parent.children.addAll(List.of(children));
    return parent;
  }

  public static Child child(String name) {
    return child(name, null);
  }

  /** A child that names its parent; the parent's list is left as it is. */
  public static Child child(String name, Parent parent) {
    Child child = new Child();
    child.name = name;
    child.parent = parent;
    return child;
  }

  public static Toy toy(Child child) {
    Toy toy = new Toy();
    toy.child = child;
    return toy;
  }

  public static Parent parentWithId(Long id) {
    Parent parent = new Parent();
    parent.id = id;
    return parent;
  }

  public static final String FAMILIES =
      "SELECT c.name, p.name FROM Child c LEFT JOIN Parent p ON p.id = c.parent_id ORDER BY 1";
}
