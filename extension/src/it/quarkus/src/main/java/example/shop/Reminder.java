package example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PrePersist;

/** Its callback needs a text that its mapping does not require. */
@Entity
public class Reminder {
  @Id @GeneratedValue public Long id;
  @ManyToOne public Agent sender;
  public String text;

  @PrePersist
  void trim() {
    text = text.strip();
  }
}
