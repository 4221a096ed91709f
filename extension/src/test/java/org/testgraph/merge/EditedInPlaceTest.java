package org.testgraph.merge;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Temporal;
import jakarta.persistence.TemporalType;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/**
 * EclipseLink shares these values between a detached copy, the shared cache and the managed object.
 */
@SuppressWarnings("JavaUtilDate") // entities have such attributes
class EditedInPlaceTest {
  @RegisterExtension static final Unit unit = new Unit(EditedInPlaceTest.class);

  static final class Words {
    final List<String> all = new ArrayList<>();

    /** Hibernate writes a converted value at every flush, unless it can compare that so. */
    @Override
    public boolean equals(Object other) {
      return Provider.isHibernate()
          ? other instanceof Words words && all.equals(words.all)
          : this == other;
    }

    @Override
    public int hashCode() {
      return 0;
    }
  }

  @Converter
  public static class Joined implements AttributeConverter<Words, String> {
    @Override
    public String convertToDatabaseColumn(Words words) {
      return words == null ? null : String.join(",", words.all);
    }

    @Override
    public Words convertToEntityAttribute(String text) {
      Words words = new Words();
      words.all.addAll(text == null ? List.of() : List.of(text.split(",", -1)));
      return words;
    }
  }

  @Embeddable
  static class Back {
    @Convert(converter = Joined.class)
    Words notes;
  }

  @Entity(name = "Card")
  static class Card {
    @Id long id;
    @Version int version;

    @Convert(converter = Joined.class)
    Words words;

    @Temporal(TemporalType.TIMESTAMP)
    Date due;

    @Embedded Back back;
  }

  private Card card;

  @BeforeEach
  void findItFirst() {
    unit.sql(
        "INSERT INTO Card (id, version, words, notes, due) VALUES (1, 1, 'a', 'x', '2001-01-01"
            + " 00:00:00')");
    unit.skipJudging(); // Words has no text to compare
    card = new Card();
    card.id = 1;
    card = unit.detached(card);
    unit.managed(card);
  }

  @Test
  void eachEditIsWritten() {
    card.words.all.add("b");
    card.back.notes.all.add("y");
    card.due.setTime(card.due.getTime() + 86_400_000);

    unit.persister().merge(card);

    assertThat(
            unit.rows("SELECT version, words, notes FROM Card WHERE due > '2001-01-01 12:00:00'"))
        .containsExactly("2 a,b x,y");
  }

  @Test
  void withNoEditNothingIsWrittenAndTheManagedObjectSharesNothingAfterwards() {
    Card managed = unit.persister().merge(card);
    card.words.all.add("late");

    assertThat(managed.words.all).containsExactly("a");
    assertThat(unit.rows("SELECT version, words FROM Card")).containsExactly("1 a");
  }
}
