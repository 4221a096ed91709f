package org.testgraph.internal.sql;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.EntityTables;
import org.testgraph.internal.model.table.EntityTables.Inheritance;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Reader;
import org.testgraph.internal.store.Store;

/** Finds out which keys have rows, of which concrete types, and which the mapping hides. */
record RowFinder(Store store, Database database) {
  private static final int MANY = 500;

  /** Rows that exist, by whether the application may see them. */
  record Existing(List<Row> visible, List<Row> hidden) {}

  /** Whether a key that was read from a table names a visible row of just this type. */
  boolean isPlain(EntityType type) {
    return type.tables().inheritance() == Inheritance.NONE && !store.shortcuts().hidesRows(type);
  }

  /** The types whose queries must each return a row of this type, from the top. */
  private List<EntityType> judges(EntityType type) {
    Inheritance inheritance = type.tables().inheritance();
    if (inheritance == Inheritance.BY_CONTENT) {
      return List.of(type); // only loading a row tells its type
    }
    // A subclass does not inherit criteria.
    Class<?> top = inheritance == Inheritance.DISCRIMINATOR ? type.root() : type.javaType();
    List<EntityType> types = new ArrayList<>();
    for (Class<?> each = type.javaType();
        each != top.getSuperclass();
        each = each.getSuperclass()) {
      EntityType level = store.model().find(each);
      if (level != null && store.shortcuts().hidesRows(level)) {
        types.add(0, level);
      }
    }
    return types;
  }

  /** The rows, of any type in the hierarchy of {@code type}, that have these keys. */
  Existing existing(EntityType type, List<Object> keys) {
    Existing rows = new Existing(new ArrayList<>(), new ArrayList<>());
    List<EntityType> tables = tablesOf(type);
    Map<Row, Row> seen = new HashMap<>();
    for (EntityType table : tables) {
      if (store.shortcuts().hasOwnFinder(table)) {
        // Its table may not tell, so whatever the provider does not find may be hidden.
        sort(table, keys.stream().map(key -> new Row(table, key)).toList(), rows);
      } else {
        List<Row> read = read(table, keys);
        if (tables.size() > 1) {
          read.forEach(row -> checkAlone(row, seen.put(row, row)));
        }
        Row.byType(read).forEach((concrete, found) -> sort(concrete, found, rows));
      }
    }
    return rows;
  }

  /** No constraint spans the tables of a hierarchy, and one row must not be taken for the other. */
  private void checkAlone(Row row, @Nullable Row other) {
    if (other != null && other.type() != row.type()) {
      throw new GraphException(
          "A %s and a %s both have the id %s, so TestGraph cannot tell them apart. Give the subclasses of %s their ids from one generator, and delete one of these rows with SQL."
              .formatted(
                  other.type(),
                  row.type(),
                  store.context().describe(row),
                  row.type().root().getSimpleName()));
    }
  }

  private void sort(EntityType type, List<Row> found, Existing rows) {
    List<EntityType> judges = judges(type);
    if (judges.isEmpty()) {
      rows.visible.addAll(found);
      return;
    }
    Context context = store.context();
    Map<Row, Object> visible = new HashMap<>();
    for (Row row : found) {
      // The application may change an object that it has loaded, even once the row is hidden.
      Object entity = context.find(row);
      if (entity != null && context.provesVisible(entity) && !context.isUnsaved(entity)) {
        visible.put(row, entity);
      }
    }
    List<Object> keys =
        found.stream().filter(row -> !visible.containsKey(row)).map(Row::key).toList();
    Map<Row, Object> loaded = Map.of();
    for (EntityType judge : judges) {
      loaded = store.loader().readAnew(judge, keys);
      keys = Row.keys(loaded.keySet());
    }
    visible.putAll(loaded);
    for (Row row : found) {
      Object entity = visible.get(row);
      if (entity == null) {
        rows.hidden.add(row);
      } else {
        rows.visible.add(new Row(store.model().typeOf(entity), row.key(), row.version()));
      }
    }
  }

  /** The visible rows of exactly this type; see {@link Reader#upTo} for {@code most}. */
  List<Row> all(EntityType type, int most) {
    Inheritance inheritance = type.tables().inheritance();
    EntityType table =
        inheritance == Inheritance.TABLE_PER_CLASS ? type : store.model().type(type.root());
    List<EntityType> judges = judges(inheritance == Inheritance.BY_CONTENT ? table : type);
    // A table with a discriminator has the rows of other types too, which the limit does not count.
    int bound =
        inheritance == Inheritance.DISCRIMINATOR ? most : Math.min(store.model().limit(), most);
    int maxRows = bound == Integer.MAX_VALUE ? 0 : bound + 1;
    List<Row> rows =
        judges.isEmpty()
            ? rows(table, select(table), maxRows)
            : existing(type, store.loader().keysOfAll(judges.get(0))).visible;
    if (judges.isEmpty() && rows.size() > most) {
      throw new Reader.TooMany();
    }
    return rows.stream().filter(row -> row.type() == type).toList();
  }

  List<EntityType> tablesOf(EntityType type) {
    return type.tables().inheritance() == Inheritance.TABLE_PER_CLASS
        ? store.model().concreteTypes(type.root())
        : List.of(store.model().type(type.root()));
  }

  static boolean hasText(Database database, Object key) {
    return database.columnValues(key).stream().anyMatch(String.class::isInstance);
  }

  /**
   * For each key that names a row whose own id is spelt otherwise, that row. The database may
   * ignore case, accents or trailing blanks, and only it can tell.
   *
   * @param found the rows that these keys have led to
   */
  Map<Row, Row> otherSpellings(EntityType type, List<Object> keys, Collection<Row> found) {
    Map<Row, Row> spellings = new HashMap<>();
    if (!found.isEmpty()
        && hasText(database, keys.get(0))
        && !store.shortcuts().isOutOfReach(type)) {
      Set<Row> exact = new HashSet<>(found);
      List<Object> unmatched =
          keys.stream().filter(key -> !exact.contains(new Row(type, key))).toList();
      tablesOf(type).forEach(table -> findSpellings(table, unmatched, spellings));
    }
    return spellings;
  }

  /** Adds the ids that the table holds in another form, whatever hides their rows. */
  void addForms(EntityType type, List<Object> keys, Reader.Forms forms) {
    boolean mayRound = database.columnValues(keys.get(0)).stream().anyMatch(RowFinder::mayRound);
    if (!(mayRound || hasText(database, keys.get(0)))
        || store.shortcuts().isOutOfReach(type)
        || store.shortcuts().hasOwnFinder(type)) {
      return;
    }
    Set<Row> unmatched = new LinkedHashSet<>();
    keys.forEach(key -> unmatched.add(new Row(type, key)));
    tablesOf(type).forEach(table -> read(table, keys).forEach(unmatched::remove));
    tablesOf(type).forEach(table -> findSpellings(table, Row.keys(unmatched), forms.others()));
    if (mayRound) {
      unmatched.stream()
          .filter(row -> !forms.others().containsKey(row))
          .forEach(forms.rounded()::add);
    }
  }

  private static boolean mayRound(Object value) {
    return Stream.of(
            Temporal.class, Date.class, Calendar.class, BigDecimal.class, Double.class, Float.class)
        .anyMatch(type -> type.isInstance(value));
  }

  private void findSpellings(EntityType table, List<Object> keys, Map<Row, Row> spellings) {
    List<Row> rows = read(table, keys);
    if (!rows.isEmpty() && keys.size() == 1) {
      spellings.put(new Row(table, keys.get(0)), rows.get(0));
    } else if (!rows.isEmpty()) {
      findSpellings(table, keys.subList(0, keys.size() / 2), spellings);
      findSpellings(table, keys.subList(keys.size() / 2, keys.size()), spellings);
    }
  }

  private List<Row> read(EntityType table, List<Object> keys) {
    List<String> id = table.tables().id().sql("");
    if (keys.size() >= MANY && (keys.get(0) instanceof Long || keys.get(0) instanceof Integer)) {
      // Many whole numbers that lie close together take one query for their range.
      LongSummaryStatistics range =
          keys.stream().mapToLong(key -> ((Number) key).longValue()).summaryStatistics();
      if ((double) range.getMax() - (double) range.getMin() <= 4.0 * keys.size()) {
        Statement sql = select(table).add(" WHERE " + id.get(0) + " BETWEEN ");
        List<Row> found =
            rows(table, sql.value(range.getMin()).add(" AND ").value(range.getMax()), 0);
        Set<Object> wanted = found.isEmpty() ? Set.of() : new HashSet<>(keys);
        return found.stream().filter(row -> wanted.contains(row.key())).toList();
      }
    }
    List<Row> rows = new ArrayList<>();
    for (List<Object> chunk : Statement.chunks(keys)) {
      rows.addAll(rows(table, select(table).add(" WHERE ").in(table.tables().id(), "", chunk), 0));
    }
    return rows;
  }

  /** Starts a query for keys, versions and types. */
  Statement select(EntityType type) {
    EntityTables tables = type.tables();
    Statement sql = new Statement(database, "SELECT " + String.join(", ", tables.id().sql("")));
    Stream.of(tables.version(), tables.discriminator())
        .filter(Objects::nonNull)
        .forEach(column -> sql.add(", " + column.sql()));
    return sql.add(" FROM " + tables.id().table().sql());
  }

  List<Row> rows(EntityType type, Statement select, int maxRows) {
    EntityTables tables = type.tables();
    List<Row> rows = new ArrayList<>();
    for (Object[] values : select.query(maxRows)) {
      Object last = values[values.length - 1];
      EntityType own = tables.discriminator() == null ? type : typeOf(type, last);
      Object version = tables.version() == null ? null : values[tables.id().columns().size()];
      rows.add(Row.read(own, requireNonNull(database.key(type, values, 0)), version));
    }
    return rows;
  }

  EntityType typeOf(EntityType root, Object discriminator) {
    Class<?> javaType = database.classOf(root, discriminator);
    if (javaType == null) {
      throw new GraphException(
          "A row in the table of %s has the discriminator '%s', which no entity of the unit has. Map that class, or use the EntityManager."
              .formatted(root, discriminator));
    }
    return store.model().type(javaType);
  }
}
