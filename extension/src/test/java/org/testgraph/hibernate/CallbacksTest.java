package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PostPersist;
import jakarta.persistence.PostRemove;
import jakarta.persistence.PrePersist;
import jakarta.validation.constraints.NotNull;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.hibernate.Session;
import org.hibernate.annotations.IdGeneratorType;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.envers.Audited;
import org.hibernate.id.IdentifierGenerator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Unit;

/** Callbacks and generators see what they see under {@code em.persist} and {@code em.remove}. */
class CallbacksTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(CallbacksTest.class).with("hibernate.integration.envers.enabled", "true");

  private static final List<String> heard = new ArrayList<>();

  @Entity
  static class Folder {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @ManyToOne Folder parent;
    String path;
    boolean labelled;
    @ManyToOne Label label;

    @OneToMany(mappedBy = "parent")
    List<Folder> children = new ArrayList<>();

    @PrePersist
    void path() {
      path = parent == null ? "/" : parent.path + parent.id + "/";
      heard.add(path);
      label = labelled ? new Label() : null;
    }
  }

  @Entity
  static class Label {
    @Id @GeneratedValue Long id;
  }

  @Entity
  static class Page {
    @Id String id;

    @ManyToOne(optional = false)
    Folder folder;

    @PrePersist
    void id() {
      id = folder.id.toString() + "-1";
    }
  }

  @Entity
  static class Shelf {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @ManyToOne(optional = false)
    Label label;

    String code;
  }

  @Entity
  static class Crashing {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    Shelf shelf;

    String place;

    @PrePersist
    void place() {
      place = shelf.id.toString() + "/" + shelf.code.trim();
    }
  }

  @Entity
  static class Copying {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    Shelf shelf;

    String title;
    @NotNull String sortKey;

    @PrePersist
    void sortKey() {
      sortKey = title;
    }
  }

  @Entity
  static class Sale {
    @Id @GeneratedValue Long id;

    @PostPersist
    void look() {
      unit.em()
          .unwrap(Session.class)
          .doWork(
              connection -> {
                try (java.sql.Statement statement = connection.createStatement()) {
                  heard.add(
                      "rows "
                          + statement.executeUpdate("UPDATE Sale SET seen = 1 WHERE id = " + id));
                }
              });
    }

    int seen;
  }

  @Entity
  @Audited(withModifiedFlag = true)
  static class Bill {
    @Id long id;

    @OneToMany(mappedBy = "bill", cascade = CascadeType.ALL)
    List<Line> lines = new ArrayList<>();

    @ElementCollection Set<String> tags = new HashSet<>();

    @PostRemove
    void count() {
      heard.add(lines.size() + " " + tags.size());
    }
  }

  @Entity
  @Audited
  static class Line {
    @Id long id;

    @ManyToOne(optional = false)
    Bill bill;
  }

  public static class KeepOrMake implements IdentifierGenerator {
    @Override
    public Object generate(SharedSessionContractImplementor session, Object doc) {
      return Objects.requireNonNullElse(((Doc) doc).id, "made");
    }

    @Override
    public boolean allowAssignedIdentifiers() {
      return true;
    }
  }

  @IdGeneratorType(KeepOrMake.class)
  @Retention(RetentionPolicy.RUNTIME)
  @interface Kept {}

  @Entity
  static class Doc {
    @Id @Kept String id;
  }

  @BeforeEach
  void forget() {
    heard.clear();
  }

  private static Folder under(Folder parent) {
    Folder folder = new Folder();
    folder.parent = parent;
    return folder;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void prePersistRunsOnceAndSeesTheIdsOfNewAncestors(boolean addsToTheGraph) {
    Folder root = new Folder();
    Folder child = under(root);
    Folder leaf = under(child);
    child.labelled = addsToTheGraph;
    leaf.labelled = addsToTheGraph;

    unit.persister().persist(leaf);

    assertThat(heard)
        .containsExactly("/", "/%d/".formatted(root.id), "/%d/%d/".formatted(root.id, child.id));
    assertThat(unit.rows("SELECT path FROM Folder ORDER BY id")).isEqualTo(heard);
    assertThat(unit.count("Folder WHERE label_id IS NOT NULL")).isEqualTo(addsToTheGraph ? 2 : 0);
  }

  @Test
  void soItDoesInCreateAndMerge() {
    try (Fixture fixture = unit.persister().fixture()) {
      Folder made =
          fixture.create(
              Folder.class,
              folder -> {
                folder.parent = new Folder();
                folder.labelled = true;
              });
      Folder merged = fixture.merge(under(new Folder()));
      Page page = fixture.create(Page.class);

      assertThat(List.of(made, merged))
          .allMatch(folder -> folder.path.equals("/" + folder.parent.id + "/"));
      assertThat(unit.rows("SELECT id FROM Page")).containsExactly(page.folder.id + "-1");
    }
    assertThat(unit.count("Folder") + unit.count("Label")).isZero();
  }

  @Test
  void createRunsALateCallbackOnce() {
    Folder made = unit.persister().create(Folder.class, folder -> folder.parent = new Folder());
    assertThat(heard).containsExactly("/", "/" + made.parent.id + "/");
  }

  @ParameterizedTest
  @ValueSource(classes = {Crashing.class, Copying.class})
  void createLeavesNoAncestorOfAnAttemptThatALateCallbackHasFailed(Class<?> type) {
    unit.em().getTransaction().begin();
    unit.persister().create(type);
    unit.em().getTransaction().commit();

    assertThat(List.of("Label", "Shelf", type.getSimpleName()))
        .allMatch(table -> unit.count(table) == 1);
  }

  @Test
  void postPersistFindsItsRow() {
    unit.skipJudging();
    unit.persister().persistAll(List.of(new Sale(), new Sale()));
    assertThat(heard).containsExactly("rows 1", "rows 1");
  }

  @Test
  void postRemoveAndEnversCanReadLazyCollections() {
    unit.sql(
        "INSERT INTO Bill (id) VALUES (1)",
        "INSERT INTO Line (id, bill_id) VALUES (1, 1)",
        "INSERT INTO Bill_tags (Bill_id, tags) VALUES (1, 'a')");
    unit.persister().remove(unit.em().find(Bill.class, 1L));
    assertThat(heard).containsExactly("1 1");
    assertThat(unit.count("Bill_AUD")).isOne();
  }

  @Test
  void aGeneratorMayKeepTheGivenId() {
    Doc doc = new Doc();
    doc.id = "given";
    unit.persister().persistAll(List.of(doc, new Doc()));
    assertThat(unit.rows("SELECT id FROM Doc ORDER BY id")).containsExactly("given", "made");
  }
}
