package org.testgraph.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.io.Serializable;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import org.hibernate.annotations.Check;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.SQLRestriction;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** JSON, XML and arrays, as Hibernate maps them. */
@EnabledIfSystemProperty(named = "test.database", matches = "h2|postgres")
class StructuredColumnsTest {
  @RegisterExtension static final Unit unit = new Unit(StructuredColumnsTest.class).validated();

  enum Season {
    SPRING,
    AUTUMN
  }

  public record Stamp(@NotNull @Pattern(regexp = "[A-Z]{2}") String land, List<Frame> frames)
      implements Serializable {}

  public static class Frame implements Serializable {
    private static final long serialVersionUID = 1L;

    @Min(1)
    public int width;

    @NotNull public String colour;
    public String note;
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
  @JsonSubTypes(@JsonSubTypes.Type(Beep.class))
  public interface Alarm extends Serializable {}

  public record Beep(int times) implements Alarm {}

  @Entity(name = "Probe")
  static class Probe {
    @Id @GeneratedValue Long id;

    @NotNull
    @JdbcTypeCode(SqlTypes.JSON)
    String raw;

    @NotNull
    @JdbcTypeCode(SqlTypes.JSON)
    JsonNode tree;

    @NotNull
    @JdbcTypeCode(SqlTypes.JSON)
    ArrayNode marks;

    @NotNull
    @Valid
    @JdbcTypeCode(SqlTypes.JSON)
    Frame frame;

    @NotNull
    @Valid
    @JdbcTypeCode(SqlTypes.JSON)
    Stamp stamp;

    @NotNull
    @JdbcTypeCode(SqlTypes.JSON)
    Alarm alarm;

    @NotEmpty
    @JdbcTypeCode(SqlTypes.JSON)
    Map<String, Integer> counts;

    @JdbcTypeCode(SqlTypes.JSON)
    List<String> optional;

    @NotNull InetAddress origin;
  }

  @Entity(name = "Rota")
  @Check(constraints = "cardinality(codes) = 3")
  static class Rota {
    @Id @GeneratedValue Long id;
    @NotEmpty List<@Email String> names;

    @NotNull
    @Size(min = 2)
    Integer[] slots;

    @NotEmpty Season[] seasons = {};
    @NotNull String[] codes;
  }

  @Entity(name = "Member")
  @SQLRestriction("active = true and phase <> 'gone'")
  static class Member {
    @Id @GeneratedValue Long id;
    boolean active;
    String phase;
  }

  @Test
  void eachShapeOfJsonIsStoredAndReadAgain() {
    Probe made =
        unit.persister().create(Probe.class, probe -> assertThat(probe.optional).isEmpty());
    unit.skipJudging(); // a Frame has no equals

    Probe read = unit.detached(made);
    assertThat(List.of(read.raw, read.tree.toString(), read.marks.toString()))
        .containsExactly("{}", "{}", "[]");
    assertThat(read.frame.colour).isNotNull();
    assertThat(read.frame.note).isNull();
    assertThat(read.stamp.land()).matches("[A-Z]{2}");
    assertThat(read.alarm).isInstanceOf(Beep.class);
    assertThat(read.counts).hasSize(1);
    assertThat(read.optional).isNull();
    assertThat(read.origin).isEqualTo(made.origin);
  }

  @Test
  void arraysAndListsGetTheMembersThatTheyMustHave() {
    Rota read = unit.detached(unit.persister().create(Rota.class));
    unit.skipJudging(); // nor has an array

    assertThat(read.names).singleElement().asString().contains("@");
    assertThat(read.slots).hasSize(2).doesNotHaveDuplicates();
    assertThat(read.seasons).containsExactly(Season.SPRING);
    assertThat(read.codes).hasSize(3);
  }

  @Test
  void aRowIsNotHiddenUnlessTheCallerMayHaveMeantThat() {
    assertThat(unit.detached(unit.persister().create(Member.class))).isNotNull();

    unit.persister().create(Member.class, member -> member.active = false);
    unit.em().clear();
    assertThat(unit.count("Member WHERE NOT active")).isEqualTo(1);
  }
}
