package org.testgraph.internal.snapshot;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.snapshot.SnapshotConnection.Leeway;
import org.testgraph.internal.sql.catalog.TableLayout.Field;

/**
 * The connection to Derby, which knows no {@code java.time}, and whose wait for a lock can be set
 * only for the whole database.
 */
final class DerbyConnection extends SnapshotConnection {
  /**
   * Finds the tables that other transactions have locked. The query knows its own transaction by
   * its own text in that transaction's current statement.
   */
  private static final String LOCKS_OF_OTHERS =
      """
      SELECT l.tablename FROM syscs_diag.lock_table l WHERE l.mode = 'X' AND l.state = 'GRANT' AND l.tabletype = 'T'
      AND l.xid NOT IN (SELECT t.xid FROM syscs_diag.transaction_table t WHERE t.sql_text LIKE '%testgraph_locks%')\
      """;

  /**
   * Timestamps are read and written in UTC, because some local times do not exist in the JVM's own
   * zone.
   */
  private final Calendar utc = Calendar.getInstance(TimeZone.getTimeZone("UTC"), Locale.ROOT);

  DerbyConnection(Connection connection) {
    super(connection);
  }

  /**
   * Even a read would wait a minute for another transaction's write, so this method looks for such
   * writes first.
   */
  @Override
  void prepare() throws SQLException {
    long end = System.nanoTime() + Duration.ofSeconds(LOCK_SECONDS).toNanos();
    for (List<String> locked = locked(); !locked.isEmpty(); locked = locked()) {
      if (System.nanoTime() - end > 0) {
        throw new SQLTimeoutException("Another transaction has written to " + locked.get(0));
      }
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }
  }

  private List<String> locked() throws SQLException {
    try {
      return texts(new Sql(LOCKS_OF_OTHERS));
    } catch (SQLException error) {
      if ("4251D".equals(error.getSQLState())) {
        return List.of(); // only the database's owner may see the locks
      }
      throw error;
    }
  }

  @Override
  boolean isLockTimeout(SQLException error) {
    return super.isLockTimeout(error) || "40XL1".equals(error.getSQLState());
  }

  @Override
  String selected(Field field) {
    return (field.type().equals("xml") ? "XMLSERIALIZE(%s AS CLOB)" : "%s")
        .formatted(field.column().sql());
  }

  @Override
  String placeholder(Field field, @Nullable Object value, List<@Nullable Object> bound) {
    bound.add(value);
    return field.type().equals("xml")
        ? "XMLPARSE(DOCUMENT CAST(? AS CLOB) PRESERVE WHITESPACE)"
        : "?";
  }

  @Override
  @Nullable String overridingIdentity() {
    return null;
  }

  @Override
  @Nullable Object read(ResultSet row, int index, Field field) throws SQLException {
    if (field.type().equals("timestamp")) {
      Timestamp stamp = row.getTimestamp(index, utc);
      return stamp == null ? null : LocalDateTime.ofInstant(stamp.toInstant(), ZoneOffset.UTC);
    }
    if (field.type().matches("date|time")) {
      return row.getString(index);
    }
    return row.getMetaData().getColumnType(index) == Types.JAVA_OBJECT
        ? row.getObject(index)
        : super.read(row, index, field);
  }

  @Override
  void bind(PreparedStatement statement, int index, @Nullable Object value) throws SQLException {
    if (value instanceof LocalDateTime time) {
      statement.setTimestamp(index, Timestamp.from(time.toInstant(ZoneOffset.UTC)), utc);
    } else {
      super.bind(statement, index, value);
    }
  }

  @Override
  Leeway loosenKeys() throws SQLException {
    run("SET CONSTRAINTS ALL DEFERRED");
    return Leeway.DEFERRED;
  }
}
