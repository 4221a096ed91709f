package org.testgraph.internal.sql;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.ColumnKind;
import org.testgraph.internal.sql.catalog.Fact;
import org.testgraph.internal.sql.catalog.StoredColumn;
import org.testgraph.internal.store.RowRule;
import org.testgraph.internal.store.RowRule.Source;
import org.testgraph.internal.store.Store;

/** Collects the conditions on the rows of a type. */
record RowConditions(Store store, Database database) {
  private static final Fact<EntityType, List<Condition>> CONDITIONS = new Fact<>();

  /** One condition, with what has been read of it. */
  record Condition(
      Table table,
      ConditionText text,
      Source source,
      List<StoredColumn> columns,
      List<Object> literals) {}

  List<RowRule> of(EntityType type) {
    return database.catalog().remember(CONDITIONS, type, () -> read(type)).stream()
        .<RowRule>map(each -> new RowTrial(store.model(), database, type, each))
        .toList();
  }

  private List<Condition> read(EntityType type) {
    Catalog catalog = database.catalog();
    List<Condition> conditions = new ArrayList<>();
    for (Key id : type.tables().ids()) {
      Table table = id.table();
      List<ConditionText> texts = new ArrayList<>();
      new TreeMap<>(catalog.checks(table))
          .values()
          .forEach(check -> texts.add(ConditionText.ofCheck(check)));
      catalog.partitions(table).ifPresent(text -> texts.add(new ConditionText(text)));
      for (StoredColumn column : catalog.storedColumns(table).values()) {
        for (String check : catalog.kind(column).map(ColumnKind::checks).orElse(List.of())) {
          texts.add(ConditionText.ofCheck(check).replacing("VALUE", column.column().sql()));
        }
      }
      for (ConditionText text : texts) {
        Source source =
            catalog.hasInsertTrigger(table) ? Source.CONSTRAINT_AFTER_TRIGGER : Source.CONSTRAINT;
        add(table, text, source, conditions);
      }
    }
    ConditionText restriction = new ConditionText(database.restriction(type));
    add(type.tables().id().table(), restriction, Source.RESTRICTION, conditions);
    return conditions;
  }

  private void add(Table table, ConditionText whole, Source source, List<Condition> conditions) {
    Map<String, StoredColumn> stored = database.catalog().storedColumns(table);
    Map<String, StoredColumn> byName = new HashMap<>();
    stored.forEach((name, column) -> byName.put(name.toUpperCase(Locale.ROOT), column));
    for (ConditionText text : whole.conjuncts()) {
      List<StoredColumn> columns =
          text.words().stream().distinct().map(byName::get).filter(Objects::nonNull).toList();
      if (!columns.isEmpty()) {
        conditions.add(new Condition(table, text, source, columns, text.literals()));
      }
    }
  }
}
