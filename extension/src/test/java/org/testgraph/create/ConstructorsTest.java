package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Unit;

/** What constructors put into the objects that create makes. */
class ConstructorsTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(ConstructorsTest.class)
          .then(
              "ALTER TABLE Visit ADD CONSTRAINT visit_wiki FOREIGN KEY (wikiId) REFERENCES Wiki"
                  + " (id)");

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Wiki")
  static class Wiki extends Base {
    @OneToMany(mappedBy = "wiki", cascade = CascadeType.ALL)
    List<Revision> revisions = new ArrayList<>();

    @OneToOne(mappedBy = "wiki", cascade = CascadeType.ALL)
    Quota quota = new Quota();

    Wiki() {
      Revision first = new Revision();
      first.wiki = this;
      revisions.add(first);
      quota.wiki = this;
    }
  }

  @Entity(name = "Revision")
  static class Revision extends Base {
    @ManyToOne Wiki wiki;

    @Column(nullable = false)
    String author;
  }

  @Entity(name = "Quota")
  static class Quota extends Base {
    @OneToOne(optional = false)
    Wiki wiki;
  }

  @Entity(name = "Bookmark")
  static class Bookmark extends Base {
    @ManyToOne(optional = false)
    Wiki wiki;
  }

  @Entity(name = "Visit")
  static class Visit extends Base {
    long wikiId = -1;
  }

  @Entity(name = "Locker")
  static class Locker {
    @Id Long id = -1L;

    @Column(unique = true)
    String label = "unnamed";
  }

  @Entity(name = "Shelf")
  static class Shelf {
    @Id @GeneratedValue Long id = -1L;
  }

  @Entity(name = "Setup")
  static class Setup {
    @Id String name = "default";
  }

  @Test
  void whatAnAncestorsConstructorAttachesIsCompleted() {
    unit.persister().create(Bookmark.class);

    assertThat(unit.count("Revision WHERE author IS NOT NULL")).isEqualTo(1);
    assertThat(unit.count("Quota")).isEqualTo(1);
  }

  @Test
  void thePartnerThatAnAncestorsConstructorMadeGivesWay() {
    Quota quota = unit.persister().create(Quota.class);

    assertThat(quota.wiki.quota).isSameAs(quota);
    assertThat(unit.count("Quota")).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(classes = {Locker.class, Shelf.class, Visit.class})
  void aPlaceholderIsReplaced(Class<?> type) {
    unit.persister().create(type);
    unit.persister().createAll(type, 2, (entity, index) -> {});

    assertThat(unit.count(type.getSimpleName() + " WHERE id > 0")).isEqualTo(3);
  }

  @Test
  void aRealValueStaysWhileItIsFreeAndSoDoesTheCallersOwn() {
    assertThat(unit.persister().create(Setup.class).name).isEqualTo("default");
    assertThat(unit.persister().create(Setup.class).name).isNotEqualTo("default");
    assertThat(unit.persister().create(Locker.class, locker -> locker.id = -7L).id).isEqualTo(-7);
  }
}
