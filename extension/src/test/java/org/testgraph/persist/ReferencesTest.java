package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.GraphException;
import org.testgraph.testing.Unit;

class ReferencesTest {
  @RegisterExtension static final Unit unit = new Unit(ReferencesTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Author")
  static class Author extends Base {}

  @Entity(name = "Book")
  static class Book extends Base {
    @ManyToOne Author author;

    @ManyToOne(cascade = CascadeType.PERSIST)
    Author editor;
  }

  private static Author author(String name) {
    Author author = new Author();
    author.name = name;
    return author;
  }

  private static Book by(Author author) {
    Book book = new Book();
    book.author = author;
    return book;
  }

  private static void assertOneUntouchedAuthor() {
    assertThat(
            unit.rows(
                "SELECT a.name FROM Author a JOIN Book b ON a.id = b.author_id OR a.id ="
                    + " b.editor_id"))
        .containsExactly("Austen");
    assertThat(unit.count("Author")).isEqualTo(1);
  }

  @Test
  void aNewAuthorIsInserted() {
    unit.persister().persist(by(author("Austen")));
    assertOneUntouchedAuthor();
  }

  @Test
  void aDetachedAuthorIsReplacedAndItsEditsAreNotCopied() {
    Author detached = unit.given(author("Austen"));
    detached.name = "edited";
    Book book = unit.persister().persist(by(detached));
    assertOneUntouchedAuthor();
    assertThat(book.author).isSameAs(unit.managed(detached));
  }

  @Test
  void anIdOnlyAuthorNeverOverwritesTheRow() {
    Author stub = new Author();
    stub.id = unit.given(author("Austen")).id;
    unit.evictAll();
    assertThat(unit.persister().persist(by(stub)).author.name).isEqualTo("Austen");
    assertOneUntouchedAuthor();
  }

  @Test
  void anAuthorFromGetReferenceIsKept() {
    Long id = unit.given(author("Austen")).id;
    unit.evictAll();
    unit.persister().persist(by(unit.em().getReference(Author.class, id)));
    assertOneUntouchedAuthor();
  }

  @Test
  void anAuthorFromGetReferenceCanBeRemoved() {
    Book book = unit.given(by(author("Austen")));
    unit.evictAll();
    unit.em().getReference(Book.class, book.id);
    unit.persister().remove(unit.em().getReference(Author.class, book.author.id));
    assertThat(unit.rows("SELECT author_id FROM Book")).containsExactly("null");
  }

  @Test
  void aCascadeToADetachedAuthorDoesNotInsertItAgain() {
    Book book = new Book();
    book.editor = unit.given(author("Austen"));
    unit.persister().persist(book);
    assertOneUntouchedAuthor();
  }

  @Test
  void aDetachedRootIsRefusedWithAPointerToMerge() {
    Author detached = unit.given(author("Austen"));
    assertThat(unit.refused(() -> unit.persister().persist(detached)))
        .hasMessage(
            "Cannot save the Author at the root: it is not managed, and the row with id "
                + detached.id
                + " exists. Use merge to save changes to it.");
  }

  @Test
  void aReferenceToARemovedEntityIsRefused() {
    Author author = unit.managed(unit.given(author("Austen")));
    unit.inTransaction(
        () -> {
          unit.em().remove(author);
          assertThatThrownBy(() -> unit.persister().persist(by(author)))
              .isInstanceOf(GraphException.class)
              .hasMessageContaining("Book.author refers to an entity that was removed");
          unit.persister().persist(author);
        });
    assertThat(unit.count("Author")).isEqualTo(1);
  }

  @Test
  void aSubclassThatIsNoEntityIsRefused() {
    assertThat(unit.refused(() -> unit.persister().persist(by(new Author() {}))))
        .hasMessageContaining("not a subclass or proxy");
  }
}
