package org.testgraph.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.SecondaryTable;
import jakarta.persistence.Table;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.testing.Unit;

/** A checkpoint on tables that several entities map, each in its own way. */
class SharedTablesTest {
  @RegisterExtension static final Unit unit = migrated(" PRIMARY KEY");

  private static Unit migrated(String key) {
    return new Unit(SharedTablesTest.class)
        .migrated(
            "CREATE TABLE Account (id BIGINT%s, login VARCHAR(9), secret VARCHAR(9), salt VARCHAR(9))"
                .formatted(key),
            "CREATE TABLE Article (id BIGINT PRIMARY KEY)",
            "CREATE TABLE Body (id BIGINT PRIMARY KEY, words VARCHAR(9))");
  }

  @Entity(name = "Account")
  static class Account {
    @Id Long id;
    String login;
  }

  /** It knows more of the table, by an id that is not the row's. */
  @Entity(name = "Credentials")
  @Table(name = "Account")
  static class Credentials {
    @Id String login;
    String secret;
    String salt;
  }

  @Entity(name = "Article")
  @SecondaryTable(name = "Body")
  static class Article {
    @Id Long id;

    @Column(table = "Body")
    String words;
  }

  @Entity(name = "Body")
  static class Body {
    @Id Long id;
    String words;
  }

  @BeforeEach
  void judgeByRowsAlone() {
    unit.skipJudging();
  }

  @Test
  void thePrimaryKeyTellsTheOlderRows() {
    unit.sql("INSERT INTO Account (id, login) VALUES (1, 'old')");
    Fixture fixture = unit.persister().checkpoint();
    unit.sql(
        "UPDATE Account SET login = 'renamed'",
        "INSERT INTO Account (id, login) VALUES (2, 'old'), (3, NULL)");

    fixture.close();

    assertThat(unit.rows("SELECT login FROM Account")).containsExactly("renamed");
  }

  @Test
  void inASecondaryTableNewerRowsGoWithTheirEntityOrOnTheirOwn() {
    unit.sql(
        "INSERT INTO Article (id) VALUES (1), (2)", "INSERT INTO Body (id) VALUES (1), (2), (3)");
    Fixture fixture = unit.persister().checkpoint();
    unit.sql(
        "DELETE FROM Article WHERE id = 2",
        "INSERT INTO Article (id) VALUES (4)",
        "INSERT INTO Body (id) VALUES (4), (5)");

    fixture.close();

    assertThat(unit.rows("SELECT id FROM Article")).containsExactly("1");
    assertThat(unit.rows("SELECT id FROM Body")).containsExactlyInAnyOrder("1", "2", "3");
  }

  @Test
  void itIsRefusedWhereThatIsNotKnown() {
    try (Unit blind = migrated("")) {
      assertThatThrownBy(blind.persister()::checkpoint)
          .isInstanceOf(GraphException.class)
          .hasMessageContainingAll("Account", "Credentials", "primary key");
    }
  }
}
