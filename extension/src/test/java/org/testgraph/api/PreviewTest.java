package org.testgraph.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.Plan.Action.INSERT;
import static org.testgraph.persist.FamilyModel.child;
import static org.testgraph.persist.FamilyModel.parent;
import static org.testgraph.persist.FamilyModel.toy;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.EntityNotFoundException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Plan;
import org.testgraph.persist.FamilyModel;
import org.testgraph.persist.FamilyModel.Child;
import org.testgraph.persist.FamilyModel.Parent;
import org.testgraph.testing.Unit;

class PreviewTest {
  @RegisterExtension static final Unit unit = new Unit(FamilyModel.class);

  @Test
  void aPersistPreviewChangesNeitherTheDatabaseNorTheObjects() {
    Parent byron = parent("Byron", child("Ada"), child("Bo"));
    Plan plan = unit.persister().preview().persist(byron);
    assertThat(plan).hasToString("INSERT 1 Parent\n  INSERT 2 Child via Parent.children");
    assertThat(plan.count(INSERT, FamilyModel.Base.class)).isEqualTo(3);
    assertThat(byron.children).allMatch(child -> child.id == null && child.parent == null);
    assertThat(unit.count("Parent")).isEqualTo(0);
  }

  @Test
  void aRemovePreviewFlushesNothingAndEqualsTheRealPlan() {
    Parent byron = unit.managed(unit.given(parent("Byron", child("Ada"))));
    Child ada = byron.children.get(0);
    unit.inTransaction(
        () -> {
          set(ada, "name", "edited");
          List<Plan> previews = new ArrayList<>();
          assertThat(
                  unit.jdbc().record(() -> previews.add(unit.persister().preview().remove(byron))))
              .allMatch(sql -> sql.startsWith("SELECT"));
          assertThat(ada.parent).isSameAs(byron);
          assertThat(previews).containsExactly(unit.persister().remove(byron));
        });
  }

  @Test
  void aBlockedPreviewListsItsBlockersAndAPlanSurvivesSerialization() throws Exception {
    Child ada = unit.given(toy(child("Ada"))).child;
    Plan plan = unit.persister().preview().remove(ada);
    assertThat(plan.isBlocked()).isTrue();
    assertThat(unit.persister().preview().purge(ada).isBlocked()).isFalse();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(plan);
    }
    assertThat(new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
        .isEqualTo(plan);
    assertThatThrownBy(() -> plan.blockers().clear())
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void aPlanReadsAsATreeAndAsAFlowchart() {
    Parent byron = unit.given(parent("Byron", child("Ada")));
    Long ada = byron.children.get(0).id;
    Plan plan = unit.persister().preview().remove(byron);
    assertThat(plan)
        .hasToString(
            "DELETE 1 Parent [%d]\n  UNLINK 1 Child [%d] via Child.parent"
                .formatted(byron.id, ada));
    assertThat(plan.toMermaid())
        .isEqualTo(
            "flowchart TD\n  n0[\"DELETE 1 Parent [%d]\"]\n  n1[\"UNLINK 1 Child [%d]\"]\n  n0 -->|\"Child.parent\"| n1"
                .formatted(byron.id, ada));
  }

  @Test
  void reloadReadsPastBothCaches() {
    Parent byron = unit.given(parent("Byron"));
    unit.database().execute("UPDATE Parent SET name = 'first'");
    Parent managed = unit.persister().reload(byron);
    assertThat(managed.name).isEqualTo("first");
    unit.database().execute("UPDATE Parent SET name = 'second'");
    assertThat(unit.persister().reload(managed))
        .isSameAs(managed)
        .extracting("name")
        .isEqualTo("second");
    unit.persister().remove(byron);
    assertThatThrownBy(() -> unit.persister().reload(byron))
        .isInstanceOf(EntityNotFoundException.class)
        .hasMessageContaining("it has no row");
  }

  @Test
  void eachOperationLogsItsPlanAtDebug() {
    List<String> messages = new ArrayList<>();
    Handler handler =
        new Handler() {
          @Override
          public void publish(LogRecord record) {
            messages.add(record.getLevel() + " " + record.getMessage());
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    Logger logger = Logger.getLogger("org.testgraph");
    logger.setLevel(Level.FINE);
    logger.addHandler(handler);
    try {
      Parent byron = unit.persister().persist(parent("Byron"));
      unit.persister().remove(byron);
      assertThat(messages)
          .containsExactly(
              "FINE persist:\nINSERT 1 Parent", "FINE remove:\nDELETE 1 Parent [" + byron.id + "]");
    } finally {
      logger.removeHandler(handler);
      logger.setLevel(null);
    }
  }
}
