package org.testgraph.container.apps;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Note {
  @Id private String text;

  protected Note() {}

  public Note(String text) {
    this.text = text;
  }
}
