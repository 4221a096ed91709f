package org.testgraph.merge;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import java.io.Serializable;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Unit;

/** An edit of a column is written although a read-only link on it still shows its former target. */
class ReadOnlyLinkTest {
  @RegisterExtension
  static final Unit unit =
      new Unit(ReadOnlyLinkTest.class)
          .migrated(
              "CREATE TABLE Job (id BIGINT PRIMARY KEY, name VARCHAR(9) UNIQUE)",
              "CREATE TABLE Search (id BIGINT PRIMARY KEY, name VARCHAR(9) NOT NULL)");

  @Entity(name = "Job")
  static class Job implements Serializable {
    @Id Long id;

    @Column(name = "name")
    String name;
  }

  @Entity(name = "Search")
  static class Search {
    @Id Long id;

    @Column(name = "name")
    String name;

    @ManyToOne
    @JoinColumn(name = "name", referencedColumnName = "name", insertable = false, updatable = false)
    Job job;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aRenameIsSaved(boolean byMerge) {
    unit.skipJudging(); // the object's link is null until it is read anew
    unit.sql(
        "INSERT INTO Job VALUES (1, 'old'), (2, 'new')", "INSERT INTO Search VALUES (1, 'old')");
    Search search = unit.em().find(Search.class, 1L);
    if (byMerge) {
      unit.em().clear();
    }
    Attributes.set(search, "name", "new");

    if (byMerge) {
      unit.persister().merge(search);
    } else {
      unit.persister().persist(search);
    }

    assertThat(unit.rows("SELECT name FROM Search")).containsExactly("new");
  }
}
