package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.annotations.SQLRestriction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** A purge follows the cascade of a filtered collection, so {@code createReferrers} does too. */
class FilteredReferrersTest {
  @RegisterExtension static final Unit unit = new Unit(FilteredReferrersTest.class);

  @Entity(name = "Board")
  static class Board {
    @Id long id;

    @OneToMany(mappedBy = "board", cascade = CascadeType.REMOVE)
    @SQLRestriction("gone = 0")
    List<Card> cards = new ArrayList<>();
  }

  @Entity(name = "Card")
  static class Card {
    @Id long id;
    int gone;
    @ManyToOne Board board;
  }

  @Entity(name = "Vote")
  static class Vote {
    @Id long id;
    @ManyToOne Card card;
  }

  @Test
  void aMemberOfTheCollectionGetsReferrers() {
    unit.persister().createReferrers(unit.persister().create(Board.class));

    assertThat(unit.count("Vote v, Card c WHERE v.card_id = c.id AND c.board_id IS NOT NULL"))
        .isEqualTo(1);
  }
}
