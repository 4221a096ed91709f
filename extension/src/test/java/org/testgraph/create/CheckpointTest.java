package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.PostRemove;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.testing.Unit;

/** A checkpoint deletes every newer row, and no older one. */
class CheckpointTest {
  @RegisterExtension
  static final Unit unit = new Unit(CheckpointTest.class).then("DROP TABLE Planned");

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
  }

  @Entity(name = "Shop")
  static class Shop extends Base {
    @OneToMany(mappedBy = "shop", cascade = CascadeType.ALL)
    List<Item> items = new ArrayList<>();

    @ManyToMany(cascade = CascadeType.ALL)
    List<Label> labels = new ArrayList<>();

    @ElementCollection List<String> notes = new ArrayList<>();
  }

  @Entity(name = "Item")
  @Inheritance(strategy = InheritanceType.JOINED)
  static class Item extends Base {
    @ManyToOne Shop shop;
  }

  @Entity(name = "Book")
  static class Book extends Item {
    @ManyToOne(optional = false)
    Label label;
  }

  @Entity(name = "Label")
  static class Label {
    @Id String code;
  }

  /** A second entity on the table of labels. */
  @Entity(name = "Sticker")
  @Table(name = "Label")
  static class Sticker {
    @Id String code;
  }

  @Embeddable
  static class Slot implements Serializable {
    private static final long serialVersionUID = 1L;
    LocalDate dated;

    @Column(precision = 6, scale = 2)
    BigDecimal price;

    @Override
    public boolean equals(Object other) {
      return other instanceof Slot slot
          && dated.equals(slot.dated)
          && price.compareTo(slot.price) == 0;
    }

    @Override
    public int hashCode() {
      return dated.hashCode();
    }
  }

  @Entity(name = "Offer")
  static class Offer {
    @EmbeddedId Slot slot;
  }

  /** Its removal leaves a row behind, as an audit trail does. */
  @Entity(name = "Contract")
  static class Contract extends Base {
    @PostRemove
    void record() {
      unit.em()
          .createNativeQuery("INSERT INTO Label (code) VALUES ('ended')")
          .setFlushMode(FlushModeType.COMMIT)
          .executeUpdate();
    }
  }

  /** No migration has made its table yet. */
  @Entity(name = "Planned")
  static class Planned {
    @Id Long id;
  }

  /** The judge would query the table that is missing. */
  @BeforeEach
  void judgeByRowsAlone() {
    unit.skipJudging();
  }

  private static void byOthers(Consumer<EntityPersister> work) {
    try (EntityManager em = unit.factory().createEntityManager()) {
      work.accept(EntityPersister.of(em));
    }
  }

  private static Map<String, List<String>> seed() {
    byOthers(
        persister -> Stream.of(Shop.class, Book.class, Offer.class).forEach(persister::create));
    return unit.database().dump();
  }

  @Test
  void newerRowsGoWhoeverInsertedThemAndOlderOnesStay() {
    Map<String, List<String>> before = seed();

    try (Fixture fixture = unit.persister().checkpoint()) {
      fixture.create(Book.class);
      byOthers(
          persister -> {
            persister.create(Offer.class);
            persister.create(
                Shop.class,
                shop -> {
                  shop.items.add(new Book());
                  shop.labels.add(new Label());
                  shop.notes.add("new");
                });
          });
      unit.sql("INSERT INTO Label (code) VALUES ('plain')");
    }

    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void anOlderRowIsSparedWhereANewerOneCascadesToIt() {
    Map<String, List<String>> before = seed();

    try (Fixture fixture = unit.persister().checkpoint()) {
      Shop shop = fixture.create(Shop.class);
      unit.sql(
          "UPDATE Item SET shop_id = " + shop.id,
          "INSERT INTO Shop_Label (Shop_id, labels_code) SELECT %d, code FROM Label"
              .formatted(shop.id));
    }

    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void anOlderRowThatRequiresANewerOneBlocksUntilItPointsElsewhere() {
    Map<String, List<String>> before = seed();
    String label = unit.rows("SELECT code FROM Label").get(0);
    Fixture fixture = unit.persister().checkpoint();
    unit.sql("INSERT INTO Label (code) VALUES ('new')", "UPDATE Book SET label_code = 'new'");

    assertThat(unit.refused(fixture::close))
        .hasMessageContainingAll("Book.label", "before the fixture");

    unit.sql("UPDATE Book SET label_code = '%s'".formatted(label));
    fixture.close();
    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void anUnflushedObjectIsAsOldAsItsPersist() {
    Shop older = new Shop();
    unit.inTransaction(
        () -> {
          unit.em().persist(older);
          Fixture fixture = unit.persister().checkpoint();
          unit.em().persist(new Shop());
          fixture.close();
        });

    assertThat(unit.rows("SELECT id FROM Shop")).containsExactly(older.id.toString());
  }

  @Test
  void rowsThatTheCleanUpItselfBringsAboutGoToo() {
    Map<String, List<String>> before = seed();

    try (Fixture fixture = unit.persister().checkpoint()) {
      fixture.create(Contract.class);
    }

    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void aSecondCloseLeavesLaterRowsAndARolledBackOneCanBeRepeated() {
    Fixture fixture = unit.persister().checkpoint();
    unit.sql("INSERT INTO Label (code) VALUES ('first')");
    unit.em().getTransaction().begin();
    fixture.close();
    unit.em().getTransaction().rollback();
    unit.em().close();

    fixture.close();
    unit.sql("INSERT INTO Label (code) VALUES ('later')");
    fixture.close();

    assertThat(unit.rows("SELECT code FROM Label")).containsExactly("later");
  }

  @Test
  void rowsThatARollbackBringsBackAreNotTakenForNewerOnes() {
    Map<String, List<String>> before = seed();
    unit.em().getTransaction().begin();
    unit.persister().purgeAll(Item.class);
    Fixture fixture = unit.persister().checkpoint();
    unit.em().getTransaction().rollback();
    fixture.create(Shop.class);

    fixture.close();

    assertThat(unit.database().dump()).isEqualTo(before);
  }

  @Test
  void itAsksOnceWhichTablesHaveRowsAndReadsJustThose() {
    unit.sql("INSERT INTO Label (code) VALUES ('a')");

    List<String> queries = unit.jdbc().record(unit.persister()::checkpoint);

    assertThat(queries.subList(1, queries.size()))
        .isNotEmpty()
        .allMatch("SELECT code FROM Label"::equalsIgnoreCase);
  }

  @Test
  void aUnitThatHidesItsSchemaGetsNone() {
    try (Unit blind = new Unit(CheckpointTest.class).with("testgraph.read-schema", "false")) {
      assertThatThrownBy(blind.persister()::checkpoint)
          .isInstanceOf(GraphException.class)
          .hasMessageContaining("testgraph.read-schema=false");
    }
  }

  @Test
  void theLimitOfOneCallHoldsForTheRowsThatItNotes() {

    try (Unit small = new Unit(CheckpointTest.class).with("testgraph.max-entities", "2")) {
      small.sql("INSERT INTO Label (code) VALUES ('a'), ('b'), ('c')");

      assertThatThrownBy(small.persister()::checkpoint)
          .isInstanceOf(GraphException.class)
          .hasMessageContaining("testgraph.max-entities");
    }
  }
}
