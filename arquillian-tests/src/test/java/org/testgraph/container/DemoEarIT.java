package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.inject.Inject;
import java.util.List;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testgraph.Diff;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.Plan;
import org.testgraph.Snapshot;
import org.testgraph.TestGraph;
import org.testgraph.demo.domain.Child;
import org.testgraph.demo.domain.Config;
import org.testgraph.demo.domain.Email;
import org.testgraph.demo.domain.Parent;
import org.testgraph.demo.ejb.ConfigService;
import org.testgraph.demo.ejb.ParentService;
import org.testgraph.junit.RestoreDatabase;

/** Runs inside the built EAR, with the persister injected here and into its EJBs. */
@ExtendWith({ArquillianExtension.class, RanInServer.class})
@RestoreDatabase
public class DemoEarIT {
  @Inject @TestGraph EntityPersister persister;
  @Inject @TestGraph Fixture fixture;
  @Inject ParentService parents;
  @Inject ConfigService configs;

  /** The server loads this class once, and runs each test by itself. */
  private static List<String> seeded;

  private List<String> before;

  @Deployment
  public static EnterpriseArchive deployment() {
    EnterpriseArchive ear = Archives.demoEar();
    ear.getAsType(WebArchive.class, "testgraph-demo-web.war")
        .addClasses(DemoEarIT.class, RanInServer.class, Sql.class)
        .addAsLibrary(Archives.assertJ());
    return ear;
  }

  private static List<String> everyRow() {
    return Sql.rows(
        "demo",
        "SELECT id, name FROM Parent UNION SELECT id, name FROM Child UNION SELECT id, name FROM"
            + " Config UNION SELECT id, address FROM Email ORDER BY 1, 2");
  }

  @BeforeEach
  void noteTheRows() {
    before = everyRow();
    seeded = seeded == null ? before : seeded;
    assertThat(before).as("the rows after the last test").isEqualTo(seeded);
  }

  @AfterEach
  void cleanUp(TestInfo test) {
    fixture.close();
    if (!test.getTags().contains("restored")) {
      assertThat(everyRow()).isEqualTo(before);
    }
  }

  private Parent family() {
    return fixture.create(Parent.class, parent -> parent.getChildren().add(new Child("Ada")));
  }

  private static List<String> parentOf(Child child) {
    return Sql.rows("demo", "SELECT parent_id FROM Child WHERE id = " + child.getId());
  }

  @Test
  void theTestsOwnPersisterSavesAndRemovesWithNoTransaction() {
    Parent parent = family();
    Child child = parent.getChildren().get(0);
    assertThat(parentOf(child)).containsExactly("" + parent.getId());
    persister.remove(parent);
    assertThat(parentOf(child)).containsExactly("null");
  }

  @Test
  void anEjbDeletesAParentAndItsChildrenStay() {
    Child child = fixture.create(Child.class, c -> c.setParent(new Parent("Byron")));

    parents.delete(child.getParent().getId());

    assertThat(persister.reload(child).getParent()).isNull();
  }

  @Test
  void plainRemoveInAnEjbGoesThroughTheHook() {
    Parent parent = family();
    parents.deleteThroughHook(parent.getId());
    assertThat(parentOf(parent.getChildren().get(0))).containsExactly("null");
  }

  @Test
  void anEjbMergesAndTheFixtureCleansUpWhatItAttached() {
    Config edited = configs.find(fixture.create(Email.class).getConfig().getId());
    edited.getEmails().set(0, new Email("new@example.org"));
    assertThat(configs.update(edited).getVersion()).isEqualTo(2);
    assertThat(Sql.rows("demo", "SELECT address FROM Email WHERE config_id = " + edited.getId()))
        .containsExactly("new@example.org");
  }

  @RepeatedTest(2)
  @Tag("restored")
  void whatTheEjbsCommitIsShownAndUndone(Snapshot snapshot) {
    Parent saved = parents.create("Babbage", List.of("Henry", "Georgiana"));
    try (Snapshot later = persister.snapshot()) {
      parents.delete(saved.getId());

      Diff diff = later.diff();
      assertThat(diff.deleted(Parent.class)).containsExactly(saved.getId());
      assertThat(diff.changes(saved.getChildren().get(0)))
          .containsEntry("parent", new Diff.Change(saved.getId(), null));
    }

    assertThat(parentOf(saved.getChildren().get(0))).containsExactly("" + saved.getId());
    assertThat(snapshot.diff().inserted(Child.class)).hasSize(2);
  }

  @Test
  void aCheckpointTakesOutWhatAnEjbSaved() {
    Parent older = family();
    List<String> atTheCheckpoint = everyRow();

    try (Fixture checkpoint = persister.checkpoint()) {
      Parent saved = parents.create("Babbage", List.of("Henry", "Georgiana"));
      configs.create("Engine", List.of("charles@example.org"));
      checkpoint.create(Child.class, child -> child.setParent(saved));
      assertThat(everyRow()).hasSize(atTheCheckpoint.size() + 6);
    }

    assertThat(everyRow()).isEqualTo(atTheCheckpoint);
    assertThat(parentOf(older.getChildren().get(0))).containsExactly("" + older.getId());
  }

  @Test
  void anEjbDeletesAConfigWithItsManyEmails() {
    Config config =
        fixture.withRecipe(Config.class, n -> new Config("List " + n)).create(Config.class);
    fixture
        .reusing(config)
        .createAll(Email.class, 20, (email, i) -> email.setAddress(i + "@example.org"));

    assertThat(configs.find(config.getId()).getName()).isEqualTo("List 1");
    assertThat(configs.delete(config.getId()).count(Plan.Action.DELETE, Email.class)).isEqualTo(20);
  }
}
