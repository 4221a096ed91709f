package org.testgraph.internal.eclipselink.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.OneToManyMapping;
import org.eclipse.persistence.queries.DeleteObjectQuery;
import org.eclipse.persistence.sessions.server.ServerSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.persist.FamilyModel;
import org.testgraph.testing.Unit;

class AuditTest {
  @RegisterExtension static final Unit unit = new Unit(FamilyModel.class);

  private static ClassDescriptor parent() {
    return unit.factory().unwrap(ServerSession.class).getDescriptor(FamilyModel.Parent.class);
  }

  /**
   * When this fails for a new EclipseLink, read what the field does, and add it to decisions.txt.
   */
  @Test
  void everySettingOfThisEclipseLinkIsDecided() throws ClassNotFoundException {
    List<Field> undecided = new ArrayList<>();
    for (String name : Decisions.KNOWN.classNames()) {
      undecided.addAll(Decisions.KNOWN.undecided(Class.forName(name)));
    }

    assertThat(Decisions.KNOWN.classNames()).hasSizeGreaterThan(40);
    assertThat(undecided).isEmpty();
  }

  @Test
  void aSettingThatWasNeverDecidedLeavesAllToTheProviderOnceItIsSet() {
    Decisions withoutUnset = new Decisions(Decisions.text().replace(" amendmentClassName ", " "));
    Decisions withoutSet = new Decisions(Decisions.text().replace(" alias ", " "));

    assertThat(withoutUnset.undecided(ClassDescriptor.class))
        .extracting(Field::getName)
        .containsExactly("amendmentClassName");
    assertThat(new Audit(withoutUnset).of(parent()).isEmpty()).isTrue();
    assertThat(Effect.ofUnknown()).allMatch(new Audit(withoutSet).of(parent())::has);
  }

  @Test
  void soDoesASubclassThatWasNeverDecided() {
    assertThat(Effect.ofUnknown())
        .contains(Effect.UPDATES, Effect.DELETES, Effect.HIDDEN_ROWS, Effect.HIDDEN_LINKS)
        .allMatch(new Audit().of(new OneToManyMapping() {})::has);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "DELETE FROM Parent WHERE id = #ID|false",
        "delete from app.PARENT where id = #ID|false",
        "WITH gone AS (DELETE FROM \"PARENT\" WHERE id = #ID RETURNING *) SELECT 1|false",
        "UPDATE Parent SET name = 'delete from Parent' WHERE id = #ID|true",
        "/* DELETE FROM Parent */ UPDATE Parent SET name = NULL WHERE id = #ID|true",
        "DELETE FROM Parent_Active WHERE id = #ID|true",
        "CALL retire(#ID)|true"
      })
  void aCustomDeleteIsSoftUnlessItShowsThatItDeletesTheRow(String sql, boolean soft) {
    DeleteObjectQuery query = new DeleteObjectQuery();
    query.setSQLString(sql);

    assertThat(Queries.effectsOfDelete(parent(), query))
        .containsExactly(soft ? Effect.SOFT_DELETE : Effect.LAST_UPDATE);
  }

  /**
   * What EclipseLink sets up by itself, for any standard mapping, must not look like a custom
   * setting.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "persist.DerivedIdsTest",
        "persist.EmbeddedTest",
        "persist.MapsAndListsTest",
        "persist.OneWayTest",
        "persist.InheritanceTest",
        "mappings.CompositeKeysTest",
        "mappings.NamesAndOverridesTest"
      })
  void standardMappingsKeepTheirShortcuts(String model) throws ClassNotFoundException {
    try (Unit other = new Unit(Class.forName("org.testgraph." + model))) {
      UnitOfWorkImpl uow = other.em().unwrap(UnitOfWorkImpl.class);
      List<Object> subjects = new ArrayList<>(List.of(uow));
      uow.getDescriptors().values().stream()
          .filter(descriptor -> !descriptor.isDescriptorTypeAggregate())
          .forEach(subjects::add);

      assertThat(subjects)
          .hasSizeGreaterThan(3)
          .allSatisfy(
              subject -> assertThat(new Audit().of(subject)).as("%s", subject).hasToString("{}"));
    }
  }
}
