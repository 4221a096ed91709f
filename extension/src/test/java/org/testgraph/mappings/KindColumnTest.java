package org.testgraph.mappings;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** One key column, a column for the kind, and a read-only link for each kind. */
class KindColumnTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(KindColumnTest.class)
          .migrated(
              "CREATE TABLE Oak (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Elm (id BIGINT PRIMARY KEY)",
              "CREATE TABLE Nest (id BIGINT PRIMARY KEY, kind VARCHAR(9), tree BIGINT NOT NULL)");

  @Entity(name = "Oak")
  static class Oak {
    @Id Long id;
  }

  @Entity(name = "Elm")
  static class Elm {
    @Id Long id;
  }

  @Entity(name = "Nest")
  static class Nest {
    @Id Long id;
    String kind;

    @Column(name = "tree", nullable = false)
    Long tree;

    @ManyToOne(fetch = FetchType.LAZY)
    @JoinColumn(name = "tree", insertable = false, updatable = false)
    Oak oak;

    @ManyToOne(fetch = FetchType.LAZY)
    @JoinColumn(name = "tree", insertable = false, updatable = false)
    Elm elm;
  }

  @BeforeEach
  void rows() {
    unit.skipJudging(); // one of each nest's links leads nowhere
    unit.sql(
        "INSERT INTO Oak VALUES (1), (2)", "INSERT INTO Nest VALUES (1, 'OAK', 1), (2, 'OAK', 2)");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRowIsSavedByItsKeyOrByOneLink(boolean byLink) {
    Nest nest = new Nest();
    nest.id = 3L;
    if (byLink) {
      nest.oak = unit.em().find(Oak.class, 2L);
    } else {
      nest.tree = 2L;
    }
    unit.persister().persist(nest);
    assertThat(unit.rows("SELECT tree FROM Nest WHERE id = 3")).containsExactly("2");
  }

  @Test
  void aPurgeTakesARowOnlyIfNoOtherKindHasTheSameId() {
    unit.sql("INSERT INTO Elm VALUES (1)");
    assertThat(unit.blocked(unit.em().find(Elm.class, 1L), true))
        .singleElement()
        .asString()
        .contains("cannot tell");

    unit.persister().purge(unit.em().find(Oak.class, 2L));
    assertThat(unit.rows("SELECT id FROM Nest")).containsExactly("1");
  }

  @Test
  void aFixtureLeavesTheOlderRowsOfAnotherKindAlone() {
    Map<String, List<String>> before = unit.database().dump();
    try (Fixture fixture = unit.persister().fixture()) {
      fixture.create(Elm.class, elm -> elm.id = 1L);
    }
    assertThat(unit.database().dump()).isEqualTo(before);
  }
}
