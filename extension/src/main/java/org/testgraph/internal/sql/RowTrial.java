package org.testgraph.internal.sql;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.RowConditions.Condition;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.ColumnKind;
import org.testgraph.internal.sql.catalog.Dialect;
import org.testgraph.internal.sql.catalog.Fact;
import org.testgraph.internal.sql.catalog.StoredColumn;
import org.testgraph.internal.store.RowRule;
import org.testgraph.internal.store.RowRule.Cell;
import org.testgraph.internal.store.RowRule.Source;

/**
 * Has the database judge a condition on rows that are not inserted yet. It selects from a list of
 * their values, so no dialect is parsed and nothing is written.
 */
final class RowTrial implements RowRule {
  private static final Fact<List<Object>, Boolean> VERDICTS = new Fact<>();

  /** What a target that has no key yet is taken to get, or a little more. */
  private static final int LATER_KEY = 100;

  private final Model model;
  private final Database database;
  private final Catalog catalog;
  private final EntityType type;
  private final Condition condition;
  private final Map<List<Object>, Boolean> verdicts = new HashMap<>();

  /** A cell as SQL, with the parameter if it has one, and what tells it from others. */
  private record Term(
      String sql, @Nullable Object parameter, Object identity, boolean isOneOfFew) {}

  RowTrial(Model model, Database database, EntityType type, Condition condition) {
    this.model = model;
    this.database = database;
    this.catalog = database.catalog();
    this.type = type;
    this.condition = condition;
  }

  @Override
  public Source source() {
    return condition.source();
  }

  @Override
  public List<Column> columns() {
    return condition.columns().stream().map(StoredColumn::column).toList();
  }

  @Override
  public List<Object> literals() {
    return condition.literals();
  }

  @Override
  public boolean accepts(List<List<Cell>> rows) {
    Map<List<Object>, List<Term>> distinct = new LinkedHashMap<>();
    for (List<Cell> row : rows) {
      List<Term> terms =
          IntStream.range(0, row.size())
              .mapToObj(i -> term(condition.columns().get(i), row.get(i)))
              .toList();
      distinct.put(terms.stream().map(Term::identity).toList(), terms);
    }
    List<List<Term>> all = List.copyOf(distinct.values());
    if (all.size() == 1) {
      return verdicts.computeIfAbsent(
          distinct.keySet().iterator().next(),
          values ->
              all.get(0).stream().allMatch(Term::isOneOfFew)
                  ? catalog.remember(
                      VERDICTS, List.of(type, condition.text(), values), () -> ask(all))
                  : ask(all));
    }
    return ask(all);
  }

  /** A value that cannot even be converted fails the condition. Other errors prove nothing. */
  private boolean ask(List<List<Term>> rows) {
    return catalog.probe(
        connection -> {
          try (PreparedStatement statement = connection.prepareStatement(query(rows))) {
            int index = 1;
            for (Term term : rows.stream().flatMap(List::stream).toList()) {
              if (term.parameter != null) {
                database.bind(statement, index++, term.parameter);
              }
            }
            try (ResultSet refused = statement.executeQuery()) {
              return !refused.next();
            }
          } catch (RuntimeException unbound) {
            throw new SQLException(unbound);
          }
        },
        failure -> !Objects.toString(failure.getSQLState(), "").startsWith("22"));
  }

  private String query(List<List<Term>> rows) {
    String from = valueList(rows);
    // PostgreSQL's driver would take JSON's operators for parameters.
    ConditionText text = condition.text();
    String sql = (catalog.dialect() == Dialect.POSTGRESQL ? text.replacing("?", "??") : text).sql();
    String fails =
        source() == Source.RESTRICTION ? "CASE WHEN (%s) THEN 1 ELSE 0 END = 0" : "NOT (%s)";
    return "SELECT 1 FROM " + from + " WHERE " + fails.formatted(sql);
  }

  private String valueList(List<List<Term>> rows) {
    List<String> names = columns().stream().map(Column::sql).toList();
    Table table = catalog.table(condition.table()).orElse(condition.table());
    String alias = table.sql().replaceFirst(".*[\"`]\\.", "");
    if (catalog.dialect().isMySqlFamily()) {
      return rows.stream()
          .map(
              row ->
                  IntStream.range(0, row.size())
                      .mapToObj(i -> row.get(i).sql + " AS " + names.get(i))
                      .collect(Collectors.joining(", ", "SELECT ", "")))
          .collect(Collectors.joining(" UNION ALL ", "(", ") " + alias));
    }
    String end = ") AS " + alias + " (" + String.join(", ", names) + ")";
    return rows.stream()
        .map(row -> row.stream().map(Term::sql).collect(Collectors.joining(", ", "(", ")")))
        .collect(Collectors.joining(", ", "(VALUES ", end));
  }

  private Term term(StoredColumn column, Cell cell) {
    if (cell instanceof Cell.Value basic) {
      Object value = basic.value();
      boolean isPlain =
          value.getClass().getName().startsWith("java.")
              && !(value instanceof Collection || value instanceof Map);
      boolean isOneOfFew = value instanceof Enum || value instanceof Boolean;
      Object identity = isPlain || isOneOfFew ? value : new Object();
      return typed(column, database.parameter(basic.attribute(), value), identity, isOneOfFew);
    }
    if (cell instanceof Cell.Key key) {
      Object known =
          key.target() == null
              ? null
              : database.columnValue(model.typeOf(key.target()), key.target(), key.referenced());
      return known != null
          ? typed(column, known, known, false)
          : interimValue(column, LATER_KEY + key.number());
    }
    return cell instanceof Cell.Unwritten ? unwritten(column) : typed(column, null, cell, true);
  }

  private Term unwritten(StoredColumn column) {
    Column discriminator = type.tables().discriminator();
    if (discriminator != null && discriminator.name().equalsIgnoreCase(column.column().name())) {
      return typed(column, database.discriminator(type), Cell.UNWRITTEN, true);
    }
    String initial = column.initial();
    if (initial == null
        || initial.matches("(?is).*(nextval|next value|autoincrement|generated).*")) {
      return initial != null || column.refusesNull()
          ? interimValue(column, 1)
          : typed(column, null, Cell.NULL, true);
    }
    // MySQL gives a constant without its quotes.
    return catalog.dialect() == Dialect.MYSQL && !initial.matches("CURRENT_.*|.*\\)")
        ? typed(column, initial, Cell.UNWRITTEN, true)
        : new Term(cast(column, initial), null, Cell.UNWRITTEN, true);
  }

  private Term interimValue(StoredColumn column, int number) {
    Object identity = List.of(number);
    String text = column.isText() ? Integer.toString(number) : new UUID(0, number).toString();
    return switch (column.type()) {
      case Types.DATE -> new Term("CURRENT_DATE", null, identity, true);
      case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE ->
          new Term(cast(column, "CURRENT_TIMESTAMP"), null, identity, true);
      case Types.BOOLEAN, Types.BIT -> typed(column, false, identity, true);
      default -> typed(column, column.isNumber() ? (Object) number : text, identity, true);
    };
  }

  private Term typed(
      StoredColumn column, @Nullable Object parameter, Object identity, boolean isOneOfFew) {
    return new Term(
        cast(column, parameter == null ? "NULL" : "?"), parameter, identity, isOneOfFew);
  }

  /** MySQL can cast to just a few types, and needs none to compare. */
  private String cast(StoredColumn column, String sql) {
    return catalog.dialect().isMySqlFamily()
        ? sql
        : "CAST(%s AS %s)"
            .formatted(sql, catalog.kind(column).map(ColumnKind::cast).orElse(column.typeName()));
  }
}
