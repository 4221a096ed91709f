package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.get;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.MapKeyJoinColumn;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.hibernate.Hibernate;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.testgraph.testing.Unit;

/**
 * A collection holds a proxy of a member that stays, and the member's equals tells the two apart.
 */
class ProxiesInCollectionsTest {
  @RegisterExtension static final Unit unit = new Unit(ProxiesInCollectionsTest.class);

  @Entity
  static class Tag {
    @Id long id;

    long getId() {
      return id;
    }

    @Override
    @SuppressWarnings("EqualsGetClass") // as many applications write it
    public boolean equals(Object other) {
      return other != null && getClass() == other.getClass() && id == ((Tag) other).getId();
    }

    @Override
    public int hashCode() {
      return Long.hashCode(id);
    }
  }

  /** A subclass makes Hibernate use proxies even for enhanced classes. */
  @Entity
  static class RareTag extends Tag {}

  @Entity
  static class Post {
    @Id long id;

    @ManyToMany
    @JoinTable(
        name = "in_set",
        joinColumns = @JoinColumn(name = "post"),
        inverseJoinColumns = @JoinColumn(name = "tag"))
    Set<Tag> inSet = new HashSet<>();

    @ManyToMany
    @JoinTable(
        name = "in_bag",
        joinColumns = @JoinColumn(name = "post"),
        inverseJoinColumns = @JoinColumn(name = "tag"))
    List<Tag> inBag = new ArrayList<>();

    @ElementCollection
    @CollectionTable(name = "in_keys", joinColumns = @JoinColumn(name = "post"))
    @MapKeyJoinColumn(name = "tag")
    Map<Tag, String> inKeys = new HashMap<>();
  }

  enum Call {
    REMOVE,
    MERGE
  }

  @ParameterizedTest
  @EnumSource(Call.class)
  void theMemberThatStaysKeepsItsOneRow(Call call) {
    List<String> tables = List.of("in_set", "in_bag", "in_keys");
    unit.sql(
        "INSERT INTO Tag (DTYPE, id) VALUES ('Tag', 1), ('Tag', 2)",
        "INSERT INTO Post (id) VALUES (1)",
        "INSERT INTO in_set (post, tag) VALUES (1, 1), (1, 2)",
        "INSERT INTO in_bag (post, tag) VALUES (1, 1), (1, 2)",
        "INSERT INTO in_keys (post, tag, inKeys) VALUES (1, 1, 'a'), (1, 2, 'b')");
    Post edited = new Post();
    Tag stays = new Tag();
    set(stays, "id", 2L);
    set(edited, "id", 1L);
    set(edited, "inSet", new HashSet<>(Set.of(stays)));
    set(edited, "inBag", new ArrayList<>(List.of(stays)));
    set(edited, "inKeys", new HashMap<>(Map.of(stays, "b")));

    unit.inTransaction(
        () -> {
          unit.em().getReference(Tag.class, 2L);
          Post post = unit.em().find(Post.class, 1L);
          Stream.of("inSet", "inBag", "inKeys")
              .forEach(name -> Hibernate.initialize(get(post, name)));
          if (call == Call.REMOVE) {
            unit.persister().remove(unit.em().find(Tag.class, 1L));
          } else {
            unit.persister().merge(edited);
          }
        });

    for (String table : tables) {
      assertThat(unit.count(table + " WHERE tag = 2")).as(table).isEqualTo(1);
      assertThat(unit.count(table)).as(table).isEqualTo(1);
    }
  }
}
