package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKey;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

class IdentityTest {
  @RegisterExtension static final Unit unit = new Unit(IdentityTest.class);

  @Entity(name = "Shelf")
  static class Shelf {
    @Id @GeneratedValue Long id;

    @OneToMany(mappedBy = "shelf")
    Set<Jar> jars = new HashSet<>();

    @OneToMany(mappedBy = "spare")
    @MapKey
    Map<Long, Jar> spares = new HashMap<>();

    @ManyToMany
    @JoinTable(name = "Shelf_Label")
    List<Label> labels = new ArrayList<>();
  }

  @Entity(name = "Jar")
  static class Jar {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @ManyToOne Shelf shelf;
    @ManyToOne Shelf spare;

    @Override
    public boolean equals(Object other) {
      return other instanceof Jar jar && Objects.equals(id, jar.id);
    }

    @Override
    public int hashCode() {
      return Objects.hashCode(id);
    }
  }

  @Entity(name = "Label")
  static class Label {
    @Id @GeneratedValue Long id;

    @Override
    public boolean equals(Object other) {
      return other instanceof Label;
    }

    @Override
    public int hashCode() {
      return 1;
    }
  }

  @Entity(name = "Touchy")
  static class Touchy {
    @Id @GeneratedValue Long id;
    @ManyToOne Touchy next;

    @Override
    public boolean equals(Object other) {
      throw new AssertionError("equals");
    }

    @Override
    public int hashCode() {
      throw new AssertionError("hashCode");
    }

    @Override
    public String toString() {
      throw new AssertionError("toString");
    }
  }

  @Test
  void twoPathsToOneObjectMakeOneRow() {
    Jar jar = new Jar();
    jar.shelf = new Shelf();
    jar.spare = jar.shelf;
    unit.persister().persist(jar);
    assertThat(unit.count("Shelf")).isEqualTo(1);
    assertThat(jar.shelf.spares).containsOnlyKeys(jar.id);
  }

  @Test
  void twoEqualObjectsMakeTwoRows() {
    Shelf shelf = new Shelf();
    shelf.labels.addAll(List.of(new Label(), new Label()));
    unit.persister().persist(shelf);
    assertThat(unit.count("Label")).isEqualTo(2);
    assertThat(unit.count("Shelf_Label")).isEqualTo(2);
  }

  @Test
  void setsFindMembersWhoseHashCodeIsTheGeneratedId() {
    Shelf shelf = new Shelf();
    List<Jar> jars = List.of(new Jar(), new Jar(), new Jar());
    shelf.jars.add(jars.get(0));
    jars.forEach(jar -> jar.shelf = shelf);
    unit.persister().persistAll(jars);
    assertThat(unit.count("Jar")).isEqualTo(3);
    assertThat(jars).allMatch(shelf.jars::contains);
    assertThat(shelf.jars).hasSize(3);
  }

  @Test
  void theWalksNeverCallEqualsHashCodeOrToString() {
    Touchy first = new Touchy();
    first.next = new Touchy();
    first.next.next = first;
    unit.persister().persist(first);
    unit.em().clear();
    unit.persister().remove(first.next);
    assertThat(unit.rows("SELECT id, next_id FROM Touchy")).containsExactly(first.id + " null");
  }
}
