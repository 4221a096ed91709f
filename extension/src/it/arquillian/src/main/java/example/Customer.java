package example;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;

@Entity
public class Customer {
  @Id @GeneratedValue public Long id;

  @Column(nullable = false)
  public String name;
}
