package org.testgraph.benchmark;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.PrePersist;
import jakarta.persistence.PreRemove;
import jakarta.persistence.SequenceGenerator;
import java.util.ArrayList;
import java.util.List;
import org.testgraph.HibernatePreRemoveHook;
import org.testgraph.PreRemoveHook;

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

  @Entity(name = "Book")
  static class Book extends Base {
    @OneToMany
    @JoinColumn(name = "book_id", nullable = false)
    @OrderColumn(name = "pos")
    List<Page> pages = new ArrayList<>();

    @OneToMany
    @JoinColumn(name = "book_id", nullable = false)
    List<Plate> plates = new ArrayList<>();
  }

  @Entity(name = "Page")
  static class Page extends Base {}

  @Entity(name = "Plate")
  static class Plate extends Base {}

  @Entity(name = "Label")
  static class Label extends Base {
    @Column(nullable = false)
    String caption;
  }

  @Entity(name = "Login")
  static class Login {
    @Id Long id;

    @Column(nullable = false, unique = true)
    String handle;
  }

  @Entity(name = "Folder")
  static class Folder extends Base {
    @OneToMany(mappedBy = "folder", cascade = CascadeType.REMOVE)
    List<Note> notes = new ArrayList<>();

    transient int removedNotes;
  }

  @Entity(name = "Note")
  static class Note extends Base {
    @ManyToOne(optional = false)
    Folder folder;

    @PrePersist
    void stamp() {
      name = "stamped";
    }

    @PreRemove
    void count() {
      folder.removedNotes++;
    }
  }

  @Entity(name = "Hooked")
  @EntityListeners(PreRemoveHook.class)
  static class Hooked {
    @Id long id;
    String name;
  }

  @Entity(name = "HookedOnHibernate")
  @EntityListeners(HibernatePreRemoveHook.class)
  static class HookedOnHibernate {
    @Id long id;
    String name;
  }

  @Entity(name = "Mentioned")
  @EntityListeners(PreRemoveHook.class)
  static class Mentioned {
    @Id long id;
    String name;
  }

  @Entity(name = "MentionedOnHibernate")
  @EntityListeners(HibernatePreRemoveHook.class)
  static class MentionedOnHibernate {
    @Id long id;
    String name;
  }

  /** It has no rows, but the hook must ask to know that. */
  @Entity(name = "Mention")
  static class Mention extends Base {
    @ManyToOne Mentioned mentioned;
    @ManyToOne MentionedOnHibernate mentionedOnHibernate;
  }
}
