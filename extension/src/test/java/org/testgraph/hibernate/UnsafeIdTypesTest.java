package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.stream.Stream;
import org.hibernate.annotations.JdbcType;
import org.hibernate.annotations.Type;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.testgraph.testing.Unit;

/** Ids with types of the application's by which TestGraph's own SQL could name a wrong row. */
class UnsafeIdTypesTest {
  @RegisterExtension static final Unit unit = new Unit(UnsafeIdTypesTest.class);

  @Entity(name = "OneWay")
  static class OneWay {
    @Id
    @JdbcType(OwnTypes.OneWay.class)
    Long id;
  }

  @Entity(name = "InSql")
  static class InSql {
    @Id
    @JdbcType(OwnTypes.ShiftedInSql.class)
    Long id;
  }

  @Entity(name = "BySession")
  static class BySession {
    @Id
    @Type(OwnTypes.BySession.class)
    Long id;
  }

  static Stream<Arguments> kinds() {
    return Stream.of(
        Arguments.of(new OneWay(), "writes that back as"),
        Arguments.of(new InSql(), "a @JdbcType with SQL of its own"),
        Arguments.of(new BySession(), "its type needs a session"));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void removingTheirRowsIsRefused(Object entity, String reason) {
    String table = entity.getClass().getSimpleName();
    unit.sql("INSERT INTO " + table + " (id) VALUES ('1'), ('2'), ('3'), ('4')");
    set(entity, "id", 1L);
    unit.skipJudging(); // Hibernate cannot find such rows again either

    assertThat(unit.refused(() -> unit.persister().remove(entity))).hasMessageContaining(reason);
    assertThat(unit.refused(() -> unit.persister().purgeAll(entity.getClass())))
        .hasMessageContaining(reason);
    assertThat(unit.count(table)).isEqualTo(4);
  }
}
