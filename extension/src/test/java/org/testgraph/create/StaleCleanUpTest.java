package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PostRemove;
import jakarta.persistence.PreRemove;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Fixture;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;
import org.testgraph.testing.Warnings;

/**
 * A fixture closes by the database as it is now, whatever its EntityManager remembers or a callback
 * throws.
 */
class StaleCleanUpTest {
  @RegisterExtension static final Unit unit = new Unit(StaleCleanUpTest.class);
  @RegisterExtension final Warnings warnings = new Warnings();

  private static final List<String> heard = new ArrayList<>();
  private static String throwing = "";

  private static void hear(String event) {
    heard.add(event);
    if (event.equals(throwing)) {
      throw new IllegalStateException("no user in " + event);
    }
  }

  @Entity(name = "Tab")
  static class Tab {
    @Id @GeneratedValue Long id;
    @Version Integer version;
    int total;

    @OneToMany(mappedBy = "tab", cascade = CascadeType.ALL)
    List<Drink> drinks = new ArrayList<>();

    @OneToOne(cascade = CascadeType.ALL)
    Receipt receipt;
  }

  @Entity(name = "Drink")
  static class Drink {
    @Id @GeneratedValue Long id;

    @ManyToOne(optional = false)
    Tab tab;
  }

  @Entity(name = "Receipt")
  static class Receipt {
    @Id Long id;
  }

  @Entity(name = "Guest")
  static class Guest {
    @Id Long id;
    String name;
    @ManyToOne Tab tab;

    @PreUpdate
    void update() {
      hear("PreUpdate");
    }
  }

  @Entity(name = "Bill")
  static class Bill {
    @Id @GeneratedValue Long id;
    @Version long version;
    int total;
    @ElementCollection List<String> notes = new ArrayList<>(List.of("paid"));

    @PreRemove
    void before() {
      hear("PreRemove");
    }

    @PostRemove
    void after() {
      hear("PostRemove " + total);
    }
  }

  private Fixture fixture;

  @BeforeEach
  void open() {
    heard.clear();
    throwing = "";
    fixture = unit.persister().fixture();
  }

  private void elsewhere(String... statements) {
    unit.sql(statements);
    unit.evictAll();
  }

  private void close(boolean inTransaction) {
    if (inTransaction) {
      unit.inTransaction(fixture::close);
    } else {
      fixture.close();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aNewVersionFailsNothingAndCallbacksSeeTheEdit(boolean inTransaction) {
    fixture.create(Drink.class);
    fixture.create(Bill.class);
    Guest bystander = unit.persister().create(Guest.class);
    elsewhere(
        "UPDATE Tab SET total = 5, version = version + 1",
        "UPDATE Bill SET total = 5, version = version + 1");

    close(inTransaction);

    assertThat(unit.count("Tab") + unit.count("Drink") + unit.count("Bill")).isZero();
    assertThat(heard).containsExactly("PreRemove", "PostRemove 5");
    assertThat(unit.em().contains(bystander)).isTrue();
    assertThat(warnings.all()).isEmpty();
  }

  @Test
  void aRowThatWasDeletedElsewhereDoesNotComeBack() {
    fixture.create(Drink.class);
    elsewhere("DELETE FROM Drink");

    close(true);

    assertThat(unit.count("Tab") + unit.count("Drink")).isZero();
  }

  @Test
  void linksCountAsTheDatabaseHasThem() {
    Tab older = unit.given(new Tab());
    Tab tab = fixture.create(Tab.class);
    Drink moved = unit.persister().create(Drink.class, drink -> drink.tab = tab);
    elsewhere(
        "UPDATE Drink SET tab_id = " + older.id,
        "INSERT INTO Receipt (id) VALUES (1)",
        "UPDATE Tab SET receipt_id = 1 WHERE id = " + tab.id);

    close(true);

    assertThat(unit.rows("SELECT id, tab_id FROM Drink"))
        .containsExactly(moved.id + " " + older.id);
    assertThat(unit.count("Tab")).isOne();
    assertThat(unit.count("Receipt")).isZero();
  }

  @Test
  void anUnlinkedRowKeepsAnEditFromElsewhere() {
    Tab tab = fixture.create(Tab.class);
    unit.persister()
        .create(
            Guest.class,
            guest -> {
              guest.name = "old";
              guest.tab = tab;
            });
    elsewhere("UPDATE Guest SET name = 'new'");

    close(true);

    assertThat(unit.rows("SELECT name, tab_id FROM Guest")).containsExactly("new null");
  }

  @Test
  void anUnflushedEditOfARowThatStaysIsWritten() {
    Tab tab = fixture.create(Tab.class);
    Guest guest = unit.persister().create(Guest.class, each -> each.tab = tab);
    Attributes.set(guest, "name", "edited");

    close(true);

    assertThat(unit.rows("SELECT name, tab_id FROM Guest")).containsExactly("edited null");
  }

  @ParameterizedTest
  @CsvSource({"PreRemove, true", "PreRemove, false", "PostRemove 0, true", "PostRemove 0, false"})
  void aCallbackThatThrowsIsLoggedAndItsRowGoes(String event, boolean inTransaction) {
    fixture.createAll(Bill.class, 2, (bill, i) -> {});
    throwing = event;

    close(inTransaction);

    assertThat(unit.count("Bill") + unit.count("Bill_notes")).isZero();
    assertThat(warnings.all())
        .hasSize(2)
        .allMatch(warning -> warning.contains("no user in " + event));
  }

  @Test
  void soDoesItIfTheCallbackIsThatOfAnUnlinkedRow() {
    elsewhere(
        "INSERT INTO Guest (id, tab_id) VALUES (1, %d)".formatted(fixture.create(Tab.class).id));
    throwing = "PreUpdate";

    fixture.close();

    assertThat(unit.count("Tab")).isZero();
    assertThat(unit.count("Guest WHERE tab_id IS NULL")).isOne();
    assertThat(warnings.all()).isNotEmpty();
  }
}
