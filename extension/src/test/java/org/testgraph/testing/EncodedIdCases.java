package org.testgraph.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.set;

import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.testgraph.Fixture;

/**
 * Each id's column holds one more than the id, so a value in the wrong form names a neighbour. A
 * subclass has the entities, each with an {@code id} and a {@code name}, and lists its {@code
 * kinds}.
 */
public abstract class EncodedIdCases {
  /** An entity, and the association by which a {@code Mention} refers to it. */
  public record Kind(Supplier<Object> maker, String link) {
    Object row(long id) {
      return numbered(maker.get(), id);
    }

    String table() {
      return maker.get().getClass().getSimpleName();
    }
  }

  private final Unit unit;
  private final Supplier<Object> mentions;

  protected EncodedIdCases(Unit unit, Supplier<Object> mentions) {
    this.unit = unit;
    this.mentions = mentions;
  }

  private static Object numbered(Object row, long id) {
    set(row, "id", id);
    set(row, "name", "n" + id);
    return row;
  }

  private Object mention(Kind kind, long id, Object target) {
    Object mention = numbered(mentions.get(), id);
    set(mention, kind.link, target);
    return mention;
  }

  /** Five rows, and a mention of each. */
  private void seed(Kind kind) {
    unit.inTransaction(
        () -> {
          for (long id = 1; id <= 5; id++) {
            Object row = kind.row(id);
            unit.em().persist(row);
            unit.em().persist(mention(kind, id, row));
          }
        });
    unit.em().clear();
  }

  private List<String> names(Kind kind) {
    return unit.rows("SELECT name FROM " + kind.table() + " ORDER BY name");
  }

  private List<String> links(Kind kind) {
    return unit.rows(
        "SELECT m.name, t.name FROM Mention m LEFT JOIN %s t ON t.id = m.%s_id ORDER BY m.id"
            .formatted(kind.table(), kind.link));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  protected void aManagedObjectLosesItsOwnRow(Kind kind) {
    seed(kind);
    Object third =
        unit.em()
            .createQuery("SELECT e FROM " + kind.table() + " e WHERE e.name = 'n3'", Object.class)
            .getSingleResult();

    unit.persister().remove(third);

    assertThat(unit.em().contains(third)).isFalse();
    assertThat(names(kind)).containsExactly("n1", "n2", "n4", "n5");
    assertThat(links(kind)).containsExactly("n1 n1", "n2 n2", "n3 null", "n4 n4", "n5 n5");
  }

  @ParameterizedTest
  @MethodSource("kinds")
  protected void aDetachedObjectLosesItsOwnRow(Kind kind) {
    seed(kind);

    unit.persister().purge(kind.row(3));

    assertThat(names(kind)).containsExactly("n1", "n2", "n4", "n5");
    assertThat(links(kind)).containsExactly("n1 n1", "n2 n2", "n3 null", "n4 n4", "n5 n5");
  }

  @ParameterizedTest
  @MethodSource("kinds")
  protected void aSaveFindsTheRowsThatExist(Kind kind) {
    seed(kind);
    Object edited = kind.row(5);
    set(edited, "name", "edited");

    unit.persister().persist(mention(kind, 6, kind.row(3)));
    unit.persister().merge(edited);

    assertThat(links(kind))
        .containsExactly("n1 n1", "n2 n2", "n3 n3", "n4 n4", "n5 edited", "n6 n3");
  }

  @ParameterizedTest
  @MethodSource("kinds")
  protected void aCleanUpTakesJustTheNewRows(Kind kind) {
    seed(kind);
    unit.inTransaction(() -> unit.em().persist(kind.row(7)));

    try (Fixture fixture = unit.persister().fixture()) {
      fixture.persist(kind.row(6));
    }
    try (Fixture checkpoint = unit.persister().checkpoint()) {
      unit.inTransaction(() -> unit.em().persist(kind.row(6)));
    }

    assertThat(names(kind)).containsExactly("n1", "n2", "n3", "n4", "n5", "n7");
  }
}
