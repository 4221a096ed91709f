package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.UNLINK;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.persistence.annotations.BatchFetch;
import org.eclipse.persistence.annotations.BatchFetchType;
import org.eclipse.persistence.annotations.ClassExtractor;
import org.eclipse.persistence.annotations.JoinFetch;
import org.eclipse.persistence.annotations.Noncacheable;
import org.eclipse.persistence.annotations.ReadTransformer;
import org.eclipse.persistence.annotations.WriteTransformer;
import org.eclipse.persistence.sessions.DataRecord;
import org.eclipse.persistence.sessions.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Plan;
import org.testgraph.testing.Unit;

/** EclipseLink's own ways of reading, caching and writing rows. */
class FetchingAndCachingTest {
  @RegisterExtension static final Unit unit = new Unit(FetchingAndCachingTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Forum")
  static class Forum extends Base {
    @OneToMany(mappedBy = "forum")
    @BatchFetch(BatchFetchType.IN)
    List<Topic> topics = new ArrayList<>();
  }

  @Entity(name = "Board")
  static class Board extends Base {
    @OneToMany(mappedBy = "board", fetch = FetchType.EAGER)
    @Noncacheable
    List<Notice> notices = new ArrayList<>();
  }

  @Entity(name = "Topic")
  static class Topic extends Base {
    @ManyToOne
    @JoinFetch(org.eclipse.persistence.annotations.JoinFetchType.OUTER)
    Forum forum;
  }

  public static class ByName extends org.eclipse.persistence.descriptors.ClassExtractor {
    @Override
    @SuppressWarnings("unchecked")
    public <T> Class<T> extractClassFromRow(DataRecord row, Session session) {
      return (Class<T>) ("urgent".equals(row.get("NAME")) ? Alert.class : Notice.class);
    }
  }

  @Entity(name = "Notice")
  @Inheritance
  @ClassExtractor(ByName.class)
  static class Notice extends Base {
    @ManyToOne Board board;
  }

  @Entity(name = "Alert")
  static class Alert extends Notice {}

  @Entity(name = "Poll")
  static class Poll extends Base {
    @ReadTransformer(method = "readScore")
    @WriteTransformer(method = "writeScore", column = @Column(name = "TENTHS"))
    Integer score = 1;

    public Integer readScore(DataRecord row, Session session) {
      return Integer.parseInt(row.get("TENTHS").toString()) / 10;
    }

    public Integer writeScore() {
      return score * 10;
    }
  }

  private static Forum forum() {
    Forum forum = new Forum();
    forum.topics.addAll(List.of(new Topic(), new Topic()));

    return forum;
  }

  @Test
  void batchFetchedListsShowAddedAndRemovedMembers() {
    Forum first = unit.given(forum(), forum());
    unit.factory().getCache().evictAll();
    List<Forum> forums =
        unit.em().createQuery("SELECT f FROM Forum f ORDER BY f.id", Forum.class).getResultList();
    assertThat(forums.get(1).topics).hasSize(2);
    unit.persister().remove(first.topics.get(0));
    assertThat(unit.managed(first).topics).hasSize(1);
  }

  @Test
  void aPartlyCachedEntityLosesItsRemovedMembers() {
    Board board = new Board();
    board.notices.add(new Notice());
    board.notices.add(new Notice());
    unit.given(board);
    unit.persister().remove(board.notices.get(0));
    assertThat(unit.detached(board).notices).hasSize(1);
  }

  @Test
  void aClassExtractorTellsTheTypes() {
    Board board = new Board();
    board.notices.addAll(List.of(new Notice(), new Alert()));
    board.notices.get(1).name = "urgent";
    Plan plan = unit.persister().remove(unit.given(board));
    assertThat(List.of(plan.count(UNLINK, Notice.class), plan.count(UNLINK, Alert.class)))
        .containsExactly(2L, 1L);
    assertThat(unit.rows("SELECT board_id FROM Notice")).containsExactly("null", "null");
  }

  @Test
  void aTransformationIsSavedAndMerged() {
    Poll copy = unit.detached(unit.given(new Poll()));
    copy.score = 4;
    unit.persister().merge(copy);
    assertThat(unit.rows("SELECT tenths FROM Poll")).containsExactly("40");
  }
}
