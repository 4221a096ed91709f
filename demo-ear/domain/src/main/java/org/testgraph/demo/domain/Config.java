package org.testgraph.demo.domain;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.Version;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A config owns its emails. With no orphan removal, plain JPA keeps those that are dropped. */
@Entity
public class Config implements Serializable {
  private static final long serialVersionUID = 1L;

  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  private @Nullable Long id;

  @Version private @Nullable Long version;

  @Name
  @Column(nullable = false, length = Name.LENGTH)
  private String name = "";

  @OneToMany(mappedBy = "config", cascade = CascadeType.ALL)
  @OrderBy("id")
  private List<Email> emails = new ArrayList<>();

  protected Config() {}

  public Config(String name) {
    this.name = name;
  }

  /** An edited copy of the given version of a stored config. */
  public Config(long id, long version, String name) {
    this.id = id;
    this.version = version;
    this.name = name;
  }

  /** Called on Hibernate, which would start at 0, so that the API is the same on each server. */
  void startAtVersionOne() {
    version = 1L;
  }

  public @Nullable Long getId() {
    return id;
  }

  public @Nullable Long getVersion() {
    return version;
  }

  public String getName() {
    return name;
  }

  public List<Email> getEmails() {
    return emails;
  }
}
