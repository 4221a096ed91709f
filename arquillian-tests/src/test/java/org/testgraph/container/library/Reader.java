package org.testgraph.container.library;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import java.util.ArrayList;
import java.util.List;

@Entity
public class Reader {
  @Id
  @Column(length = 3)
  private String code;

  @ManyToMany(mappedBy = "fans")
  private List<Book> favourites = new ArrayList<>();

  protected Reader() {}

  public Reader(String code) {
    this.code = code;
  }

  public String getCode() {
    return code;
  }

  public void setCode(String code) {
    this.code = code;
  }

  public List<Book> getFavourites() {
    return favourites;
  }
}
