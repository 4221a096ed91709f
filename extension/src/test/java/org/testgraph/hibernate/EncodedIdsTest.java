package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.hibernate.annotations.JdbcType;
import org.hibernate.annotations.Type;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** Each id's column holds one more than the id, so a value in the wrong form names a neighbour. */
class EncodedIdsTest {
  @RegisterExtension static final Unit unit = new Unit(EncodedIdsTest.class);

  @MappedSuperclass
  abstract static class Named {
    String name;
  }

  @Entity(name = "ByJdbcType")
  static class ByJdbcType extends Named {
    @Id
    @JdbcType(OwnTypes.Shifted.class)
    Long id;
  }

  @Entity(name = "ByUserType")
  static class ByUserType extends Named {
    @Id
    @Type(OwnTypes.ShiftedText.class)
    Long id;
  }

  static class Pair implements Serializable {
    private static final long serialVersionUID = 1L;

    @JdbcType(OwnTypes.Shifted.class)
    Long id;

    int part;

    @Override
    public boolean equals(Object other) {
      return other instanceof Pair pair && id.equals(pair.id) && part == pair.part;
    }

    @Override
    public int hashCode() {
      return Objects.hash(id, part);
    }
  }

  @Entity(name = "InPair")
  @IdClass(Pair.class)
  static class InPair extends Named {
    @Id
    @JdbcType(OwnTypes.Shifted.class)
    Long id;

    @Id int part = 7;
  }

  @Entity(name = "Mention")
  static class Mention extends Named {
    @Id long id;
    @ManyToOne ByJdbcType byJdbcType;
    @ManyToOne ByUserType byUserType;
    @ManyToOne InPair inPair;
  }

  @SuppressWarnings("ImmutableEnumChecker") // the suppliers are constructors
  enum Kind {
    JDBC_TYPE(ByJdbcType::new, "byJdbcType"),
    USER_TYPE(ByUserType::new, "byUserType"),
    PART_OF_THE_ID(InPair::new, "inPair");

    private final Supplier<Named> maker;
    private final String link;

    Kind(Supplier<Named> maker, String link) {
      this.maker = maker;
      this.link = link;
    }

    Named row(long id) {
      return numbered(maker.get(), id);
    }

    Mention mention(long id, Named target) {
      Mention mention = numbered(new Mention(), id);
      set(mention, link, target);
      return mention;
    }

    /** Five rows, and a mention of each. */
    void seed() {
      unit.inTransaction(
          () -> {
            for (long id = 1; id <= 5; id++) {
              Named row = row(id);
              unit.em().persist(row);
              unit.em().persist(mention(id, row));
            }
          });
      unit.em().clear();
    }

    Named third(boolean managed) {
      return managed
          ? unit.em()
              .createQuery("SELECT e FROM " + table() + " e WHERE e.name = 'n3'", Named.class)
              .getSingleResult()
          : row(3);
    }

    String table() {
      return maker.get().getClass().getSimpleName();
    }

    List<String> links() {
      return unit.rows(
          "SELECT m.name, t.name FROM Mention m LEFT JOIN %s t ON t.id = m.%s_id ORDER BY m.id"
              .formatted(table(), link));
    }
  }

  private static <T extends Named> T numbered(T row, long id) {
    set(row, "id", id);
    set(row, "name", "n" + id);
    return row;
  }

  private static List<String> names(String table) {
    return unit.rows("SELECT name FROM " + table + " ORDER BY name");
  }

  @ParameterizedTest
  @EnumSource
  void aManagedObjectLosesItsOwnRow(Kind kind) {
    kind.seed();
    Named third = kind.third(true);

    unit.persister().remove(third);

    assertThat(unit.em().contains(third)).isFalse();
    assertThat(names(kind.table())).containsExactly("n1", "n2", "n4", "n5");
    assertThat(kind.links()).containsExactly("n1 n1", "n2 n2", "n3 null", "n4 n4", "n5 n5");
  }

  @ParameterizedTest
  @EnumSource
  void aDetachedObjectLosesItsOwnRow(Kind kind) {
    kind.seed();

    unit.persister().purge(kind.third(false));

    assertThat(names(kind.table())).containsExactly("n1", "n2", "n4", "n5");
    assertThat(kind.links()).containsExactly("n1 n1", "n2 n2", "n3 null", "n4 n4", "n5 n5");
  }

  @ParameterizedTest
  @EnumSource
  void aSaveFindsTheRowsThatExist(Kind kind) {
    kind.seed();
    Named edited = kind.row(5);
    set(edited, "name", "edited");

    unit.persister().persist(kind.mention(6, kind.row(3)));
    unit.persister().merge(edited);

    assertThat(kind.links())
        .containsExactly("n1 n1", "n2 n2", "n3 n3", "n4 n4", "n5 edited", "n6 n3");
  }

  @ParameterizedTest
  @EnumSource
  void aCleanUpTakesJustTheNewRows(Kind kind) {
    kind.seed();

    try (Fixture fixture = unit.persister().fixture()) {
      fixture.persist(kind.row(0));
    }
    try (Fixture checkpoint = unit.persister().checkpoint()) {
      unit.inTransaction(() -> unit.em().persist(kind.row(-1)));
    }

    assertThat(names(kind.table())).containsExactly("n1", "n2", "n3", "n4", "n5");
  }
}
