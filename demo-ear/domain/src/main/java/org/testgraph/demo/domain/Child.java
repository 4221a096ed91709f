package org.testgraph.demo.domain;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A child may have no parent. */
@Entity
public class Child implements Serializable {
  private static final long serialVersionUID = 1L;

  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  private @Nullable Long id;

  @Name
  @Column(nullable = false, length = Name.LENGTH)
  private String name = "";

  @ManyToOne private @Nullable Parent parent;

  protected Child() {}

  public Child(String name) {
    this.name = name;
  }

  public @Nullable Long getId() {
    return id;
  }

  public String getName() {
    return name;
  }

  public @Nullable Parent getParent() {
    return parent;
  }

  public void setParent(@Nullable Parent parent) {
    this.parent = parent;
  }
}
