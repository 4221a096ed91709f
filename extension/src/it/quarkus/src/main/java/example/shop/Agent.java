package example.shop;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import org.testgraph.HibernatePreRemoveHook;

@Entity
@EntityListeners(HibernatePreRemoveHook.class)
public class Agent {
  @Id @GeneratedValue public Long id;

  @Column(nullable = false)
  public String name;
}
