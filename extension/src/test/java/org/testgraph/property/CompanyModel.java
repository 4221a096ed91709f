package org.testgraph.property;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PreRemove;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.testgraph.OnRemove;
import org.testgraph.PreRemoveHook;
import org.testgraph.RemoveAction;

/** A model with most kinds of link. Member has callbacks, so its rows never go by id. */
public final class CompanyModel {
  static final AtomicInteger removedMembers = new AtomicInteger();

  private CompanyModel() {}

  @MappedSuperclass
  abstract static class Base {
    @Version Long version;
    String name;
  }

  @Entity(name = "Org")
  @EntityListeners(PreRemoveHook.class)
  static class Org extends Base {
    @Id @GeneratedValue Long id;
    @ManyToOne Member head;

    @OneToMany(mappedBy = "org")
    List<Team> teams = new ArrayList<>();
  }

  @Entity(name = "Team")
  static class Team extends Base {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @ManyToOne(optional = false)
    @JoinColumn(nullable = false)
    Org org;

    @OneToMany(mappedBy = "team", cascade = CascadeType.ALL)
    List<Member> members = new ArrayList<>();
  }

  @Entity(name = "Member")
  @EntityListeners(PreRemoveHook.class)
  static class Member extends Base {
    @Id Long id;

    @ManyToOne(fetch = FetchType.LAZY)
    Team team;

    @ManyToOne Member mentor;

    @OneToMany(mappedBy = "mentor")
    Set<Member> mentees = new HashSet<>();

    @ManyToMany
    @JoinTable(
        name = "skills",
        joinColumns = @JoinColumn(name = "owner"),
        inverseJoinColumns = @JoinColumn(name = "target"))
    Set<Skill> skills = new HashSet<>();

    @OneToMany(mappedBy = "owner", orphanRemoval = true)
    List<Task> tasks = new ArrayList<>();

    @OneToOne(mappedBy = "holder")
    Badge badge;

    @PreRemove
    void removed() {
      removedMembers.incrementAndGet();
    }

    @PreUpdate
    void updated() {}
  }

  @Entity(name = "Skill")
  static class Skill extends Base {
    @Id @GeneratedValue Long id;

    @ManyToMany(mappedBy = "skills")
    List<Member> members = new ArrayList<>();

    @ManyToOne(cascade = CascadeType.REMOVE)
    Org sponsor;
  }

  @Entity(name = "Task")
  static class Task extends Base {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    @JoinColumn(nullable = false)
    Member owner;

    @ManyToOne(fetch = FetchType.LAZY)
    @OnRemove(RemoveAction.CASCADE)
    Task blocker;

    @ManyToOne
    @OnRemove(RemoveAction.RESTRICT)
    Skill needs;

    @ManyToMany
    @JoinTable(
        name = "watchers",
        joinColumns = @JoinColumn(name = "owner"),
        inverseJoinColumns = @JoinColumn(name = "target"))
    List<Team> watchers = new ArrayList<>();
  }

  @Entity(name = "Badge")
  static class Badge extends Base {
    @Id @GeneratedValue Long id;
    @OneToOne Member holder;

    @ManyToOne(optional = false)
    Org issuer;
  }
}
