package org.testgraph.internal.sql.catalog;

import java.lang.ref.WeakReference;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Gives each JVM that makes test data in one schema a number of its own. A JVM holds its lane by an
 * advisory lock on one of its connections, which blocks nobody and ends with that connection.
 */
final class Lanes {
  private static final int LANES = 64;

  /**
   * Each query tries the lock of a lane. It returns the lock's name, the session that holds it, and
   * the session that asks.
   */
  private static final String POSTGRES =
      """
      SELECT concat(current_database(), ' ', k.place, ' ', k.lane),
        CASE WHEN pg_try_advisory_lock(k.place, k.lane) THEN pg_backend_pid() ELSE (
          SELECT max(pid) FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 2
          AND classid = CAST(k.place AS oid) AND objid = CAST(k.lane AS oid)
          AND database = (SELECT oid FROM pg_database WHERE datname = current_database())) END,
        pg_backend_pid()
      FROM (SELECT hashtext(concat('testgraph ', current_schema())) & 2147483647 AS place, CAST(? AS integer) AS lane) k\
      """;

  private static final String MYSQL =
      """
      SELECT k.name, IF(GET_LOCK(k.name, 0) = 1, CONNECTION_ID(), IS_USED_LOCK(k.name)), CONNECTION_ID()
      FROM (SELECT CONCAT_WS(' ', 'testgraph', LEFT(DATABASE(), 48), ?) AS name) k\
      """;

  /** This JVM's lane in one database, and the connection that holds the lane, if known. */
  private record Held(int lane, WeakReference<@Nullable Connection> holder) {}

  private static final Map<String, Held> BY_ADDRESS = new HashMap<>();

  /** For each lock that this JVM has taken, the session that took it. */
  private static final Map<String, String> SESSIONS = new HashMap<>();

  private Lanes() {}

  static boolean existIn(Dialect dialect) {
    return dialect == Dialect.POSTGRESQL || dialect.isMySqlFamily();
  }

  /** The lane, if this very connection holds it. */
  static synchronized OptionalInt heldBy(Connection connection, String address)
      throws SQLException {
    Held held = BY_ADDRESS.get(address);
    return held != null && physical(connection).equals(held.holder.get())
        ? OptionalInt.of(held.lane)
        : OptionalInt.empty();
  }

  /** Keeps the lane that this JVM had, unless another has taken it since. */
  static synchronized int take(Connection connection, Dialect dialect, String address)
      throws SQLException {
    Held before = BY_ADDRESS.getOrDefault(address, new Held(0, new WeakReference<>(null)));
    try (PreparedStatement statement =
        connection.prepareStatement(dialect == Dialect.POSTGRESQL ? POSTGRES : MYSQL)) {
      for (int step = 0; step < LANES; step++) {
        int lane = (before.lane + step) % LANES;
        statement.setInt(1, lane);
        try (ResultSet row = statement.executeQuery()) {
          row.next();
          String holder = row.getString(2);
          if (row.getString(3).equals(holder)) {
            SESSIONS.put(row.getString(1), holder);
            BY_ADDRESS.put(address, new Held(lane, new WeakReference<>(physical(connection))));
            return lane;
          }
          if (holder != null && holder.equals(SESSIONS.get(row.getString(1)))) {
            BY_ADDRESS.put(address, step == 0 ? before : new Held(lane, new WeakReference<>(null)));
            return lane;
          }
        }
      }
    }
    return before.lane;
  }

  private static Connection physical(Connection connection) throws SQLException {
    return connection.isWrapperFor(Connection.class)
        ? Objects.requireNonNullElse(connection.unwrap(Connection.class), connection)
        : connection;
  }

  /** From 0 to 1. Each further lane halves the widest gap, so that few JVMs are far apart. */
  static double start(int lane) {
    return Integer.toUnsignedLong(Integer.reverse(lane)) / (double) (1L << Integer.SIZE);
  }
}
