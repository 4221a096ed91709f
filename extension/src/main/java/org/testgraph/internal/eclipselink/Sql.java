package org.testgraph.internal.eclipselink;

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

  void update() {
    run(new DataModifyQuery());
  }

  private Object run(DatabaseQuery query) {
    call.setSQLString(text.toString());
    query.setCall(call);
    query.setAllowNativeSQLQuery(true);
    query.setIsExecutionClone(true);
    return uow.executeQuery(query);
  }
}
