package example.shop;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;

@Entity
public class Invoice {
  @Id @GeneratedValue Long id;

  @ManyToOne(optional = false)
  Customer customer;

  @OneToMany(mappedBy = "invoice", cascade = CascadeType.MERGE)
  List<Line> lines = new ArrayList<>();

  protected Invoice() {}

  Invoice(Customer customer) {
    this.customer = customer;
  }
}
