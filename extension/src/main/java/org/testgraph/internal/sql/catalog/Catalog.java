package org.testgraph.internal.sql.catalog;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.KeyConstraint.OnDelete;
import org.testgraph.internal.model.table.Table;

/**
 * The database's tables, by the names that a mapping has for them. Each fact is read when it is
 * first asked for. One that cannot be read is missing, as all are if the unit turns reading off.
 */
public final class Catalog {

  private static final Fact<String, List<String>> SCHEMAS = new Fact<>();
  private static final Fact<String, Map<String, String>> TABLES = new Fact<>();
  private static final Fact<String, Map<Table, Table>> PARTITIONS = new Fact<>();
  private static final Fact<Table, Optional<Table>> TABLE = new Fact<>();
  private static final Fact<Column, Optional<StoredColumn>> COLUMN = new Fact<>();
  private static final Fact<Table, Map<String, StoredColumn>> COLUMNS = new Fact<>();
  private static final Fact<Table, List<UniqueIndex>> UNIQUE = new Fact<>();
  private static final Fact<Table, Set<String>> INDEXED = new Fact<>();
  private static final Fact<Table, List<Column>> PRIMARY = new Fact<>();
  private static final Fact<Table, Optional<List<KeyConstraint>>> KEYS_FROM = new Fact<>();
  private static final Fact<Table, Optional<List<KeyConstraint>>> KEYS_TO = new Fact<>();
  private static final Fact<Table, Map<String, String>> CHECKS = new Fact<>();
  private static final Fact<Table, Map<String, ColumnKind>> KINDS = new Fact<>();
  private static final Fact<Table, Optional<String>> PARTITIONED = new Fact<>();
  private static final Fact<Table, String> TRIGGER_EVENTS = new Fact<>();
  private static final Fact<String, Optional<List<String>>> POLICY_SETTINGS = new Fact<>();
  private static final Fact<Table, Boolean> SECURED = new Fact<>();
  private static final Fact<Table, Boolean> TRIGGERS = new Fact<>();
  private static final Fact<String, String> ADDRESS = new Fact<>();
  private static final Fact<Table, View> VIEWS = new Fact<>();
  private static final Fact<String, List<String>> SEARCH_PATH = new Fact<>();

  private final SchemaCache cache;
  private final Facts facts;
  private final Map<Table, Boolean> selectable = new HashMap<>();
  private final Map<Table, Boolean> absent = new HashMap<>();
  private final Map<String, Boolean> enforced = new HashMap<>();

  Catalog(SchemaCache cache, Facts facts) {
    this.cache = cache;
    this.facts = facts;
  }

  /** Works a fact out once. Two threads may both do so, as no lock is held; both get one answer. */
  public <K, V> V remember(Fact<K, V> fact, K subject, Supplier<V> source) {
    return facts.remember(fact, subject, source);
  }

  /** The kind of database, which is known even if the unit turns the reading of its schema off. */
  public Dialect dialect() {
    return cache.dialect(() -> facts.ask(connection -> Dialect.of(connection.getMetaData())));
  }

  /** Whether the connection's transactions are REPEATABLE READ. */
  public boolean repeatsReads() {
    return facts.ask(
        connection ->
            connection.getTransactionIsolation() == Connection.TRANSACTION_REPEATABLE_READ);
  }

  /** Whether this call has had to do without a fact that the database would not tell. */
  public boolean hasGaps() {
    return facts.hasFailed();
  }

  public boolean isTurnedOff() {
    return !cache.isEnabled();
  }

  /** The table under its stored name. */
  public Optional<Table> table(Table mapped) {
    return remember(TABLE, mapped, () -> lookUp(mapped));
  }

  private Optional<Table> lookUp(Table mapped) {
    Optional<Table> own =
        mapped.schema().isEmpty()
            ? facts.naming().flatMap(naming -> findIn(naming, "", mapped))
            : Optional.empty();
    if (own.isPresent()) {
      return own;
    }
    facts.tieToPlace();
    return facts.naming().flatMap(naming -> find(naming, mapped));
  }

  private Optional<Table> find(Naming naming, Table mapped) {
    String given = mapped.schema().replaceAll(".*\\.|[\"`]", "");
    Optional<String> schema =
        given.isEmpty()
            ? Optional.of("")
            : naming.find(
                given, mapped.quoted(), ofDatabase(SCHEMAS, Metadata::schemas, List.of()));
    Optional<Table> found = schema.flatMap(in -> findIn(naming, in, mapped));
    if (found.isEmpty() && given.isEmpty()) {
      List<String> path = ofDatabase(SEARCH_PATH, jdbc -> jdbc.system().searchPath(), List.of());
      found = path.stream().flatMap(in -> findIn(naming, in, mapped).stream()).findFirst();
    }
    if (found.isEmpty()) {
      facts.warnOfMissing(mapped.sql());
    }
    return found;
  }

  private Optional<Table> findIn(Naming naming, String schema, Table mapped) {
    String in = naming.table(schema, "").schema();
    return naming
        .find(mapped.name(), mapped.quoted(), tablesIn(in).keySet())
        .map(name -> naming.table(in, name));
  }

  private Map<String, String> tablesIn(String schema) {
    return remember(TABLES, schema, () -> facts.read(jdbc -> jdbc.tables(schema)).orElse(Map.of()));
  }

  private boolean isView(String schema, String name) {
    return tablesIn(schema).getOrDefault(name, "").contains("VIEW");
  }

  /** The tables of the connection's own schema, without its views. */
  public List<Table> ownTables() {
    Stream<String> names = tablesIn("").keySet().stream().filter(name -> !isView("", name));
    return facts
        .naming()
        .map(naming -> names.sorted().map(name -> naming.table("", name)).toList())
        .orElse(List.of());
  }

  /** The name of the connection's own schema. */
  public String ownSchema() {
    return facts.naming().map(naming -> naming.whole("")).orElse("");
  }

  /** The tables of a schema as they are now; an empty name stands for the connection's own. */
  public List<TableLayout> layouts(String schema) {
    return facts.read(jdbc -> new Layouts(jdbc.system()).in(schema)).orElse(List.of());
  }

  /** What lies behind the table, if it is a view. */
  public Optional<View> view(Table table) {
    Question<View> behind = (jdbc, view) -> new Views(jdbc.system()).behind(view);
    return table(table)
        .filter(stored -> isView(stored.schema(), stored.name()))
        .map(stored -> ofTable(VIEWS, stored, behind, View.UNKNOWN));
  }

  public boolean hasInsertTrigger(Table table) {
    return ofTable(
        TRIGGERS, table, (jdbc, stored) -> jdbc.triggers().mayFillNewRows(stored), false);
  }

  /** Whether the table is known to have a trigger on this event, such as {@code DELETE}. */
  public boolean hasTrigger(Table table, String event) {
    Question<String> events = (jdbc, stored) -> jdbc.triggers().events(stored);
    return ofTable(TRIGGER_EVENTS, table, events, "").contains(event);
  }

  /** Whether the table has row-level security, for whichever users. */
  public boolean hasRowSecurity(Table table) {
    return policySettings().isPresent()
        && ofTable(SECURED, table, (jdbc, stored) -> jdbc.system().hasRowSecurity(stored), false);
  }

  /** The session settings that the policies read; empty if no table has row-level security. */
  public Optional<List<String>> policySettings() {
    return dialect() != Dialect.POSTGRESQL
        ? Optional.empty()
        : ofDatabase(POLICY_SETTINGS, jdbc -> jdbc.system().policySettings(), Optional.empty());
  }

  /** Whether the database enforces keys now. Each call asks, as a test may turn the checks off. */
  public boolean enforces(KeyConstraint key) {
    String subject =
        facts.naming().filter(naming -> naming.dialect() == Dialect.H2).isPresent()
            ? key.name()
            : "";
    return enforced.computeIfAbsent(
        subject, each -> facts.tryOut(jdbc -> jdbc.system().checksKeys(key)).orElse(true));
  }

  public Optional<StoredColumn> column(Column mapped) {
    return remember(
        COLUMN,
        mapped,
        () -> {
          Map<String, StoredColumn> all = storedColumns(mapped.table());
          boolean quoted = !mapped.name().equals(mapped.sql());
          return facts
              .naming()
              .flatMap(naming -> naming.find(mapped.name(), quoted, all.keySet()))
              .map(all::get);
        });
  }

  /** Whether the column is known to be NOT NULL. */
  public boolean refusesNull(Column mapped) {
    return column(mapped).filter(StoredColumn::refusesNull).isPresent();
  }

  /** Whether the column is known to be nullable. */
  public boolean takesNull(Column mapped) {
    return column(mapped).filter(StoredColumn::takesNull).isPresent();
  }

  /**
   * The columns under their stored names; a column that the database does not have stays as it is.
   */
  public List<Column> stored(Key key) {
    return key.columns().stream()
        .map(each -> column(each).map(StoredColumn::column).orElse(each))
        .toList();
  }

  public List<UniqueIndex> uniqueIndexes(Table table) {
    return ofTable(UNIQUE, table, Metadata::uniqueIndexes, List.of());
  }

  /** The column or expression that each of the table's indexes begins with. */
  public Set<String> firstIndexParts(Table table) {
    return ofTable(INDEXED, table, Metadata::firstIndexParts, Set.of());
  }

  /** Whether the columns are known to be their table's primary key. */
  public boolean isPrimary(Key key) {
    return Set.copyOf(primaryKey(key.table())).equals(Set.copyOf(stored(key)));
  }

  /** Empty if the table has none. */
  public List<Column> primaryKey(Table table) {
    return ofTable(PRIMARY, table, Metadata::primaryKey, List.of());
  }

  public List<Column> columns(Table table) {
    return storedColumns(table).values().stream().map(StoredColumn::column).toList();
  }

  /** The table's columns, by their stored names. */
  public Map<String, StoredColumn> storedColumns(Table table) {
    // The name is a stored one, so its schema need not be listed to find it.
    table(table).ifPresent(stored -> remember(TABLE, stored, () -> Optional.of(stored)));
    return ofTable(COLUMNS, table, Metadata::columns, Map.of());
  }

  /** The text of each of the table's CHECK constraints, by its name. */
  public Map<String, String> checks(Table table) {
    return ofTable(CHECKS, table, (jdbc, stored) -> jdbc.system().checks(stored), Map.of());
  }

  /** The condition on which some partition takes a row; {@code FALSE} if there is none yet. */
  public Optional<String> partitions(Table table) {
    Question<Optional<String>> condition = (jdbc, stored) -> jdbc.valueRules().partitions(stored);
    return ofTable(PARTITIONED, table, condition, Optional.empty());
  }

  public Optional<ColumnKind> kind(StoredColumn column) {
    Table table = column.column().table();
    Collection<StoredColumn> all = storedColumns(table).values();
    Map<String, ColumnKind> kinds =
        ofTable(KINDS, table, (jdbc, stored) -> jdbc.valueRules().kinds(stored, all), Map.of());
    return Optional.ofNullable(kinds.get(column.column().name()));
  }

  /**
   * Runs statements that need no table. If one fails, the caller's transaction is unharmed, and
   * {@code otherwise} gives the answer.
   */
  public <T> T probe(Connections.Work<T> work, Function<SQLException, T> otherwise) {
    return facts.ask(
        connection -> {
          try {
            return Savepoints.around(connection, work);
          } catch (SQLException failure) {
            if (Savepoints.isFatal(failure)) {
              throw failure;
            }
            return otherwise.apply(failure);
          }
        });
  }

  /** Whether the table can be queried. Each call tries anew, as a migration may drop a table. */
  public boolean canSelect(Table table) {
    return selectable.computeIfAbsent(
        table,
        each -> table(each).filter(stored -> canRun("SELECT * FROM " + stored.sql())).isPresent());
  }

  /** Whether this user can run a query, which must have no WHERE at its end. No row is read. */
  public boolean canRun(String query) {
    return facts.tryOut(jdbc -> jdbc.system().query(query + " WHERE 1 = 0")).isPresent();
  }

  /** Whether a name that the metadata does not have is no synonym either. */
  public boolean lacks(Table unlisted) {
    return facts.naming().isPresent() && !canRun("SELECT * FROM " + unlisted.sql());
  }

  /**
   * Whether the database says that there is no such table. A table that this user may not read is
   * not absent. Each call asks anew.
   */
  public boolean isAbsent(Table table) {
    return !isTurnedOff()
        && table(table).isEmpty()
        && absent.computeIfAbsent(table, this::isUnknownName);
  }

  private boolean isUnknownName(Table table) {
    String query = "SELECT 1 FROM " + table.sql() + " WHERE 1 = 0";
    return probe(
        connection -> {
          try (PreparedStatement statement = connection.prepareStatement(query)) {
            return !statement.execute();
          }
        },
        failure -> String.valueOf(failure.getSQLState()).matches("42P01|42S0[234]|42X05"));
  }

  /** The database and schema that the connection is to. */
  public String place() {
    return facts.ask(
        connection ->
            connection.getMetaData().getURL()
                + " "
                + Naming.currentCatalog(connection)
                + " "
                + Naming.currentSchema(connection));
  }

  /** The URL of the connection. */
  public String address() {
    Connections.Work<String> url = connection -> String.valueOf(connection.getMetaData().getURL());
    return remember(ADDRESS, "", () -> facts.ask(url));
  }

  /** See {@link Lanes}. A database that refuses the lock has just the first lane. */
  public double lane() {
    Dialect dialect = dialect();
    if (!Lanes.existIn(dialect)) {
      return 0;
    }
    String address = address();
    Connections.Work<Integer> take = connection -> Lanes.take(connection, dialect, address);
    OptionalInt held = facts.ask(connection -> Lanes.heldBy(connection, address));
    return Lanes.start(held.orElseGet(() -> probe(take, refused -> 0)));
  }

  /** The table's own foreign keys. */
  public List<KeyConstraint> keysFrom(Table table) {
    return keys(KEYS_FROM, table, Metadata::keysFrom).orElse(List.of());
  }

  /** The foreign keys, of any table, that refer to this one. */
  public List<KeyConstraint> keysTo(Table table) {
    return keys(KEYS_TO, table, Metadata::keysTo).orElse(List.of());
  }

  /** Whether the database may delete the table's rows by itself, for all that is known. */
  public boolean mayCascadeInto(Table table) {
    return keys(KEYS_FROM, table, Metadata::keysFrom)
        .map(keys -> keys.stream().anyMatch(key -> key.onDelete() == OnDelete.CASCADE))
        .orElse(true);
  }

  private Optional<List<KeyConstraint>> keys(
      Fact<Table, Optional<List<KeyConstraint>>> fact,
      Table table,
      Question<List<KeyConstraint>> question) {
    Function<Table, Optional<List<KeyConstraint>>> read =
        stored -> facts.read(jdbc -> question.ask(jdbc, stored)).map(this::oneOfEach);
    return table(table).flatMap(stored -> remember(fact, stored, () -> read.apply(stored)));
  }

  /** Of the keys that partitions or migrations have repeated, keeps the strictest. */
  private List<KeyConstraint> oneOfEach(List<KeyConstraint> keys) {
    Map<List<Key>, KeyConstraint> byColumns = new LinkedHashMap<>();
    for (KeyConstraint key : keys) {
      if (!key.table().schema().isEmpty() || !key.referenced().table().schema().isEmpty()) {
        facts.tieToPlace();
      }
      Key columns = inWholeTable(key.columns());
      Key referenced = inWholeTable(key.referenced());
      // These are stored names, so their schemas need not be listed to find them.
      Stream.of(columns.table(), referenced.table())
          .forEach(table -> remember(TABLE, table, () -> Optional.of(table)));
      byColumns.merge(
          List.of(columns, referenced),
          new KeyConstraint(key.name(), columns, referenced, key.onDelete(), key.deferrable()),
          (first, second) ->
              second.onDelete() == OnDelete.RESTRICT && first.onDelete() != OnDelete.RESTRICT
                  ? second
                  : first);
    }
    return List.copyOf(byColumns.values());
  }

  private Key inWholeTable(Key key) {
    Table whole = remember(PARTITIONS, "", this::readPartitions).get(key.table());
    if (whole == null) {
      return key;
    }
    List<Column> columns =
        key.columns().stream().map(each -> new Column(whole, each.name(), each.sql())).toList();
    return inWholeTable(new Key(whole, columns));
  }

  private Map<Table, Table> readPartitions() {
    Map<Table, Table> wholes = facts.read(jdbc -> jdbc.system().partitions()).orElse(Map.of());
    if (wholes.keySet().stream().anyMatch(partition -> !partition.schema().isEmpty())) {
      facts.tieToPlace();
    }
    return wholes;
  }

  /** What is asked about one table. */
  private interface Question<T> {
    T ask(Metadata metadata, Table stored) throws SQLException;
  }

  private <T> T ofTable(Fact<Table, T> fact, Table table, Question<T> question, T unknown) {
    Function<Table, T> read =
        stored -> facts.read(jdbc -> question.ask(jdbc, stored)).orElse(unknown);
    return table(table)
        .map(stored -> remember(fact, stored, () -> read.apply(stored)))
        .orElse(unknown);
  }

  private <T> T ofDatabase(Fact<String, T> fact, Facts.Read<T> read, T unknown) {
    return remember(fact, "", () -> facts.read(read).orElse(unknown));
  }
}
