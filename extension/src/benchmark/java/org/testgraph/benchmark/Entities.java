package org.testgraph.benchmark;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PreRemove;
import jakarta.persistence.SequenceGenerator;
import java.util.ArrayList;
import java.util.List;

/** The benchmarks' model. Ids come from sequences, 1,000 at a time, but for a Part's. */
public final class Entities {
  private Entities() {}

  @MappedSuperclass
  abstract static class Base {
    @Id
    @GeneratedValue(strategy = GenerationType.SEQUENCE, generator = "ids")
    @SequenceGenerator(name = "ids", sequenceName = "ids", allocationSize = 1000)
    Long id;

    String name = "name";
  }

  @Entity(name = "Parent")
  static class Parent extends Base {
    @OneToMany(mappedBy = "parent")
    List<Child> children = new ArrayList<>();

    transient boolean loops;

    /** The loop that TestGraph replaces; only the baseline turns it on. */
    @PreRemove
    void nullTheChildren() {
      if (loops) {
        children.forEach(child -> child.parent = null);
      }
    }
  }

  @Entity(name = "Child")
  static class Child extends Base {
    @ManyToOne Parent parent;
  }

  @Entity(name = "Part")
  static class Part {
    @Id long id;
    String name = "name";
  }

  @Entity(name = "Trunk")
  static class Trunk extends Base {
    @OneToMany(mappedBy = "trunk", cascade = CascadeType.REMOVE)
    List<Branch> branches = new ArrayList<>();
  }

  @Entity(name = "Branch")
  static class Branch extends Base {
    @ManyToOne(optional = false)
    Trunk trunk;

    @OneToMany(mappedBy = "branch", cascade = CascadeType.REMOVE)
    List<Leaf> leaves = new ArrayList<>();
  }

  @Entity(name = "Leaf")
  static class Leaf extends Base {
    @ManyToOne(optional = false)
    Branch branch;
  }
}
