package org.testgraph.internal.snapshot;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.snapshot.SnapshotConnection.Leeway;
import org.testgraph.internal.sql.catalog.TableLayout.Field;

/**
 * The connection to MySQL or MariaDB. Their drivers change some values on reading, such as zero
 * dates, so most values are read as the server's text.
 */
final class MySqlConnection extends SnapshotConnection {
  private static final Pattern BYTES =
      Pattern.compile(".*(binary|blob|point|linestring|polygon)|geom.*|vector");

  private static final List<String> SETTINGS =
      List.of(
          "sql_mode",
          "time_zone",
          "innodb_lock_wait_timeout",
          "lock_wait_timeout",
          "foreign_key_checks");

  private final List<@Nullable Object> before = new ArrayList<>();

  /**
   * The value of a TIMESTAMP column. Only its text in UTC is exact, and the same on every
   * connection.
   *
   * @param local the value's text in the session's own zone, as the provider reads it
   */
  record Moment(String utc, String local) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Moment moment && utc.equals(moment.utc);
    }

    @Override
    public int hashCode() {
      return utc.hashCode();
    }

    @Override
    public String toString() {
      return utc;
    }
  }

  MySqlConnection(Connection connection) {
    super(connection);
  }

  @Override
  void prepare() throws SQLException {
    query(
        new Sql("SELECT @@" + String.join(", @@", SETTINGS)),
        row ->
            Collections.addAll(
                before,
                row.getString(1),
                row.getString(2),
                row.getLong(3),
                row.getLong(4),
                row.getLong(5)));
    // A stored id of 0 and a stored zero date must go back in as they are.
    String mode =
        Stream.concat(
                Stream.of(String.valueOf(before.get(0)).split(","))
                    .filter(each -> !each.matches("|NO_ZERO_.*|TRADITIONAL|EMPTY_STRING_IS_NULL")),
                Stream.of("NO_AUTO_VALUE_ON_ZERO"))
            .collect(Collectors.joining(","));
    set(Arrays.asList(mode, "+00:00", LOCK_SECONDS, LOCK_SECONDS, before.get(4)));
  }

  @Override
  void reset() throws SQLException {
    if (!before.isEmpty()) {
      set(before);
    }
  }

  private void set(List<@Nullable Object> values) throws SQLException {
    bound(new Sql("SET SESSION " + String.join(" = ?, ", SETTINGS) + " = ?", values)).execute();
  }

  @Override
  String selected(Field field) {
    String form =
        switch (field.type()) {
          case "bit" -> "CAST(%s AS UNSIGNED)";
          case "float", "double" -> "%s + 0e0"; // the text of a FLOAT has just six digits
          case "timestamp" ->
              "CONCAT(%1$s, '/', COALESCE(CONVERT_TZ(%1$s, '+00:00', '"
                  + String.valueOf(before.get(1)).replaceAll("[^\\w/+:-]", "")
                  + "'), %1$s))";
          default -> BYTES.matcher(field.type()).matches() ? "%s" : "CONCAT(%s)";
        };
    return form.formatted(field.column().sql());
  }

  @Override
  @Nullable Object read(ResultSet row, int index, Field field) throws SQLException {
    if (BYTES.matcher(field.type()).matches()) {
      return row.getBytes(index);
    }
    String text = row.getString(index);
    if (text == null) {
      return null;
    }
    if (field.type().equals("timestamp")) {
      return new Moment(
          text.substring(0, text.indexOf('/')), text.substring(text.indexOf('/') + 1));
    }
    if (field.type().matches("float|double")) {
      return Double.valueOf(text);
    }
    // The server would compare a number with text as two doubles.
    return field.type().matches("bit|decimal|(tiny|small|medium|big)?int")
        ? new BigDecimal(text)
        : text;
  }

  @Override
  void bind(PreparedStatement statement, int index, @Nullable Object value) throws SQLException {
    statement.setObject(index, value instanceof Moment moment ? moment.utc : value);
  }

  @Override
  String latest() {
    return " LOCK IN SHARE MODE";
  }

  @Override
  Leeway loosenKeys() throws SQLException {
    run("SET SESSION foreign_key_checks = 0");
    return Leeway.UNCHECKED;
  }

  @Override
  boolean isRefusal(SQLException error) {
    return super.isRefusal(error)
        || error.getErrorCode() == 3819; // a CHECK, which has no standard state
  }

  @Override
  boolean isLockTimeout(SQLException error) {
    return error.getErrorCode() == 1205;
  }
}
