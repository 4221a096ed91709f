package org.testgraph.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.testgraph.testing.Attributes.set;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ConstraintMode;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.ForeignKey;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PrePersist;
import jakarta.persistence.Table;
import jakarta.persistence.Temporal;
import jakarta.persistence.TemporalType;
import jakarta.persistence.UniqueConstraint;
import jakarta.persistence.Version;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** A model whose migrations agree with it, and that has many things which only look like faults. */
class SoundMappingTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(SoundMappingTest.class)
          .validated()
          .migrated(
              "CREATE TABLE Shop ($id, version INT NOT NULL, name VARCHAR(40) NOT NULL UNIQUE,"
                  + " country CHAR(2), state VARCHAR(6) NOT NULL, opened DATE, created TIMESTAMP"
                  + " NOT NULL, rating DOUBLE PRECISION, fee DECIMAL(9, 2), tags VARCHAR(255), "
                  + " street VARCHAR(100), parent_id BIGINT, old_id BIGINT, FOREIGN KEY (parent_id)"
                  + " REFERENCES Shop (id))",
              "CREATE INDEX shop_parent ON Shop (parent_id)",
              "CREATE TABLE Goods (id BIGINT NOT NULL PRIMARY KEY, DTYPE VARCHAR(31) NOT NULL,"
                  + " shop_id BIGINT NOT NULL, code VARCHAR(20) NOT NULL, isbn VARCHAR(13), pages"
                  + " INT, price INT CHECK (price > 100), UNIQUE (shop_id, code), FOREIGN KEY"
                  + " (shop_id) REFERENCES Shop (id))",
              "CREATE TABLE likes (shop_id BIGINT NOT NULL, goods_id BIGINT NOT NULL, PRIMARY KEY"
                  + " (shop_id, goods_id), FOREIGN KEY (shop_id) REFERENCES Shop (id), FOREIGN KEY"
                  + " (goods_id) REFERENCES Goods (id))",
              "CREATE INDEX likes_goods ON likes (goods_id)",
              "CREATE TABLE hours (shop_id BIGINT NOT NULL, weekday VARCHAR(10) NOT NULL, hours"
                  + " VARCHAR(255), PRIMARY KEY (shop_id, weekday), FOREIGN KEY (shop_id)"
                  + " REFERENCES Shop (id))",
              "CREATE TABLE branches (shop_id BIGINT NOT NULL, town VARCHAR(255), FOREIGN KEY"
                  + " (shop_id) REFERENCES Shop (id))",
              "CREATE INDEX branches_shop ON branches (shop_id)",
              "CREATE TABLE Either (id BIGINT NOT NULL PRIMARY KEY, one VARCHAR(255), other"
                  + " VARCHAR(255))",
              "CREATE VIEW Busy AS SELECT shop_id AS id, COUNT(*) AS amount FROM Goods GROUP BY"
                  + " shop_id");

  enum State {
    OPEN,
    CLOSED
  }

  @Embeddable
  static class Address {
    @NotNull String street;
  }

  @Embeddable
  static class Branch {
    String town;
  }

  @Converter
  public static class Joined implements AttributeConverter<List<String>, String> {
    @Override
    public String convertToDatabaseColumn(List<String> words) {
      return words == null ? null : String.join(",", words);
    }

    @Override
    public List<String> convertToEntityAttribute(String text) {
      return text == null
          ? null
          : text.isEmpty() ? new ArrayList<>() : new ArrayList<>(List.of(text.split(",")));
    }
  }

  @Entity(name = "Shop")
  static class Shop {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @Version int version;

    @Column(length = 40, nullable = false, unique = true)
    String name;

    @Column(length = 2)
    String country;

    @Enumerated(EnumType.STRING)
    State state = State.OPEN;

    @Temporal(TemporalType.DATE)
    Date opened;

    Timestamp created;
    Double rating;

    @Column(precision = 9, scale = 2)
    BigDecimal fee;

    @Convert(converter = Joined.class)
    List<String> tags;

    @Embedded Address address;
    @ManyToOne Shop parent;

    @ManyToOne
    @JoinColumn(name = "old_id", foreignKey = @ForeignKey(ConstraintMode.NO_CONSTRAINT))
    Shop old;

    @OneToMany(mappedBy = "shop")
    List<Goods> goods = new ArrayList<>();

    @ManyToMany
    @JoinTable(
        name = "likes",
        joinColumns = @JoinColumn(name = "shop_id"),
        inverseJoinColumns = @JoinColumn(name = "goods_id"))
    Set<Goods> likes = new HashSet<>();

    @ElementCollection
    @CollectionTable(name = "hours", joinColumns = @JoinColumn(name = "shop_id"))
    @MapKeyColumn(name = "weekday")
    Map<String, String> hours = new HashMap<>();

    @ElementCollection
    @CollectionTable(name = "branches", joinColumns = @JoinColumn(name = "shop_id"))
    List<Branch> branches = new ArrayList<>();

    /** It would never end for a shop that is its own parent. */
    int depth() {
      return parent == null ? 0 : 1 + parent.depth();
    }

    @PrePersist
    void stamp() {
      assertThat(depth()).isLessThan(2);
      created = Timestamp.from(Instant.EPOCH.plus(Duration.ofDays(1)));
    }
  }

  @Entity(name = "Goods")
  @Table(uniqueConstraints = @UniqueConstraint(columnNames = {"shop_id", "code"}))
  static class Goods {
    @Id long id;

    @ManyToOne(optional = false)
    Shop shop;

    @NotNull
    @Size(max = 20)
    String code;

    Integer price;
  }

  @Entity(name = "Book")
  static class Book extends Goods {
    @NotNull String isbn;
    int pages;
  }

  /** It refuses a full row. */
  @Entity(name = "Either")
  static class Either {
    @Id long id;
    String one;
    String other;

    @PrePersist
    void check() {
      if (one != null && other != null) {
        throw new IllegalStateException("One or the other.");
      }
    }
  }

  @Entity(name = "Busy")
  static class Busy {
    @Id long id;
    long amount;
  }

  @Test
  void nothingIsFoundAndNoRowIsLeft() {
    assertThat(unit.persister().checkMapping(Object.class)).isEmpty();
    assertThat(unit.database().dump().values()).allSatisfy(rows -> assertThat(rows).isEmpty());
  }

  @Test
  void theCallersContextAndTransactionAreLeftAlone() {
    Shop shop = unit.persister().create(Shop.class);
    unit.inTransaction(
        () -> {
          set(shop, "country", "NO");
          assertThat(unit.persister().reusing(shop).checkMapping(Goods.class)).isEmpty();
          assertThat(unit.em().contains(shop)).isTrue();
        });
    assertThat(unit.rows("SELECT country FROM Shop")).containsExactly("NO");
    assertThat(unit.count("Goods")).isZero();
  }

  @Test
  void aClassWithNoEntityIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> unit.persister().checkMapping(String.class));
  }

  @Test
  void aUnitThatReadsNoSchemaIsRefused() {
    try (Unit blind = new Unit(ReferrersTest.class).with("testgraph.read-schema", "false")) {
      assertThat(blind.refused(() -> blind.persister().checkMapping(Object.class)))
          .hasMessageContaining("testgraph.read-schema");
    }
  }
}
