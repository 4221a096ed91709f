package example;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

@Entity
public class Invoice {
  @Id @GeneratedValue public Long id;

  @ManyToOne(optional = false)
  public Customer customer;

  public int total;
}
