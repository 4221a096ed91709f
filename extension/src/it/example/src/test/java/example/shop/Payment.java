package example.shop;

import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;

@Entity
public class Payment {
  @Id @GeneratedValue Long id;

  @ManyToOne(optional = false)
  Customer customer;

  @Convert(converter = Money.InCents.class)
  @Column(nullable = false)
  Money amount;
}
