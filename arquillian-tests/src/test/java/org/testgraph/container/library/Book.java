package org.testgraph.container.library;

import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.HashSet;
import java.util.Set;

@Entity
public class Book {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  private Long id;

  @Version private Long version;

  @NotNull
  @Size(max = 20)
  private String title;

  @ManyToOne(fetch = FetchType.LAZY)
  private Shelf shelf;

  @Embedded private Dedication dedication;
  @ManyToMany private Set<Reader> fans = new HashSet<>();

  protected Book() {}

  public Book(String title) {
    this.title = title;
  }

  /** Called on Hibernate only, where versions would start at 0. */
  void startAtVersionOne() {
    version = 1L;
  }

  public Long getId() {
    return id;
  }

  public String getTitle() {
    return title;
  }

  public void setTitle(String title) {
    this.title = title;
  }

  public Shelf getShelf() {
    return shelf;
  }

  public void setShelf(Shelf shelf) {
    this.shelf = shelf;
  }

  public Dedication getDedication() {
    return dedication;
  }

  public void setDedication(Dedication dedication) {
    this.dedication = dedication;
  }

  public Set<Reader> getFans() {
    return fans;
  }
}
