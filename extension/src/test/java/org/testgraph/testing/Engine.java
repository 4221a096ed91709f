package org.testgraph.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;

/** The databases that the tests run on, and how each gives a test an empty place of its own. */
public enum Engine {
  DERBY,
  H2,
  MARIADB,
  POSTGRES;

  public static final String POSTGRES_URL = "test.postgres.url";

  /** The one that {@code -Dtest.database} names. */
  public static Engine current() {
    return of(System.getProperty("test.database", "derby"));
  }

  public static Engine of(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  /** Whether the tests are running on one of these. */
  public static boolean is(Engine... any) {
    return List.of(any).contains(current());
  }

  /** Starts PostgreSQL, unless this JVM or the one that forked it has. */
  public static synchronized String postgresUrl() {
    try {
      if (System.getProperty(POSTGRES_URL) == null) {
        EmbeddedPostgres server =
            EmbeddedPostgres.builder().setServerConfig("listen_addresses", "127.0.0.1").start();
        System.setProperty(POSTGRES_URL, server.getJdbcUrl("postgres", "postgres"));
      }
      return System.getProperty(POSTGRES_URL);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String mariadbUrl() {
    String url = System.getenv("TEST_MARIADB_URL");
    if (url == null || !url.contains("/?")) {
      throw new IllegalStateException(
          "Set TEST_MARIADB_URL, in the form jdbc:mariadb://host:port/?user=name, or run the tests"
              + " under .ci/with-mariadb.");
    }
    return url;
  }

  String url(String name) {
    return switch (this) {
      case DERBY -> "jdbc:derby:memory:" + name + ";create=true";
      // EclipseLink 4 asks for an identity with a function that only this mode has.
      case H2 -> "jdbc:h2:mem:" + name + ";MODE=LEGACY;LOCK_TIMEOUT=20000";
      case MARIADB -> mariadbUrl().replace("/?", "/" + name + "?createDatabaseIfNotExist=true&");
      case POSTGRES -> postgresUrl() + "&currentSchema=" + name;
    };
  }

  List<String> setUp(String name) {
    return switch (this) {
      case DERBY -> List.of(derbyLocks("deadlockTimeout", 1), derbyLocks("waitTimeout", 20));
      case POSTGRES -> List.of("CREATE SCHEMA " + name);
      // So that a test's own SQL can quote names as on the others.
      case MARIADB -> List.of("SET sql_mode = CONCAT(@@sql_mode, ',ANSI_QUOTES')");
      case H2 -> List.of();
    };
  }

  /** The statements that drop a schema; a database in memory goes as a whole. */
  List<String> drop(String schema) {
    return switch (this) {
      case POSTGRES -> List.of("DROP SCHEMA " + schema + " CASCADE");
      case MARIADB -> List.of("SET foreign_key_checks = 0", "DROP DATABASE " + schema);
      case DERBY, H2 -> List.of();
    };
  }

  String giveUpOnLocks() {
    return switch (this) {
      case DERBY -> derbyLocks("waitTimeout", 1);
      case H2 -> "SET LOCK_TIMEOUT 20";
      case MARIADB -> "SET innodb_lock_wait_timeout = 0";
      case POSTGRES -> "SET lock_timeout = 20";
    };
  }

  private static String derbyLocks(String setting, int seconds) {
    return "CALL SYSCS_UTIL.SYSCS_SET_DATABASE_PROPERTY('derby.locks.%s', '%d')"
        .formatted(setting, seconds);
  }

  /** The query for the names of a schema's tables. */
  String tables(String schema) {
    return this == DERBY
        ? "SELECT tablename FROM sys.systables NATURAL JOIN sys.sysschemas WHERE tabletype = 'T' AND schemaname = '%s'"
            .formatted(schema)
        : "SELECT table_name FROM information_schema.tables WHERE table_type = 'BASE TABLE' AND table_schema = '%s'"
            .formatted(schema);
  }

  /** A name that was not quoted, as the database stores it. */
  public String fold(String name) {
    return this == DERBY || this == H2
        ? name.toUpperCase(Locale.ROOT)
        : name.toLowerCase(Locale.ROOT);
  }

  /** The statement that makes a column of this SQL type NOT NULL, or lets it be null. */
  public String setNullable(String table, String column, String type, boolean nullable) {
    String rule = nullable ? "NULL" : "NOT NULL";
    return "ALTER TABLE "
        + table
        + switch (this) {
          case MARIADB -> " MODIFY %s %s %s".formatted(column, type, rule);
          default -> " ALTER COLUMN %s %s NOT NULL".formatted(column, nullable ? "DROP" : "SET");
        };
  }
}
