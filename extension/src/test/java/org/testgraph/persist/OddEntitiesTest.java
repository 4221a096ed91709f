package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PrePersist;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.GraphException;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

class OddEntitiesTest {
  @RegisterExtension static final Unit unit = new Unit(OddEntitiesTest.class);

  private static Runnable beforePagePersists = () -> {};

  enum Colour {
    RED,
    GREEN
  }

  @Entity(name = "Paint")
  static class Paint {
    @Id Colour id;
    String name;
  }

  @Entity(name = "Tin")
  static class Tin {
    @Id @OneToOne Paint paint;
  }

  @Entity(name = "Counted")
  static class Counted {
    @Id long id;
  }

  @Entity(name = "Band")
  static class Band {
    @Id @GeneratedValue Long id;

    @OneToMany(mappedBy = "band")
    Set<Fan> fans = new HashSet<>();

    @Override
    public int hashCode() {
      return Objects.hash(id, fans);
    }

    @Override
    public boolean equals(Object other) {
      return this == other;
    }
  }

  @Entity(name = "Fan")
  static class Fan {
    @Id @GeneratedValue Long id;
    @ManyToOne Band band;

    @Override
    public int hashCode() {
      return Objects.hash(id, band);
    }

    @Override
    public boolean equals(Object other) {
      return this == other;
    }
  }

  @Entity(name = "Folder")
  static class Folder {
    @Id @GeneratedValue Long id;

    @OneToMany(cascade = CascadeType.PERSIST)
    List<Page> pages = new ArrayList<>();

    @OneToMany(mappedBy = "folder", fetch = FetchType.EAGER, orphanRemoval = true)
    Set<Tab> tabs;
  }

  @Entity(name = "Tab")
  static class Tab {
    @Id @GeneratedValue Long id;
    @Version int version;
    @ManyToOne Folder folder;
  }

  @Entity(name = "Page")
  static class Page {
    @Id @GeneratedValue Long id;

    @PrePersist
    void prepare() {
      beforePagePersists.run();
    }
  }

  @Test
  void theFirstConstantOfAnEnumIsAnId() {
    Tin tin = new Tin();
    tin.paint = new Paint();
    tin.paint.id = Colour.RED;
    unit.persister().persist(tin);
    unit.em().clear();
    tin.paint.name = "red";
    unit.persister().merge(tin.paint);
    assertThat(unit.rows("SELECT p.id, p.name FROM Paint p, Tin t")).containsExactly("0 red");

    unit.persister().purge(tin.paint);

    assertThat(unit.count("Paint")).isZero();
  }

  @Test
  void aPrimitiveIdOfZeroIsUnset() {
    if (Provider.isHibernate()) { // which takes 0 as any other assigned id
      unit.persister().persist(new Counted());
      assertThat(unit.rows("SELECT id FROM Counted")).containsExactly("0");
      return;
    }
    assertThat(unit.refused(() -> unit.persister().persist(new Counted())))
        .hasMessageContaining("Counted.id is an assigned id, and is not set");
  }

  @ParameterizedTest
  @ValueSource(strings = {"owning side", "inverse side", "one of each"})
  void hashCodesThatWouldCallEachOtherAreRefused(String set) {
    Band band = new Band();
    Fan fan = new Fan();
    if (!set.equals("owning side")) {
      band.fans.addAll(List.of(new Fan(), new Fan()));
    }
    if (!set.equals("inverse side")) {
      fan.band = band;
    }
    int fans = band.fans.size();

    assertThat(unit.refused(() -> unit.persister().persistAll(List.of(band, fan))))
        .hasMessageContaining("Band.fans")
        .hasMessageContaining("hashCode");

    assertThat(band.fans).hasSize(fans).allMatch(listed -> listed.band == null);
  }

  @Test
  void anOwnedCollectionThatIsNullDoesNotStopARemoval() {
    unit.persister().remove(unit.persister().create(Folder.class));

    assertThat(unit.count("Folder")).isZero();
  }

  @ParameterizedTest
  @CsvSource({"true,true", "true,false", "false,true", "false,false"})
  void aCallFromACallbackThatAFlushOrCommitRunsIsRefused(boolean flush, boolean firstCall) {
    Folder folder = unit.managed(unit.given(new Folder()));
    if (!firstCall) {
      unit.persister().persist(folder);
    }
    List<Throwable> failures = new ArrayList<>();
    beforePagePersists =
        () -> failures.add(catchThrowable(() -> unit.persister().persist(new Folder())));

    unit.inTransaction(
        () -> {
          folder.pages.add(new Page());
          if (flush) {
            unit.em().flush();
          }
        });

    assertThat(failures).singleElement().isInstanceOf(GraphException.class);
    assertThat(List.of(unit.count("Folder"), unit.count("Page"))).containsExactly(1, 1);
    unit.persister().persist(new Folder());
  }
}
