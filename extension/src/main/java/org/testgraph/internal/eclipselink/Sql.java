package org.testgraph.internal.eclipselink;

import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.queries.DataModifyQuery;
import org.eclipse.persistence.queries.DataReadQuery;
import org.eclipse.persistence.queries.DatabaseQuery;
import org.eclipse.persistence.queries.SQLCall;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.LinkTable.End;
import org.testgraph.internal.model.Row;

/**
 * One statement in the making. It runs through the unit of work, in its transaction and its log.
 */
final class Sql {
  /** Derby turns to a table scan for much longer lists, and other databases cap them. */
  private static final int CHUNK = 100;

  private final UnitOfWorkImpl uow;
  private final StringBuilder text = new StringBuilder();
  private final SQLCall call = new SQLCall();

  Sql(UnitOfWorkImpl uow) {
    this.uow = uow;
  }

  static <T> void inChunks(List<T> items, Consumer<List<T>> action) {
    for (int start = 0; start < items.size(); start += CHUNK) {
      action.accept(items.subList(start, Math.min(items.size(), start + CHUNK)));
    }
  }

  Sql add(String sql) {
    text.append(sql);
    return this;
  }

  Sql table(DatabaseTable table) {
    return add(table.getQualifiedNameDelimited(uow.getPlatform()));
  }

  /** The names of columns, each after {@code prefix}. */
  List<String> names(String prefix, List<DatabaseField> columns) {
    return columns.stream()
        .map(column -> prefix + column.getNameDelimited(uow.getPlatform()))
        .toList();
  }

  Sql value(@Nullable Object value) {
    if (value == null) {
      return add("NULL");
    }
    call.appendLiteral(value);
    return add("?");
  }

  /** Adds the condition that the columns hold one of the keys. */
  Sql in(List<String> columns, List<Object> keys) {
    // A few fixed lengths, so that the database compiles few different statements.
    int length = keys.size() == 1 ? 1 : keys.size() <= 10 ? 10 : CHUNK;
    IntFunction<List<Object>> key =
        i -> EntityMapping.values(keys.get(Math.min(i, keys.size() - 1)));
    if (length == 1) {
      return equal(columns, key.apply(0));
    }
    add(columns.get(0)).add(" IN (");
    for (int i = 0; i < length; i++) {
      add(i == 0 ? "" : ",").value(key.apply(i).get(0));
    }
    add(")");
    // For a composite key, the list above lets the database use the index.
    for (int i = 0; columns.size() > 1 && i < length; i++) {
      add(i == 0 ? " AND ((" : " OR (")
          .equal(columns, key.apply(i))
          .add(i == length - 1 ? "))" : ")");
    }
    return this;
  }

  /** Adds the condition that an end's columns name one of the rows. */
  Sql refersTo(DatabaseTable table, End end, Collection<Row> rows) {
    List<Object> keys = rows.stream().map(Row::key).distinct().toList();
    if (end.byKey()) {
      return in(names("", end.columns()), keys);
    }
    return add("EXISTS (SELECT 1 FROM ")
        .table(end.referencedTable())
        .add(" e WHERE ")
        .pairs(
            names("e.", end.referenced()),
            names(table.getQualifiedNameDelimited(uow.getPlatform()) + ".", end.columns()))
        .add(" AND ")
        .in(names("e.", end.entity().keyFieldsIn(end.referencedTable())), keys)
        .add(")");
  }

  /**
   * Adds to a condition on ids that the foreign key still names one of the rows. The CASE keeps
   * Derby off the foreign key's index, where this would be quadratic.
   */
  Sql andStillRefersTo(DatabaseTable table, End end, Collection<Row> rows) {
    return add(" AND CASE WHEN ").refersTo(table, end, rows).add(" THEN 1 ELSE 0 END = 1");
  }

  /**
   * Adds to a condition on ids that the rows still have the version that was read, if they have
   * one.
   */
  Sql andHasVersion(EntityMapping entity, @Nullable Object version) {
    DatabaseField column = entity.versionColumn();
    return column == null || version == null || version == Row.NO_VERSION
        ? this
        : add(" AND " + name(column) + " = ").value(version);
  }

  String name(DatabaseField column) {
    return column.getNameDelimited(uow.getPlatform());
  }

  /** Adds the condition that each column equals its counterpart. */
  Sql pairs(List<String> columns, List<String> others) {
    for (int i = 0; i < columns.size(); i++) {
      add(i == 0 ? "" : " AND ").add(columns.get(i) + " = " + others.get(i));
    }
    return this;
  }

  private Sql equal(List<String> columns, List<Object> values) {
    for (int i = 0; i < columns.size(); i++) {
      add(i == 0 ? "" : " AND ").add(columns.get(i)).add(" = ").value(values.get(i));
    }
    return this;
  }

  /** Runs a query for at most {@code maxRows} rows, or for all if that is 0. */
  List<Object[]> rows(int maxRows) {
    DataReadQuery query = new DataReadQuery();
    query.setResultType(DataReadQuery.ARRAY);
    query.setMaxRows(maxRows);
    return ((List<?>) run(query)).stream().map(Object[].class::cast).toList();
  }

  /** Runs the statement at once, outside any batch, and returns how many rows it changed. */
  int update() {
    DataModifyQuery query = new DataModifyQuery();
    query.setIsBatchExecutionSupported(false);
    return ((Number) run(query)).intValue();
  }

  private Object run(DatabaseQuery query) {
    call.setSQLString(text.toString());
    query.setCall(call);
    query.setAllowNativeSQLQuery(true);
    query.setIsExecutionClone(true);
    return uow.executeQuery(query);
  }
}
