package org.testgraph.demo.domain;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.PreRemoveHook;

/** A parent has no cascades, and its children outlive it. */
@Entity
@EntityListeners(PreRemoveHook.class)
public class Parent implements Serializable {
  private static final long serialVersionUID = 1L;

  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  private @Nullable Long id;

  @Name
  @Column(nullable = false, length = Name.LENGTH)
  private String name = "";

  @OneToMany(mappedBy = "parent")
  @OrderBy("id")
  private List<Child> children = new ArrayList<>();

  protected Parent() {}

  public Parent(String name) {
    this.name = name;
  }

  public @Nullable Long getId() {
    return id;
  }

  public String getName() {
    return name;
  }

  public List<Child> getChildren() {
    return children;
  }
}
