package org.testgraph.remove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.testgraph.Plan.Action.DELETE;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PersistenceException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.EntityPersister;
import org.testgraph.OnRemove;
import org.testgraph.RemoveAction;
import org.testgraph.RemoveBlockedException;
import org.testgraph.testing.Unit;

class RulesTest {
  @RegisterExtension static final Unit unit = new Unit(RulesTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Post")
  static class Post extends Base {
    @OneToMany(mappedBy = "post", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Image> images = new ArrayList<>();
  }

  @Entity(name = "Image")
  static class Image extends Base {
    @ManyToOne Post post;

    @OneToMany(mappedBy = "image", orphanRemoval = true)
    List<Crop> crops = new ArrayList<>();
  }

  @Entity(name = "Crop")
  static class Crop extends Base {
    @ManyToOne Image image;
  }

  @Entity(name = "Vote")
  static class Vote extends Base {
    @ManyToOne
    @JoinColumn(nullable = false)
    Post post;

    @ManyToOne Image image;
  }

  @Entity(name = "Reply")
  static class Reply extends Base {
    @ManyToOne
    @OnRemove(RemoveAction.CASCADE)
    Post post;
  }

  @Entity(name = "Citation")
  static class Citation extends Base {
    @ManyToOne
    @OnRemove(RemoveAction.RESTRICT)
    Post post;
  }

  @Entity(name = "Receipt")
  static class Receipt extends Base {
    @ManyToOne
    @JoinColumn(updatable = false)
    Post post;
  }

  @Entity(name = "Draft")
  static class Draft extends Base {}

  @Entity(name = "Mistake")
  static class Mistake extends Base {
    @ManyToOne(optional = false)
    @OnRemove(RemoveAction.SET_NULL)
    Draft draft;
  }

  private final Post post = new Post();

  private <T> T onPost(T entity) {
    set(entity, "post", post);
    return unit.given(entity);
  }

  @Test
  void aRequiredReferrerBlocksRemoveAndIsNamed() {
    List<Vote> votes = Stream.generate(() -> onPost(new Vote())).limit(7).toList();
    RemoveBlockedException blocked =
        (RemoveBlockedException) unit.refused(() -> unit.persister().remove(post));
    assertThat(blocked)
        .hasMessageContainingAll(
            "BLOCKED by 7 Vote [" + votes.get(0).id + ", ",
            ", ...]: Vote.post is required. Use purge, give it the rule CASCADE, or remove these"
                + " rows first.");
    assertThat(blocked.plan().blockers())
        .singleElement()
        .satisfies(
            blocker -> {
              assertThat(blocker.entityType()).isEqualTo(Vote.class);
              assertThat(blocker.via()).isEqualTo("Vote.post");
              assertThat(blocker.firstIds()).hasSize(5);
            });
  }

  @Test
  void purgeDeletesRequiredAndNonUpdatableReferrers() {
    onPost(new Vote());
    onPost(new Receipt());
    assertThat(unit.refused(() -> unit.persister().remove(post)))
        .hasMessageContaining("Receipt.post is not updatable");
    assertThat(unit.persister().purge(post).count(DELETE, Object.class)).isEqualTo(3);
    assertThat(unit.count("Vote")).isEqualTo(0);
  }

  @Test
  void aCascadeRuleDeletesThemAndLeavesTheFirstPersisterAsItWas() {
    onPost(new Vote());
    EntityPersister plain = unit.persister();
    EntityPersister cascading = plain.onRemove(Vote.class, "post", RemoveAction.CASCADE);
    assertThat(plain.preview().remove(post).isBlocked()).isTrue();
    cascading.remove(post);
    assertThat(unit.count("Vote")).isEqualTo(0);
  }

  @Test
  void aReferrerThatTheSamePlanDeletesBlocksNothing() {
    unit.persister().removeAll(List.of(post, onPost(new Vote()), onPost(new Citation())));
    assertThat(unit.count("Post")).isEqualTo(0);
  }

  @Test
  void aReferrerThatTheCallerHasRemovedBlocksNothing() {
    Vote vote = onPost(new Vote());
    unit.inTransaction(
        () -> {
          unit.em().remove(unit.managed(vote));
          unit.persister().remove(post);
        });
    assertThat(unit.count("Post")).isEqualTo(0);
  }

  @Test
  void theAnnotationDecidesAndOnRemoveOverridesIt() {
    onPost(new Reply());
    onPost(new Citation());
    assertThat(unit.refused(() -> unit.persister().purge(post)))
        .hasMessageContaining("Citation.post has the rule RESTRICT");
    unit.persister().onRemove(Citation.class, "post", RemoveAction.SET_NULL).remove(post);
    assertThat(unit.count("Reply")).isEqualTo(0);
    assertThat(unit.rows("SELECT post_id FROM Citation")).containsExactly("null");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRuleWinsOverOrphanRemoval(boolean loaded) {
    Image image = new Image();
    image.crops.add(new Crop());
    onPost(image);
    if (loaded) {
      assertThat(unit.managed(post).images.get(0).crops).hasSize(1);
    }
    unit.persister()
        .onRemove(Image.class, "post", RemoveAction.SET_NULL)
        .remove(unit.managed(post));
    assertThat(unit.rows("SELECT post_id FROM Image")).containsExactly("null");
    assertThat(unit.count("Crop")).isEqualTo(1);
  }

  @Test
  void aRuleMayBeOnAnInverseSide() {
    Image image = onPost(new Image());
    assertThat(
            unit.refused(
                () ->
                    unit.persister()
                        .onRemove(Post.class, "images", RemoveAction.RESTRICT)
                        .remove(image)))
        .hasMessageContaining("Post.images");
    unit.persister().onRemove(Post.class, "images", RemoveAction.CASCADE).remove(image);
    assertThat(unit.count("Post")).isEqualTo(0);
  }

  @Test
  void setNullOnARequiredAssociationIsRefused() {
    assertThat(
            unit.refused(
                () -> unit.persister().onRemove(Vote.class, "post", RemoveAction.SET_NULL)))
        .hasMessageContaining("Vote.post is required");
    Mistake mistake = unit.persister().create(Mistake.class);
    assertThat(unit.refused(() -> unit.persister().remove(mistake.draft)))
        .hasMessageContaining("SET_NULL cannot apply");
  }

  @Test
  void aRuleForAnUnknownAttributeListsTheKnownOnes() {
    assertThatThrownBy(() -> unit.persister().onRemove(Reply.class, "name", RemoveAction.CASCADE))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessage("Reply has no association 'name'. Name one of [post].");
  }

  @Test
  void aForeignKeyThatOnlyTheDatabaseKnowsIsNamedAndNothingChanges() {
    onPost(new Reply());
    unit.database()
        .execute(
            "CREATE TABLE Legacy (post BIGINT, CONSTRAINT legacy_post FOREIGN KEY (post) REFERENCES"
                + " Post (id))");
    unit.database().execute("INSERT INTO Legacy VALUES (" + post.id + ")");
    assertThat(
            catchThrowableOfType(PersistenceException.class, () -> unit.persister().purge(post))
                .getMessage())
        .containsIgnoringCase("legacy_post");
    assertThat(unit.count("Reply")).isEqualTo(1);
    unit.database().execute("DROP TABLE Legacy");
  }
}
