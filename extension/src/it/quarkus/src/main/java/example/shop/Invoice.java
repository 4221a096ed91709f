package example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;

@Entity
public class Invoice {
  @Id @GeneratedValue public Long id;
  @Version public Long version;

  @ManyToOne(optional = false, fetch = FetchType.LAZY)
  public Customer customer;

  @ManyToOne(fetch = FetchType.LAZY)
  public Agent agent;

  public int total;
}
