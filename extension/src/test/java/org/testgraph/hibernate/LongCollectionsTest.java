package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.Access;
import jakarta.persistence.AccessType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.PostPersist;
import java.lang.reflect.Method;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hibernate.annotations.AttributeAccessor;
import org.hibernate.annotations.CollectionType;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.collection.spi.PersistentList;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.metamodel.CollectionClassification;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.property.access.internal.PropertyAccessStrategyFieldImpl;
import org.hibernate.property.access.spi.Getter;
import org.hibernate.property.access.spi.GetterMethodImpl;
import org.hibernate.property.access.spi.PropertyAccess;
import org.hibernate.property.access.spi.PropertyAccessStrategy;
import org.hibernate.property.access.spi.Setter;
import org.hibernate.usertype.UserCollectionType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.platform.commons.support.ReflectionSupport;
import org.testgraph.testing.Unit;

/**
 * One-way collections with NOT NULL join columns, of a length at which a search for each member
 * would tell. No update follows the inserts to mend their keys, and the positions are unique.
 */
class LongCollectionsTest {
  private static final int SIZE = 300;

  @RegisterExtension
  static final Unit unit =
      new Unit(LongCollectionsTest.class)
          .then(
              "ALTER TABLE Page ADD UNIQUE (book_id, place)",
              "ALTER TABLE Line ADD UNIQUE (book_id, place)");

  @MappedSuperclass
  abstract static class Numbered {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    int serial;
    transient Runnable afterInsert = () -> {};

    @PostPersist
    void inserted() {
      afterInsert.run();
    }
  }

  @Entity(name = "Book")
  static class Book extends Numbered {
    static final AtomicInteger MADE = new AtomicInteger();

    final transient int number = MADE.incrementAndGet();

    @OneToMany
    @JoinColumn(name = "book_id", nullable = false, updatable = false)
    @OrderColumn(name = "place")
    List<Page> pages = new ArrayList<>();

    @OneToMany
    @JoinColumn(name = "book_id", nullable = false, updatable = false)
    Set<Stamp> stamps = new HashSet<>();

    @OneToMany
    @JoinColumn(name = "book_id", nullable = false)
    @MapKeyColumn(name = "word", nullable = true)
    Map<String, Term> terms = new HashMap<>();

    @OneToMany
    @JoinColumn(name = "book_id", nullable = false, updatable = false)
    List<Plate> plates = new ArrayList<>();

    @OneToMany
    @JoinColumn(name = "book_id", nullable = false, updatable = false)
    @OrderColumn(name = "place")
    @CollectionType(type = Shelving.class)
    List<Chart> charts = new Shelf();

    @OneToMany
    @JoinColumn(name = "book_id", nullable = false, updatable = false)
    @AttributeAccessor(strategy = ByMethod.class)
    List<Sketch> sketches = new ArrayList<>();

    List<Sketch> sketches() {
      return number > 0 ? sketches : null;
    }

    private transient List<Line> lines = new ArrayList<>();

    @Access(AccessType.PROPERTY)
    @OneToMany
    @JoinColumn(name = "book_id", nullable = false, updatable = false)
    @OrderColumn(name = "place")
    List<Line> getLines() {
      return lines;
    }

    void setLines(List<Line> lines) {
      lines.forEach(line -> line.book = this);
      this.lines = lines;
    }
  }

  @Entity(name = "Page")
  static class Page extends Numbered {}

  @Entity(name = "Chart")
  static class Chart extends Numbered {}

  @Entity(name = "Sketch")
  static class Sketch extends Numbered {}

  @Entity(name = "Plate")
  static class Plate extends Numbered {}

  @Entity(name = "Stamp")
  static class Stamp extends Numbered {}

  @Entity(name = "Term")
  static class Term extends Numbered {}

  @Entity(name = "Line")
  static class Line extends Numbered {
    transient Book book;
  }

  @SuppressWarnings("serial")
  static final class Shelf extends ArrayList<Chart> {}

  /** It takes only its own lists, bare or wrapped. */
  public static class Shelving implements UserCollectionType {
    private static List<?> own(Object list) {
      return list instanceof PersistentList<?> wrapped ? wrapped : (Shelf) list;
    }

    @Override
    public CollectionClassification getClassification() {
      return CollectionClassification.LIST;
    }

    @Override
    public Class<?> getCollectionClass() {
      return List.class;
    }

    @Override
    public PersistentCollection<?> instantiate(
        SharedSessionContractImplementor session, CollectionPersister persister) {
      return new PersistentList<>(session);
    }

    @Override
    public Object instantiate(int size) {
      return new Shelf();
    }

    @Override
    public PersistentCollection<?> wrap(SharedSessionContractImplementor session, Object list) {
      return new PersistentList<>(session, (List<?>) list);
    }

    @Override
    public Iterator<?> getElementsIterator(Object list) {
      return own(list).iterator();
    }

    @Override
    public boolean contains(Object list, Object member) {
      return own(list).contains(member);
    }

    @Override
    public Object indexOf(Object list, Object member) {
      return contains(list, member) ? own(list).indexOf(member) : null;
    }

    @Override
    @SuppressWarnings("rawtypes") // as Hibernate declares it
    public Object replaceElements(
        Object from,
        Object to,
        CollectionPersister persister,
        Object owner,
        Map copies,
        SharedSessionContractImplementor session) {
      throw new UnsupportedOperationException();
    }
  }

  /** Reads an attribute by the method of its name, and writes its field. */
  public static class ByMethod implements PropertyAccessStrategy {
    @Override
    public PropertyAccess buildPropertyAccess(Class<?> type, String name, boolean needsSetter) {
      Method method = ReflectionSupport.findMethod(type, name).orElseThrow();
      method.setAccessible(true);
      return new PropertyAccess() {
        @Override
        public PropertyAccessStrategy getPropertyAccessStrategy() {
          return ByMethod.this;
        }

        @Override
        public Getter getGetter() {
          return new GetterMethodImpl(type, name, method);
        }

        @Override
        public Setter getSetter() {
          return new PropertyAccessStrategyFieldImpl()
              .buildPropertyAccess(type, name, true)
              .getSetter();
        }
      };
    }
  }

  private static final class CountingList<T> extends AbstractList<T> {
    private final List<T> members;
    private int reads;

    CountingList(List<T> members) {
      this.members = members;
    }

    @Override
    public T get(int index) {
      reads++;
      return members.get(index);
    }

    @Override
    public int size() {
      return members.size();
    }
  }

  private static <T extends Numbered> List<T> numbered(Supplier<T> maker, int from) {
    List<T> all = new ArrayList<>();
    for (int i = from; i < from + SIZE; i++) {
      all.add(maker.get());
      set(all.get(all.size() - 1), "serial", i);
    }
    return all;
  }

  private static Book book(int serial) {
    Book book = new Book();
    set(book, "serial", serial);
    return book;
  }

  /** The members of the book whose serial is the first of theirs. */
  private static int count(String table, String condition) {
    return unit.count(
        "%s m, Book b WHERE m.book_id = b.id AND m.serial - b.serial BETWEEN 0 AND %d AND %s"
            .formatted(table, SIZE - 1, condition));
  }

  @Test
  void eachMemberIsInsertedWithItsOwnHolderAndPlace() {
    List<Book> books = List.of(book(0), book(SIZE));
    for (int i = 0; i < books.size(); i++) {
      Map<String, Term> terms = new HashMap<>();
      numbered(Term::new, i * SIZE).forEach(term -> terms.put("w" + term.serial, term));
      set(books.get(i), "pages", numbered(Page::new, i * SIZE));
      set(books.get(i), "stamps", new HashSet<>(numbered(Stamp::new, i * SIZE)));
      set(books.get(i), "terms", terms);
      set(books.get(i), "plates", numbered(Plate::new, i * SIZE));
    }

    unit.persister().persistAll(books);

    assertThat(count("Page", "m.place = m.serial - b.serial")).isEqualTo(2 * SIZE);
    assertThat(count("Stamp", "1 = 1")).isEqualTo(2 * SIZE);
    assertThat(count("Plate", "1 = 1")).isEqualTo(2 * SIZE);
    assertThat(count("Term", "m.word = CONCAT('w', m.serial)")).isEqualTo(2 * SIZE);
    assertThat(unit.count("Book")).isEqualTo(2);
  }

  @Test
  void theListIsReadAFewTimesOverAndNotOnceForEachMember() {
    CountingList<Page> pages = new CountingList<>(numbered(Page::new, 0));
    Book book = book(0);
    set(book, "pages", pages);

    unit.persister().persist(book);

    assertThat(pages.reads).isLessThan(50 * SIZE);
  }

  @Test
  void newMembersOfAStoredHolderComeAfterItsOldOnes() {
    Book book = book(0);
    set(book, "pages", numbered(Page::new, 0));
    unit.persister().persist(book);
    book.pages.addAll(numbered(Page::new, SIZE));

    unit.persister().persist(book);

    assertThat(unit.rows("SELECT serial FROM Page WHERE place = serial ORDER BY place"))
        .isEqualTo(IntStream.range(0, 2 * SIZE).mapToObj(Integer::toString).toList());
  }

  @Test
  void aMemberThatACallbackMovesBeforeItsInsertGetsItsNewHolder() {
    Book first = book(0);
    Book second = book(1);
    set(first, "stamps", new LinkedHashSet<Stamp>());
    moveTheLast(numbered(Page::new, 0), () -> first.pages, () -> second.pages);
    moveTheLast(numbered(Plate::new, 0), () -> first.plates, () -> second.plates);
    moveTheLast(numbered(Stamp::new, 0), () -> first.stamps, () -> second.stamps);

    unit.persister().persistAll(List.of(first, second));

    for (String table : List.of("Page", "Plate", "Stamp")) {
      assertThat(unit.rows("SELECT serial FROM " + table + " WHERE book_id = " + second.id))
          .as(table)
          .containsExactly("" + (SIZE - 1));
    }
  }

  private static <T extends Numbered> void moveTheLast(
      List<T> members, Supplier<Collection<T>> from, Supplier<Collection<T>> to) {
    from.get().addAll(members);
    members.get(0).afterInsert =
        () -> {
          from.get().remove(members.get(SIZE - 1));
          to.get().add(members.get(SIZE - 1));
        };
  }

  @Test
  void noFurtherHolderIsConstructed() {
    unit.persister().persist(book(0)); // the unit's start makes some
    Book book = book(0);
    set(book, "pages", numbered(Page::new, 0));

    unit.persister().persist(book);

    assertThat(book(0).number).isEqualTo(book.number + 1);
  }

  @Test
  void aCollectionTypeSeesNoOtherListThanItsOwn() {
    Book book = book(0);
    book.charts.addAll(numbered(Chart::new, 0));

    unit.persister().persist(book);

    assertThat(count("Chart", "m.place = m.serial")).isEqualTo(SIZE);
  }

  @Test
  void anAccessorSeesNoOtherHolderThanTheRealOne() {
    Book book = book(0);
    book.sketches.addAll(numbered(Sketch::new, 0));

    unit.persister().persist(book);

    assertThat(count("Sketch", "1 = 1")).isEqualTo(SIZE);
  }

  @Test
  void aSetterSeesNoOtherHolderThanTheRealOne() {
    Book book = book(0);
    List<Line> lines = numbered(Line::new, 0);
    book.setLines(lines);

    unit.persister().persist(book);

    assertThat(count("Line", "m.place = m.serial")).isEqualTo(SIZE);
    assertThat(lines).allMatch(line -> line.book == book);
  }
}
