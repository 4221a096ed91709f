package org.testgraph.demo.domain;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** An address of a config, which it cannot do without. */
@Entity
public class Email implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int LENGTH = 254;

  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  private @Nullable Long id;

  @NotBlank(message = "must not be empty")
  @Size(max = LENGTH, message = "must be at most {max} characters long")
  @jakarta.validation.constraints.Email(
      message = "must be an email address, such as ada@example.org")
  @Column(nullable = false, length = LENGTH)
  private String address = "";

  @ManyToOne(optional = false)
  @JoinColumn(nullable = false)
  private @Nullable Config config;

  protected Email() {}

  public Email(String address) {
    this(null, address);
  }

  /** With an id, an edited copy of a stored email. */
  public Email(@Nullable Long id, String address) {
    this.id = id;
    this.address = address;
  }

  public @Nullable Long getId() {
    return id;
  }

  public String getAddress() {
    return address;
  }

  public void setAddress(String address) {
    this.address = address;
  }

  public @Nullable Config getConfig() {
    return config;
  }
}
