package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.instancio.Select.field;
import static org.instancio.Select.fields;

import org.instancio.Instancio;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.EntityPersister;
import org.testgraph.persist.FamilyModel;
import org.testgraph.persist.FamilyModel.Base;
import org.testgraph.persist.FamilyModel.Child;
import org.testgraph.persist.FamilyModel.Parent;
import org.testgraph.testing.Unit;

/** Graphs from elsewhere go through {@code persist} as they are. */
class BuildersTest {
  @RegisterExtension static final Unit unit = new Unit(FamilyModel.class);

  static final class ChildBuilder {
    private final Child child = FamilyModel.child("any", FamilyModel.parent("dummy"));

    ChildBuilder named(String name) {
      child.name = name;
      return this;
    }

    Child build() {
      return child;
    }
  }

  @Test
  void fromAHandWrittenBuilder() {
    EntityPersister persister = unit.persister();
    // docs:builder
    Child child = persister.persist(new ChildBuilder().named("Ada").build());
    // docs:end
    assertThat(unit.rows("SELECT name, parent_id FROM Child"))
        .containsExactly("Ada " + child.parent.id);
  }

  @Test
  void fromInstancio() {
    EntityPersister persister = unit.persister();
    // docs:instancio
    Parent parent =
        Instancio.of(Parent.class)
            .ignore(field(Base.class, "id"))
            .ignore(field(Base.class, "version"))
            .ignore(fields().matching("_persistence_.*|.._hibernate_.*")) // added by weaving
            .lenient()
            .withMaxDepth(3)
            .withSeed(1)
            .create();
    persister.persist(parent);
    // docs:end
    assertThat(parent.children).isNotEmpty();
    assertThat(unit.rows("SELECT id FROM Child WHERE parent_id IS NOT NULL"))
        .hasSameSizeAs(parent.children);
  }
}
