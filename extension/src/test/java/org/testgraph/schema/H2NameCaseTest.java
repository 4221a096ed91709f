package org.testgraph.schema;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testgraph.Snapshot;
import org.testgraph.testing.Unit;

/** H2's system tables are read whichever way the URL tells H2 to fold names. */
class H2NameCaseTest {
  @Entity(name = "Note")
  @Table(name = "note")
  static class Note {
    @Id
    @Column(name = "id")
    long id;
  }

  @Entity(name = "Memo")
  @Table(name = "memo")
  static class Memo {
    @Id
    @Column(name = "id")
    long id;

    @Column(name = "pages")
    Integer pages;

    @ManyToOne
    @JoinColumn(name = "note_id")
    Note note;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"DATABASE_TO_UPPER=false", "DATABASE_TO_LOWER=true", "DATABASE_TO_UPPER=true"})
  void checksDomainsKeysAndLayoutsAreRead(String setting) {
    try (Unit unit = new Unit(H2NameCaseTest.class).onH2With(setting)) {
      unit.database();
      unit.sql(
          "DROP TABLE memo",
          "CREATE DOMAIN thick AS INT CHECK (VALUE > 500)",
          "CREATE TABLE memo (id BIGINT PRIMARY KEY, pages thick NOT NULL, note_id BIGINT"
              + " REFERENCES note (id), CHECK (note_id IS NOT NULL))",
          "CREATE TABLE audit (memo_id BIGINT REFERENCES memo (id))");
      Snapshot empty = unit.persister().snapshot();

      Memo memo = unit.persister().create(Memo.class);

      assertThat(unit.count("memo WHERE pages > 500 AND note_id IS NOT NULL")).isOne();
      unit.sql("INSERT INTO audit SELECT id FROM memo");
      assertThat(unit.blocked(memo, true)).hasSize(1);
      empty.restore();
      assertThat(unit.count("memo") + unit.count("note") + unit.count("audit")).isZero();
    }
  }
}
