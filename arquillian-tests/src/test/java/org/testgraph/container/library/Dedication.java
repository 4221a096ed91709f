package org.testgraph.container.library;

import jakarta.persistence.Embeddable;
import jakarta.persistence.FetchType;
import jakarta.persistence.ManyToOne;

@Embeddable
public class Dedication {
  private String words = "with thanks";

  @ManyToOne(fetch = FetchType.LAZY)
  private Reader honoured;

  protected Dedication() {}

  public Dedication(Reader honoured) {
    this.honoured = honoured;
  }

  public String getWords() {
    return words;
  }

  public Reader getHonoured() {
    return honoured;
  }
}
