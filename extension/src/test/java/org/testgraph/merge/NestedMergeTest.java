package org.testgraph.merge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

class NestedMergeTest {
  @RegisterExtension static final Unit unit = new Unit(NestedMergeTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Book")
  static class Book extends Base {
    @Version int version;

    @OneToMany(mappedBy = "book", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Chapter> chapters = new ArrayList<>();
  }

  @Entity(name = "Chapter")
  static class Chapter extends Base {
    @ManyToOne
    @JoinColumn(nullable = false)
    Book book;

    @OneToMany(mappedBy = "chapter", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Figure> figures = new ArrayList<>();
  }

  @Entity(name = "Figure")
  static class Figure extends Base {
    @ManyToOne
    @JoinColumn(nullable = false)
    Chapter chapter;
  }

  private static final String FIGURES =
      "SELECT f.name, c.name FROM Figure f JOIN Chapter c ON c.id = f.chapter_id ORDER BY 1";

  private static Chapter chapter(String name) {
    Chapter chapter = new Chapter();
    chapter.name = name;
    return chapter;
  }

  /** Chapters a and b, each with one figure of the same name. */
  private static Book detachedBook() {
    Book book = new Book();
    for (String name : List.of("a", "b")) {
      Chapter chapter = chapter(name);
      chapter.figures.add(new Figure());
      chapter.figures.get(0).name = name;
      book.chapters.add(chapter);
    }
    return unit.given(book);
  }

  @Test
  void aDroppedMemberTakesItsOwnMembersAlong() {
    Book book = detachedBook();
    book.chapters.remove(0);
    unit.persister().merge(book);
    assertThat(unit.rows(FIGURES)).containsExactly("b b");
  }

  @Test
  void aMemberMovesBetweenTwoPartsAndIsNoOrphan() {
    Book book = detachedBook();
    Figure figure = book.chapters.get(0).figures.remove(0);
    book.chapters.get(1).figures.add(figure);
    figure.chapter = book.chapters.get(1);
    unit.persister().merge(book);
    assertThat(unit.rows(FIGURES)).containsExactly("a b", "b b");
    assertThat(unit.rows("SELECT $version FROM Book")).containsExactly("2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMemberMovesFromADroppedPartToANewOne(boolean bothSides) {
    Book book = detachedBook();
    Figure figure = book.chapters.get(0).figures.get(0);
    book.chapters.set(0, chapter("new"));
    book.chapters.get(0).figures.add(figure);
    figure.chapter = bothSides ? book.chapters.get(0) : null;
    unit.persister().merge(book);
    assertThat(unit.rows(FIGURES)).containsExactly("a new", "b b");
    assertThat(unit.count("Chapter")).isEqualTo(2);
  }

  @Test
  void whereTheListsAndTheOwningSideDisagreeTheOwningSideWinsAndNothingIsLost() {
    Book book = detachedBook();
    book.chapters.get(1).figures.add(book.chapters.get(0).figures.remove(0));
    unit.persister().merge(book);
    assertThat(unit.rows(FIGURES)).containsExactly("a a", "b b");
  }

  @Test
  void aChangeTwoLevelsDownRaisesTheRootsVersion() {
    Book book = detachedBook();
    book.chapters.get(0).figures.get(0).name = "edited";
    assertThat(unit.persister().merge(book).version)
        .isEqualTo(Provider.current().firstVersion() + 1);
  }

  @Test
  void persistMovesAManagedMemberWithoutMakingItAnOrphan() {
    Book book = unit.managed(detachedBook());
    Figure figure = book.chapters.get(0).figures.get(0);
    set(figure, "chapter", book.chapters.get(1));
    unit.persister().persist(book);
    assertThat(unit.count("Figure")).isEqualTo(2);
    assertThat(book.chapters.get(1).figures).hasSize(2);
  }
}
