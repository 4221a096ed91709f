package org.testgraph.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Unit;

/** The connection fails at each statement of a call in turn, and at its commit. */
class FaultsTest {
  @RegisterExtension static final Unit unit = new Unit(FaultsTest.class);

  @MappedSuperclass
  abstract static class Base {
    @Id @GeneratedValue Long id;
    String name;
  }

  @Entity(name = "Author")
  static class Author extends Base {
    @OneToMany(mappedBy = "author")
    List<Report> reports = new ArrayList<>();
  }

  @Entity(name = "Report")
  static class Report {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    Long id;

    @Version Long version;
    @ManyToOne Author author;
    @OneToOne Template main;

    @OneToMany(mappedBy = "report", cascade = CascadeType.ALL)
    Set<Template> templates = new HashSet<>();

    @ManyToMany
    @JoinTable(name = "Readers")
    List<Author> readers = new ArrayList<>();
  }

  @Entity(name = "Template")
  static class Template extends Base {
    @ManyToOne
    @JoinColumn(nullable = false)
    Report report;
  }

  @Entity(name = "Bookmark")
  static class Bookmark extends Base {
    @Version int version;
    @ManyToOne Template template;
  }

  private static Report report() {
    Report report = new Report();
    report.author = unit.given(new Author());
    report.main = new Template();
    report.templates.addAll(List.of(report.main, new Template()));
    report.readers.add(new Author());
    return report;
  }

  private static void failAtEachStatement(Supplier<Runnable> setUp, Runnable assertDone) {
    int statement = 0;
    for (; ; statement++) {
      Runnable call = setUp.get();
      Map<String, List<String>> before = unit.database().dump();
      List<Throwable> failures = new ArrayList<>();
      if (!unit.jdbc().failAfter(statement, () -> failures.add(catchThrowable(call::run)))) {
        break;
      }
      // EclipseLink itself retries a read outside a transaction; then the call has simply worked.
      if (failures.get(0) != null) {
        assertThat(failures.get(0))
            .isInstanceOf(PersistenceException.class)
            .hasMessageContaining("injected fault");
        assertThat(unit.database().dump())
            .as("after a fault at statement " + statement)
            .isEqualTo(before);
        unit.judge();
        call.run();
      }
      assertDone.run();
      unit.judge();
      unit.reset();
    }
    assertThat(statement).isGreaterThan(6);
  }

  @Test
  void persistWithACycle() {
    failAtEachStatement(
        () -> {
          Report report = report();
          return () -> unit.persister().persist(report);
        },
        () -> {
          assertThat(
                  unit.rows(
                      "SELECT r.$version FROM Report r JOIN Template t ON t.id = r.main_id AND"
                          + " t.report_id = r.id JOIN Author a ON a.id = r.author_id"))
              .containsExactly("1");
          assertThat(unit.count("Template")).isEqualTo(2);
          assertThat(unit.count("Readers")).isEqualTo(1);
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void purge(boolean managed) {
    failAtEachStatement(
        () -> {
          Bookmark bookmark = new Bookmark();
          Report report = report();
          bookmark.template = report.main;
          unit.given((Object) report, bookmark);
          Report argument = managed ? unit.managed(bookmark).template.report : report;
          return () -> unit.persister().purge(argument);
        },
        () -> {
          assertThat(unit.rows("SELECT template_id, $version FROM Bookmark"))
              .containsExactly("null 2");
          assertThat(unit.count("Report")).isEqualTo(0);
          assertThat(unit.count("Author")).isEqualTo(2);
        });
  }

  @Test
  void merge() {
    failAtEachStatement(
        () -> {
          Report copy = unit.detached(unit.given(report()), "templates");
          copy.templates.remove(copy.main);
          copy.main = new Template();
          copy.templates.add(copy.main);
          return () -> unit.persister().merge(copy);
        },
        () -> {
          assertThat(
                  unit.rows("SELECT r.$version FROM Report r JOIN Template t ON t.id = r.main_id"))
              .containsExactly("2");
          assertThat(unit.count("Template")).isEqualTo(2);
        });
  }
}
