package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.UNLINK;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Unit;

class MappedTwiceTest {
  @RegisterExtension static final Unit unit = new Unit(MappedTwiceTest.class);

  @Entity(name = "Person")
  static class Person {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @OneToMany(mappedBy = "moderator")
    List<Conversation> moderated = new ArrayList<>();

    @OneToMany
    @JoinColumn(name = "author_id", insertable = false, updatable = false)
    List<Note> notes = new ArrayList<>();

    @ManyToOne Conversation favourite;
  }

  @Entity(name = "Conversation")
  static class Conversation {
    @Id @GeneratedValue Long id;
    @Version int version;

    @Column(name = "moderator_id")
    Long moderatorId;

    @ManyToOne
    @JoinColumn(name = "moderator_id", insertable = false, updatable = false)
    Person moderator;

    @Column(name = "starter_id", insertable = false, updatable = false)
    Long starterId;

    @ManyToOne
    @JoinColumn(name = "starter_id")
    Person starter;

    @ManyToOne
    @JoinColumn(name = "starter_id", insertable = false, updatable = false)
    Person firstSpeaker;
  }

  @Entity(name = "Note")
  static class Note {
    @Id @GeneratedValue Long id;

    @Column(name = "author_id")
    Long authorId;
  }

  @Test
  void onlyTheIdWasSet() {
    Conversation conversation = new Conversation();
    conversation.moderatorId = unit.given(new Person()).id;
    conversation.starterId = conversation.moderatorId;
    unit.persister().persist(conversation);
    assertThat(unit.rows("SELECT moderator_id, starter_id FROM Conversation"))
        .containsExactly(conversation.moderator.id + " " + conversation.starter.id);
    assertThat(conversation.firstSpeaker).isSameAs(conversation.starter);
  }

  @Test
  void onlyAReadOnlyAssociationWasSet() {
    Conversation conversation = new Conversation();
    conversation.moderator = new Person();
    conversation.firstSpeaker = new Person();
    unit.persister().persist(conversation);
    assertThat(unit.rows("SELECT moderator_id, starter_id, $version FROM Conversation"))
        .containsExactly(conversation.moderator.id + " " + conversation.firstSpeaker.id + " 1");
    assertThat(conversation.moderatorId).isEqualTo(conversation.moderator.id);
  }

  @Test
  void aManagedRowFollowsWhicheverWasChanged() {
    Conversation conversation = unit.managed(unit.given(new Conversation()));
    set(conversation, "moderator", new Person());
    unit.persister().persist(conversation);
    assertThat(unit.rows("SELECT moderator_id FROM Conversation"))
        .containsExactly("" + conversation.moderator.id);
    Long other = unit.given(new Person()).id;
    set(conversation, "moderatorId", other);
    unit.persister().persist(conversation);
    assertThat(conversation.moderator.id).isEqualTo(other);
  }

  @Test
  void aReadOnlyListFillsItsMembersIds() {
    Person person = new Person();
    person.notes.add(new Note());
    unit.persister().persist(person);
    assertThat(unit.rows("SELECT author_id FROM Note")).containsExactly("" + person.id);
  }

  @Test
  void aCycleThroughSuchAColumnIsSaved() {
    Person person = new Person();
    person.favourite = new Conversation();
    person.favourite.moderator = person;
    unit.persister().persist(person);
    assertThat(
            unit.rows(
                "SELECT c.id FROM Conversation c JOIN Person p ON p.id = c.moderator_id AND"
                    + " p.favourite_id = c.id"))
        .hasSize(1);
  }

  @Test
  void twoValuesThatDisagreeAreRefused() {
    Conversation conversation = new Conversation();
    conversation.moderator = unit.given(new Person());
    conversation.moderatorId = unit.given(new Person()).id;
    assertThat(unit.refused(() -> unit.persister().persist(conversation)))
        .hasMessageContaining("name different rows");
  }

  @Test
  void anIdWithNoRowIsRefused() {
    Conversation conversation = new Conversation();
    conversation.moderatorId = 404L;
    assertThat(unit.refused(() -> unit.persister().persist(conversation)))
        .hasMessageContaining("Conversation.moderator is set to 404");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void removeNullsEveryMappingOfTheColumn(boolean managed) {
    Conversation conversation = new Conversation();
    conversation.moderator = new Person();
    conversation.starter = conversation.moderator;
    conversation.moderator.notes.add(new Note());
    unit.given(conversation);
    if (managed) {
      unit.managed(conversation);
    }
    assertThat(unit.persister().remove(conversation.moderator).count(UNLINK, Object.class))
        .isEqualTo(2);
    assertThat(unit.rows("SELECT moderator_id, starter_id, $version FROM Conversation"))
        .containsExactly("null null 2");
    assertThat(unit.rows("SELECT author_id FROM Note")).containsExactly("null");
  }

  @Test
  void mergeTakesTheIdAlone() {
    Conversation copy = unit.detached(unit.given(new Conversation()));
    copy.moderatorId = unit.given(new Person()).id;
    assertThat(unit.persister().merge(copy).moderator.id).isEqualTo(copy.moderatorId);
    assertThat(unit.rows("SELECT moderator_id FROM Conversation"))
        .containsExactly("" + copy.moderatorId);
  }

  @Test
  void aMemberThatAMergeDropsLosesTheBasicAttributeToo() {
    Conversation conversation = new Conversation();
    conversation.moderator = new Person();
    unit.given(conversation);
    Person copy = unit.detached(conversation.moderator, "moderated");
    copy.moderated.clear();

    unit.persister().merge(copy);

    assertThat(unit.rows("SELECT moderator_id FROM Conversation")).containsExactly("null");
  }
}
