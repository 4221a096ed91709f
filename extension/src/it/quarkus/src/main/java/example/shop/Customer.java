package example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import java.util.ArrayList;
import java.util.List;

@Entity
public class Customer {
  @Id @GeneratedValue public Long id;

  @NotNull
  @Pattern(regexp = "[A-Z]{2}-\\d{4}")
  public String code;

  @OneToMany(mappedBy = "customer")
  public List<Invoice> invoices = new ArrayList<>();
}
