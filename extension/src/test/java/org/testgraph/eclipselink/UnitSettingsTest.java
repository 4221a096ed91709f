package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.Plan.Action.UNLINK;
import static org.testgraph.persist.FamilyModel.FAMILIES;
import static org.testgraph.persist.FamilyModel.child;
import static org.testgraph.persist.FamilyModel.parent;
import static org.testgraph.persist.FamilyModel.toy;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.testgraph.persist.FamilyModel;
import org.testgraph.persist.FamilyModel.Child;
import org.testgraph.persist.FamilyModel.Parent;
import org.testgraph.testing.Unit;

class UnitSettingsTest {
  @ParameterizedTest
  @CsvSource({
    "eclipselink.jdbc.batch-writing,JDBC",
    "eclipselink.jdbc.bind-parameters,false",
    "eclipselink.jdbc.cache-statements,true",
    "eclipselink.jdbc.allow-native-sql-queries,false",
    "eclipselink.jdbc.exclusive-connection.mode,Always",
    "eclipselink.cache.shared.default,false",
    "eclipselink.persistence-context.reference-mode,WEAK",
    "eclipselink.persistence-context.persist-on-commit,false",
    "eclipselink.persistence-context.commit-without-persist-rules,true",
    "eclipselink.persistence-context.commit-order,ID",
    "eclipselink.validate-existence,true",
    "eclipselink.transaction.join-existing,true"
  })
  void eachOperationWorksWith(String property, String value) {
    try (Unit unit = new Unit(FamilyModel.class).with(property, value)) {
      Parent byron =
          unit.given(
              parent(
                  "Byron",
                  IntStream.range(0, 150).mapToObj(i -> child("O'" + i)).toArray(Child[]::new)));
      Child ada = unit.persister().persist(toy(child("Ada", byron))).child;
      Parent copy = unit.detached(byron, "children");
      copy.children.removeIf(child -> child.name.equals("O'1"));
      unit.persister().merge(copy);
      unit.judge();
      unit.em().clear();
      unit.persister().purge(ada);
      assertThat(unit.persister().remove(byron).count(UNLINK, Child.class)).isEqualTo(149);
      assertThat(unit.rows(FAMILIES)).hasSize(150).allMatch(row -> row.endsWith(" null"));
      unit.judge();
    }
  }
}
