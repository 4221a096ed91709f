package org.testgraph.container.library;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;

@Entity
public class Loan {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  private Long id;

  @ManyToOne(optional = false, fetch = FetchType.LAZY)
  @JoinColumn(nullable = false)
  private Shelf shelf;

  protected Loan() {}

  public Loan(Shelf shelf) {
    this.shelf = shelf;
  }

  public Long getId() {
    return id;
  }

  public Shelf getShelf() {
    return shelf;
  }
}
