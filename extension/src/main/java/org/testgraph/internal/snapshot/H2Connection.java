package org.testgraph.internal.snapshot;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.sql.catalog.TableLayout.Field;

/**
 * The connection to H2. The checks of foreign keys stay on, because H2 can turn them off only for
 * all connections, and commits when it does.
 */
final class H2Connection extends SnapshotConnection {
  private @Nullable String lockTimeout;

  H2Connection(Connection connection) {
    super(connection);
  }

  @Override
  void prepare() throws SQLException {
    lockTimeout = texts(new Sql("SELECT LOCK_TIMEOUT()")).get(0);
    run("SET LOCK_TIMEOUT " + LOCK_SECONDS * 1000);
  }

  @Override
  void reset() throws SQLException {
    if (lockTimeout != null) {
      run("SET LOCK_TIMEOUT " + lockTimeout);
    }
  }

  @Override
  @Nullable Object read(ResultSet row, int index, Field field) throws SQLException {
    return switch (field.type()) {
      case "geometry" -> row.getBytes(index);
      case "decfloat", "interval" -> row.getString(index);
      case "row" -> parts(row.getObject(index, ResultSet.class));
      default -> super.read(row, index, field);
    };
  }

  private static @Nullable Object parts(@Nullable ResultSet value) throws SQLException {
    if (value == null || !value.next()) {
      return null;
    }
    @Nullable Object[] parts = new Object[value.getMetaData().getColumnCount()];
    for (int i = 0; i < parts.length; i++) {
      parts[i] = read(value, i + 1);
    }
    return parts;
  }

  /** JDBC cannot bind a ROW, so a ROW is bound part by part. */
  @Override
  String placeholder(Field field, @Nullable Object value, List<@Nullable Object> bound) {
    if (field.type().equals("row") && value instanceof Object[] parts) {
      Collections.addAll(bound, parts);
      return "ROW(" + String.join(", ", Collections.nCopies(parts.length, "?")) + ")";
    }
    return super.placeholder(field, value, bound);
  }

  @Override
  void bind(PreparedStatement statement, int index, @Nullable Object value) throws SQLException {
    statement.setObject(index, value);
  }
}
