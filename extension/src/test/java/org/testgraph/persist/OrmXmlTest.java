package org.testgraph.persist;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** The mapping is only in orm.xml, which also makes the hook a default listener. */
class OrmXmlTest {
  @RegisterExtension static final Unit unit = new Unit(OrmXmlTest.class);

  static class Garden {
    Long id;
    List<Tree> trees = new ArrayList<>();
  }

  static class Tree {
    Long id;
    Garden garden;
  }

  static class Nest {
    Long id;
    Tree tree;
  }

  private static Nest nest() {
    Nest nest = new Nest();
    nest.tree = new Tree();
    nest.tree.garden = new Garden();
    return nest;
  }

  @Test
  void aGraphIsSaved() {
    Nest nest = unit.persister().persist(nest());
    assertThat(unit.rows("SELECT t.garden_id FROM Nest n JOIN Tree t ON t.id = n.tree_id"))
        .containsExactly("" + nest.tree.garden.id);
    assertThat(nest.tree.garden.trees).containsExactly(nest.tree);
  }

  @Test
  void theDefaultListenerActsOnEveryEntity() {
    Nest nest = unit.given(nest());
    unit.inTransaction(() -> unit.em().remove(unit.managed(nest.tree.garden)));
    assertThat(unit.count("Tree")).isEqualTo(0);
    assertThat(unit.rows("SELECT tree_id FROM Nest")).containsExactly("null");
  }
}
