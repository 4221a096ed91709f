package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKey;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.MapKeyJoinColumn;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

class MapsAndListsTest {
  @RegisterExtension static final Unit unit = new Unit(MapsAndListsTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Topic")
  static class Topic extends Base {}

  @Entity(name = "Page")
  static class Page extends Base {
    @ManyToOne Wiki wiki;
    @ManyToOne Wiki namedIn;
    @ManyToOne Wiki slotIn;
    @ManyToOne Wiki topicIn;
  }

  @Entity(name = "Wiki")
  static class Wiki extends Base {
    @OneToMany(mappedBy = "wiki")
    @OrderColumn(name = "page_no")
    List<Page> pages = new ArrayList<>();

    @ManyToMany
    @JoinTable(name = "Tour")
    @OrderColumn(name = "step")
    List<Page> tour = new ArrayList<>();

    @OneToMany(mappedBy = "namedIn")
    @MapKey(name = "name")
    Map<String, Page> byName = new HashMap<>();

    @OneToMany(mappedBy = "slotIn")
    @MapKeyColumn(name = "slot", nullable = true)
    Map<String, Page> bySlot = new HashMap<>();

    @OneToMany(mappedBy = "topicIn")
    @MapKeyJoinColumn(name = "topic_id", nullable = true)
    Map<Topic, Page> mainPages = new HashMap<>();

    @ManyToMany
    @JoinTable(name = "Featured")
    @MapKeyJoinColumn(name = "topic_id")
    Map<Topic, Page> featured = new HashMap<>();

    @ElementCollection
    @CollectionTable(name = "Summary")
    @MapKeyJoinColumn(name = "topic_id")
    @Column(name = "line")
    Map<Topic, String> summaries = new HashMap<>();
  }

  private static Page page(String name) {
    Page page = new Page();
    page.name = name;
    return page;
  }

  private static Wiki wiki(String... names) {
    Wiki wiki = new Wiki();
    Stream.of(names).forEach(name -> wiki.pages.add(page(name)));
    wiki.tour.addAll(wiki.pages);
    return wiki;
  }

  private static Wiki keyedBy(Topic topic) {
    Wiki wiki = new Wiki();
    for (Topic key : List.of(topic, new Topic())) {
      wiki.featured.put(key, page("featured"));
      wiki.mainPages.put(key, page("main"));
      wiki.summaries.put(key, "short");
    }
    return wiki;
  }

  private static void assertOrder(String... rows) {
    assertThat(unit.rows("SELECT page_no, name FROM Page ORDER BY 1")).containsExactly(rows);
    assertThat(
            unit.rows(
                "SELECT t.step, p.name FROM Tour t JOIN Page p ON p.id = t.tour_id ORDER BY 1"))
        .containsExactly(rows);
  }

  @Test
  void orderedListsAreSavedInOrder() {
    unit.persister().persist(wiki("c", "a", "b"));
    assertOrder("0 c", "1 a", "2 b");
  }

  @Test
  void aMemberIsAppendedToAnUnloadedOrderedList() {
    Page page = page("b");
    page.wiki = unit.given(wiki("a"));
    unit.persister().persist(page);
    assertThat(unit.rows("SELECT page_no, name FROM Page ORDER BY 1"))
        .containsExactly("0 a", "1 b");
  }

  @Test
  void theMiddleOfAnOrderedListLeavesNoGap() {
    Wiki wiki = unit.given(wiki("a", "b", "c"));
    unit.persister().remove(wiki.pages.get(1));
    assertOrder("0 a", "1 c");
  }

  @Test
  void mergeReorders() {
    Wiki copy = unit.detached(unit.given(wiki("a", "b", "c")), "pages", "tour");
    Collections.reverse(copy.pages);
    Collections.reverse(copy.tour);
    unit.persister().merge(copy);
    assertOrder("0 c", "1 b", "2 a");
  }

  @Test
  void newAndDetachedMapKeysAndValuesAreSaved() {
    Wiki wiki = keyedBy(unit.given(new Topic()));
    wiki.bySlot.put("top", page("slotted"));
    unit.persister().persist(wiki);
    assertThat(unit.count("Topic")).isEqualTo(2);
    assertThat(unit.rows("SELECT topic_id FROM Featured"))
        .hasSize(2)
        .hasSameElementsAs(unit.rows("SELECT id FROM Topic"))
        .hasSameElementsAs(unit.rows("SELECT topic_id FROM Summary"));
    assertThat(unit.rows("SELECT name FROM Page WHERE slot = 'top'")).containsExactly("slotted");
    assertThat(wiki.summaries.keySet()).allMatch(unit.em()::contains);
  }

  @Test
  void aMemberJoinsAMapThatIsKeyedByItsAttribute() {
    Page page = page("home");
    page.namedIn = new Wiki();
    assertThat(unit.persister().persist(page).namedIn.byName).containsOnlyKeys("home");
  }

  @Test
  void aMemberWhoseKeyOnlyTheMapCanTellIsRefused() {
    Page page = page("lost");
    page.slotIn = new Wiki();
    assertThat(unit.refused(() -> unit.persister().persist(page)))
        .hasMessageContaining("the map Wiki.bySlot");
  }

  @Test
  void anEntryGoesWithItsKeyAndItsValueStays() {
    Topic topic = new Topic();
    unit.given(keyedBy(topic));
    unit.persister().remove(topic);
    assertThat(unit.count("Featured")).isEqualTo(1);
    assertThat(unit.count("Summary")).isEqualTo(1);
    assertThat(unit.rows("SELECT COUNT(*), COUNT(topic_id), COUNT(topicIn_id) FROM Page"))
        .containsExactly("4 1 1");
  }

  @Test
  void anEntryGoesWithItsValue() {
    Topic topic = new Topic();
    Wiki wiki = unit.given(keyedBy(topic));
    unit.persister().removeAll(List.of(wiki.featured.get(topic), wiki.mainPages.get(topic)));
    assertThat(unit.count("Featured")).isEqualTo(1);
    assertThat(unit.count("Topic")).isEqualTo(2);
  }

  @Test
  void entriesGoWithTheirOwner() {
    unit.persister().remove(unit.given(keyedBy(new Topic())));
    assertThat(unit.count("Featured")).isEqualTo(0);
    assertThat(unit.count("Summary")).isEqualTo(0);
    unit.persister().purgeAll(Topic.class);
    assertThat(unit.count("Page")).isEqualTo(4);
  }
}
