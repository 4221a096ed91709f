package org.testgraph.check;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Column;
import jakarta.persistence.ConstraintMode;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PostLoad;
import jakarta.persistence.PrePersist;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.assertj.core.api.Condition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.EntityPersister;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Provider;
import org.testgraph.testing.Unit;

/** A model with at least two faults of each kind. */
class PlantedFaultsTest {
  private static final String ID = "id BIGINT NOT NULL PRIMARY KEY";

  @RegisterExtension
  static final Unit unit =
      new Unit(PlantedFaultsTest.class)
          .validated()
          .migrated(
              table("Parent", ""),
              table("NoColumn", ""),
              table("Unmapped", ", secret INT NOT NULL"),
              table(
                  "NeedsUnmapped",
                  ", unmapped_id BIGINT NOT NULL, FOREIGN KEY (unmapped_id) REFERENCES Unmapped"
                      + " (id)"),
              "CREATE INDEX needs ON NeedsUnmapped (unmapped_id)",
              table("NoElements", ""),
              table("Lossy", ", weight DECIMAL(9, 0), code VARCHAR(255), price DECIMAL(9, 0)"),
              table("Counting", ", loads INT NOT NULL"),
              table("Themed", ", theme VARCHAR(255)"),
              table("Stamping", ", seen VARCHAR(255)"),
              table(
                  "Nulls",
                  ", loose VARCHAR(255), tight VARCHAR(255) NOT NULL, parent_id BIGINT, other_id"
                      + " BIGINT NOT NULL, FOREIGN KEY (parent_id) REFERENCES Parent (id), FOREIGN"
                      + " KEY (other_id) REFERENCES Parent (id)"),
              table(
                  "Keyed",
                  ", tight_id BIGINT NOT NULL, loose_id BIGINT, sound_id BIGINT NOT NULL, holder_id"
                      + " BIGINT NOT NULL, listed_id BIGINT NOT NULL, note VARCHAR(20) DEFAULT"
                      + " NULL"),
              table("Holder", ""),
              table("Lengths", ", title VARCHAR(50), summary VARCHAR(50), level VARCHAR(4)"),
              table(
                  "Twins",
                  ", email VARCHAR(255), street VARCHAR(255), town VARCHAR(255), parent_id BIGINT,"
                      + " DTYPE VARCHAR(31), nurse_id BIGINT, FOREIGN KEY (nurse_id) REFERENCES"
                      + " Parent (id)"),
              "CREATE TABLE shares (twins_id BIGINT NOT NULL, parent_id BIGINT NOT NULL, PRIMARY"
                  + " KEY (twins_id, parent_id), FOREIGN KEY (parent_id) REFERENCES Parent (id))",
              table(
                  "Misled", ", parent_id BIGINT, FOREIGN KEY (parent_id) REFERENCES Counting (id)"),
              "CREATE INDEX misled_parent ON Misled (parent_id)",
              table("Picky", ", code VARCHAR(255)"),
              table("Signed", ", signature VARCHAR(255) NOT NULL"));

  private static String table(String name, String rest) {
    return "CREATE TABLE " + name + " (" + ID + rest + ")";
  }

  @MappedSuperclass
  abstract static class Base {
    @Id long id;
  }

  @Entity(name = "Parent")
  static class Parent extends Base {}

  @Entity(name = "NoTable")
  static class NoTable extends Base {}

  @Entity(name = "NoColumn")
  static class NoColumn extends Base {
    String missing;
  }

  @Entity(name = "Unmapped")
  static class Unmapped extends Base {}

  @Entity(name = "NeedsUnmapped")
  static class NeedsUnmapped extends Base {
    @ManyToOne(optional = false)
    Unmapped unmapped;
  }

  @Entity(name = "NoElements")
  static class NoElements extends Base {
    @ElementCollection List<String> words = new ArrayList<>();
  }

  @Converter
  public static class Prefixing implements AttributeConverter<String, String> {
    @Override
    public String convertToDatabaseColumn(String code) {
      return code == null || code.startsWith("#") ? code : "#" + code;
    }

    @Override
    public String convertToEntityAttribute(String text) {
      return text;
    }
  }

  @Entity(name = "Lossy")
  static class Lossy extends Base {
    Double weight;

    @Convert(converter = Prefixing.class)
    String code;

    @Column(precision = 9, scale = 2)
    BigDecimal price;
  }

  /** It has no equals, and keeps a tool of another library's that differs in each instance. */
  public static class Theme {
    final Condition<Object> tool = new Condition<>(any -> true, UUID.randomUUID().toString());
    String colour = "red";
  }

  @Converter
  public static class ThemeText implements AttributeConverter<Theme, String> {
    @Override
    public String convertToDatabaseColumn(Theme theme) {
      return theme == null ? null : theme.colour;
    }

    @Override
    public Theme convertToEntityAttribute(String colour) {
      Theme theme = new Theme();
      theme.colour = colour;
      return colour == null ? null : theme;
    }
  }

  @Entity(name = "Themed")
  static class Themed extends Base {
    @Convert(converter = ThemeText.class)
    Theme theme;
  }

  @Entity(name = "Counting")
  static class Counting extends Base {
    int loads;

    @PostLoad
    void count() {
      loads++;
    }
  }

  @Entity(name = "Stamping")
  static class Stamping extends Base {
    String seen;

    @PostLoad
    void fill() {
      seen = seen == null ? "yes" : seen;
    }
  }

  @Entity(name = "Nulls")
  static class Nulls extends Base {
    @NotNull String loose;
    String tight;

    @ManyToOne(optional = false)
    Parent parent;

    @ManyToOne Parent other;
  }

  /** An entity whose foreign keys are written by basic attributes. */
  @Entity(name = "Keyed")
  static class Keyed extends Base {
    @Column(name = "tight_id")
    Long tightId;

    @ManyToOne
    @JoinColumn(
        name = "tight_id",
        insertable = false,
        updatable = false,
        foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
    Parent tight;

    @Column(name = "loose_id", nullable = false)
    Long looseId;

    @ManyToOne
    @JoinColumn(
        name = "loose_id",
        insertable = false,
        updatable = false,
        foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
    Parent loose;

    @Column(name = "sound_id", nullable = false)
    Long soundId;

    @ManyToOne
    @JoinColumn(
        name = "sound_id",
        insertable = false,
        updatable = false,
        foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
    Parent sound;

    @Column(name = "holder_id", nullable = false)
    Long holderId;

    @Column(name = "listed_id")
    Long listedId;

    @NotNull String note;
  }

  @Entity(name = "Holder")
  static class Holder extends Base {
    @OneToMany
    @JoinColumn(
        name = "holder_id",
        updatable = false,
        foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
    List<Keyed> held = new ArrayList<>();

    @OneToMany
    @JoinColumn(
        name = "listed_id",
        updatable = false,
        foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
    List<Keyed> listed = new ArrayList<>();
  }

  enum Level {
    LOW,
    HIGHEST
  }

  @Entity(name = "Lengths")
  static class Lengths extends Base {
    @Column(length = 100)
    String title;

    @Size(max = 500)
    String summary;

    @Enumerated(EnumType.STRING)
    Level level;
  }

  @Entity(name = "Twins")
  @Table(uniqueConstraints = @UniqueConstraint(columnNames = {"street", "town"}))
  static class Twins extends Base {
    @Column(unique = true)
    String email;

    String street;
    String town;
    @OneToOne Parent parent;

    @ManyToMany
    @JoinTable(
        name = "shares",
        joinColumns = @JoinColumn(name = "twins_id"),
        inverseJoinColumns = @JoinColumn(name = "parent_id"))
    Set<Parent> shares = new HashSet<>();
  }

  @Entity(name = "Triplets")
  static class Triplets extends Twins {
    @ManyToOne Parent nurse;
  }

  @Entity(name = "Misled")
  static class Misled extends Base {
    @ManyToOne Parent parent;
  }

  @Entity(name = "Picky")
  static class Picky extends Base {
    String code;

    @PrePersist
    void check() {
      if (!"open sesame".equals(code)) {
        throw new IllegalStateException("Wrong code.");
      }
    }
  }

  @Entity(name = "Signed")
  static class Signed extends Base {
    @Column(nullable = false)
    @Pattern(regexp = "a")
    @Size(min = 2)
    String signature;
  }

  @BeforeEach
  void someEntitiesCannotBeRead() {
    unit.skipJudging();
  }

  private static List<String> found(EntityPersister persister, Class<?> type) {
    return persister.checkMapping(type).stream()
        .map(each -> each.kind() + " " + each.subject())
        .toList();
  }

  @Test
  void eachFaultIsFoundOnceAndNoRowIsLeft() {
    List<String> expected =
        new ArrayList<>(
            List.of(
                "BROKEN NoTable",
                "BROKEN NoColumn",
                "BROKEN Unmapped",
                "BROKEN NoElements",
                "LOST_VALUE Lossy.weight",
                "LOST_VALUE Lossy.code",
                "LOST_VALUE Lossy.price",
                "LOST_VALUE Counting.loads",
                "UPDATE_ON_LOAD Counting.loads",
                "UPDATE_ON_LOAD Stamping.seen",
                "NULLABILITY Nulls.loose",
                "NULLABILITY Nulls.tight",
                "NULLABILITY Nulls.parent",
                "NULLABILITY Nulls.other",
                "NULLABILITY Keyed.tightId",
                "NULLABILITY Keyed.looseId",
                "NULLABILITY Holder.listed",
                "NULLABILITY Keyed.note",
                "LENGTH Lengths.title",
                "LENGTH Lengths.summary",
                "LENGTH Lengths.level",
                "LENGTH Lossy.price",
                "UNIQUENESS Twins.email",
                "UNIQUENESS Twins",
                "UNIQUENESS Twins.parent",
                "FOREIGN_KEY Misled.parent",
                "FOREIGN_KEY Twins.parent",
                "FOREIGN_KEY Twins.shares",
                "NOT_TRIED Picky",
                "NOT_TRIED Signed",
                "NOT_TRIED NeedsUnmapped"));
    if (Provider.isHibernate()) { // EclipseLink takes a converted value for immutable.
      expected.add("UPDATE_ON_LOAD Themed.theme");
    }
    if (Engine.is(Engine.POSTGRES)) { // The other databases index each foreign key by themselves.
      expected.addAll(
          List.of(
              "INDEX Nulls.parent",
              "INDEX Nulls.other",
              "INDEX Twins.shares",
              "INDEX Triplets.nurse"));
    }

    assertThat(found(unit.persister(), Object.class)).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(unit.database().dump().values()).allSatisfy(rows -> assertThat(rows).isEmpty());
  }

  @Test
  void aMessageNamesTheColumnAndTheCure() {
    assertThat(unit.persister().checkMapping(Lengths.class).get(2).toString())
        .isEqualToIgnoringCase(
            "LENGTH Lengths.title: The mapping allows a length of 100, but the column Lengths.title"
                + " holds 50, so a longer value cannot be saved. Widen the column, or state its"
                + " length in the mapping.");
  }

  @Test
  void aRecipeLetsAnEntityBeTried() {
    assertThat(
            found(unit.persister().withValue(Picky.class, "code", n -> "open sesame"), Picky.class))
        .isEmpty();
  }
}
