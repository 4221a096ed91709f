package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.UUID;
import java.util.stream.Stream;
import org.hibernate.annotations.JdbcType;
import org.hibernate.annotations.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.testgraph.Fixture;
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

  @Entity(name = "Casting")
  static class Casting {
    @Id
    @Type(OwnTypes.Casting.class)
    Long id;
  }

  @Entity(name = "Trimmed")
  static class Trimmed {
    @Id
    @JdbcType(OwnTypes.Trimming.class)
    String id;
  }

  @Entity(name = "Spelled")
  static class Spelled {
    @Id
    @JdbcType(OwnTypes.PlainText.class)
    UUID id;
  }

  static Stream<Arguments> kinds() {
    return Stream.of(
        Arguments.of(new OneWay(), "writes that back as"),
        Arguments.of(new Casting(), "cannot read the java.lang.String that it writes"),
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

  @Test
  void anIdThatItsTypeWouldTrimIsRefused() {
    unit.sql("INSERT INTO Trimmed (id) VALUES ('a'), ('a ')");
    unit.skipJudging();
    Trimmed padded = new Trimmed();
    set(padded, "id", "a ");

    assertThat(unit.refused(() -> unit.persister().remove(padded)))
        .hasMessageContaining("reads 'a ', and writes that back as 'a'");
  }

  @Test
  void otherEntitiesAreRemovedBesideThem() {
    unit.sql(
        "INSERT INTO BySession (id) VALUES ('2')", "INSERT INTO Trimmed (id) VALUES ('a'), ('b')");
    unit.skipJudging();
    Object bystander = unit.em().find(BySession.class, 1L);

    unit.persister().purgeAll(Trimmed.class);

    assertThat(unit.count("Trimmed")).isZero();
    assertThat(unit.em().contains(bystander)).isTrue();
  }

  @Test
  void anotherSpellingOfAUuidIsNoReasonToRefuse() {
    unit.sql("INSERT INTO Spelled (id) VALUES ('0000000A-0000-0000-0000-000000000000')");
    unit.skipJudging();

    try (Fixture checkpoint = unit.persister().checkpoint()) {
      checkpoint.create(Trimmed.class);
    }

    assertThat(unit.count("Trimmed")).isZero();
    assertThat(unit.count("Spelled")).isOne();
  }
}
