package org.testgraph.internal.snapshot;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.TableLayout;
import org.testgraph.internal.store.Store;

/** Decides which tables a snapshot copies. */
final class Coverage {
  static final String PROPERTY = "testgraph.snapshot.exclude";

  private static final Pattern MIGRATIONS =
      Pattern.compile("(?i)flyway_schema_history.*|databasechangelog(lock|history)?");

  /**
   * The columns by which bookkeeping tables are known. Their names are not enough, because a
   * migration tool's table may have been renamed, and an id generator's table may belong to another
   * unit.
   */
  private static final Pattern KNOWN_COLUMNS =
      Pattern.compile(
          "(?i)(.* )?installed_rank version description type script checksum .*"
              + "|id author filename dateexecuted orderexecuted .*|id locked lockgranted lockedby"
              + "|(sequence_name )?next_val|next_val sequence_name|seq_name seq_count");

  private Coverage() {}

  static List<TableLayout> of(Store store, Catalog catalog) {
    Set<String> schemas = new TreeSet<>(Set.of(""));
    store.tables().all().stream()
        .flatMap(table -> catalog.table(table).stream())
        .forEach(table -> schemas.add(table.schema()));
    Set<Table> idSources =
        store.tables().idSources().stream()
            .flatMap(table -> catalog.table(table).stream())
            .collect(Collectors.toSet());
    Predicate<String> excluded = names(Objects.toString(store.setting(PROPERTY), ""));
    String own = catalog.ownSchema();
    return schemas.stream()
        .flatMap(schema -> catalog.layouts(schema).stream())
        .filter(layout -> !idSources.contains(layout.table()) && !isBookkeeping(layout))
        .filter(
            layout -> {
              Table table = layout.table();
              return !excluded.test(table.name())
                  && !excluded.test(
                      (table.schema().isEmpty() ? own : table.schema()) + "." + table.name());
            })
        .toList();
  }

  private static boolean isBookkeeping(TableLayout layout) {
    String columns =
        layout.fields().stream()
            .map(field -> field.column().name())
            .collect(Collectors.joining(" "));
    return MIGRATIONS.matcher(layout.table().name()).matches()
        || KNOWN_COLUMNS.matcher(columns).matches();
  }

  /**
   * Matches the table names of a setting. Commas separate the names, case is ignored, and a star
   * stands for any text.
   */
  private static Predicate<String> names(String setting) {
    return Pattern.compile(
            Stream.of(setting.split(","))
                .map(name -> Pattern.quote(name.strip()).replace("*", "\\E.*\\Q"))
                .collect(Collectors.joining("|")),
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE)
        .asMatchPredicate();
  }
}
