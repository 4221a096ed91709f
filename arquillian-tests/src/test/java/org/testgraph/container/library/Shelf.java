package org.testgraph.container.library;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import org.testgraph.PreRemoveHook;

/**
 * With {@link Book} and {@link Reader}, a model that depends on weaving: lazy to-ones and tracked
 * changes.
 */
@Entity
@EntityListeners(PreRemoveHook.class)
public class Shelf {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  private Long id;

  @Version private Long version;

  @OneToMany(mappedBy = "shelf")
  @OrderColumn(name = "place")
  private List<Book> books = new ArrayList<>();

  @OneToMany(mappedBy = "cabinet", cascade = CascadeType.ALL, orphanRemoval = true)
  private List<Shelf> drawers = new ArrayList<>();

  @ManyToOne(fetch = FetchType.LAZY)
  private Shelf cabinet;

  @OneToOne(fetch = FetchType.LAZY)
  private Loan featured;

  /** Called on Hibernate only, where versions would start at 0. */
  void startAtVersionOne() {
    version = 1L;
  }

  public Long getId() {
    return id;
  }

  public List<Book> getBooks() {
    return books;
  }

  public List<Shelf> getDrawers() {
    return drawers;
  }

  public Shelf getCabinet() {
    return cabinet;
  }

  public Loan getFeatured() {
    return featured;
  }

  public void setFeatured(Loan featured) {
    this.featured = featured;
  }
}
