package org.testgraph.merge;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PrePersist;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.testing.Unit;

/** A PrePersist callback runs a query, which flushes the context in the middle of a call. */
class FlushingCallbacksTest {
  @RegisterExtension static final Unit unit = new Unit(FlushingCallbacksTest.class);

  @Entity(name = "Invoice")
  static class Invoice {
    @Id long id;
    @Version int version;

    @OneToMany(mappedBy = "invoice", cascade = CascadeType.ALL, orphanRemoval = true)
    List<Line> lines = new ArrayList<>();
  }

  @Entity(name = "Line")
  static class Line {
    @Id long id;
    @ManyToOne Invoice invoice;
    @OneToOne Note note;
    transient boolean counts;

    @PrePersist
    void count() {
      if (counts) {
        counts = false;
        unit.em().createQuery("SELECT COUNT(l) FROM Line l").getSingleResult();
        note = new Note();
        note.id = id;
      }
    }
  }

  @Entity(name = "Note")
  static class Note {
    @Id long id;
    @ManyToOne Line about;
  }

  private static void addCountingLine(Invoice invoice) {
    Line line = new Line();
    line.id = 2;
    line.counts = true;
    invoice.lines.add(line);
  }

  private static void seed() {
    unit.sql(
        "INSERT INTO Invoice (id, version) VALUES (1, 7)",
        "INSERT INTO Line (id, invoice_id) VALUES (1, 1)",
        "INSERT INTO Note (id, about_id) VALUES (1, 1)");
  }

  @Test
  void aDroppedMemberStillGoesByThePlan() {
    seed();
    Invoice invoice = new Invoice();
    invoice.id = 1;
    invoice.version = 7;
    addCountingLine(invoice);

    unit.persister().merge(invoice);

    assertThat(unit.rows("SELECT id FROM Line")).containsExactly("2");
    assertThat(unit.count("Note WHERE about_id IS NULL")).isEqualTo(2);
  }

  @Test
  void aRemovedRootThatIsSavedAgainKeepsItsRow() {
    unit.sql("INSERT INTO Invoice (id, version) VALUES (1, 7)");

    unit.inTransaction(
        () -> {
          Invoice invoice = unit.em().find(Invoice.class, 1L);
          unit.em().remove(invoice);
          addCountingLine(invoice);
          unit.persister().persist(invoice);
        });

    assertThat(unit.rows("SELECT version FROM Invoice")).containsExactly("7");
    assertThat(unit.count("Line WHERE invoice_id = 1")).isEqualTo(1);
  }

  @Test
  void theLogHasTheRowsThatTheCallbackFlushed() {
    Invoice invoice = new Invoice();
    invoice.id = 1;
    addCountingLine(invoice);
    List<String> logged = new ArrayList<>();
    Logger logger = Logger.getLogger("org.testgraph");
    logger.setLevel(Level.FINE);
    logger.setFilter(record -> !logged.add(record.getMessage()));
    try {
      unit.persister().persist(invoice);
    } finally {
      logger.setFilter(null);
      logger.setLevel(null);
    }

    assertThat(logged)
        .singleElement()
        .asString()
        .contains("INSERT 1 Invoice", "INSERT 1 Line", "INSERT 1 Note");
  }
}
