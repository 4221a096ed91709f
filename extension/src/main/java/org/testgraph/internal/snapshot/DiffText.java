package org.testgraph.internal.snapshot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.snapshot.MappedTables.Home;
import org.testgraph.internal.snapshot.MappedTables.Part;
import org.testgraph.internal.snapshot.RowValues.When;

/** Writes one line for each changed row. */
record DiffText(RowValues values, Map<Row, ChangedEntity> entities) {
  private static final int MOST_LINES = 50;
  private static final int LONGEST_VALUE = 60;
  private static final int CONTEXT = 10;

  String write() {
    List<RowChange> all = new ArrayList<>();
    for (Map.Entry<TableCopy, List<RowChange>> each : values.changes().entrySet()) {
      TableCopy table = each.getKey();
      List<Home> homes = values.tables().homesIn(table);
      List<Integer> by = homes.isEmpty() ? table.allColumns() : homes.get(0).id();
      Comparator<RowChange> order =
          Comparator.comparing(RowChange::any, JavaValues.order(table, by));
      each.getValue().stream().sorted(order).forEach(all::add);
    }
    StringJoiner text = new StringJoiner("\n").setEmptyValue("No row has changed.");
    all.stream().limit(MOST_LINES).forEach(change -> text.add(line(change)));
    if (all.size() > MOST_LINES) {
      text.add("and " + (all.size() - MOST_LINES) + " more");
    }
    return text.toString();
  }

  private String line(RowChange change) {
    TableCopy table = change.table();
    for (Home home : values.tables().homesIn(table)) {
      ChangedEntity entity = find(values.rowIn(home.type(), table, change.any(), home.id()));
      if (entity != null) {
        return ofEntity(entity, home, change);
      }
    }
    for (Part part : values.tables().partsIn(table)) {
      When when = change.now() == null ? When.BEFORE : When.NOW;
      ChangedEntity owner = find(values.namedBy(part.owner(), table, change.any(), when));
      if (owner != null) {
        Object before =
            change.before() == null ? null : values.member(part, change.before(), When.BEFORE);
        Object now = change.now() == null ? null : values.member(part, change.now(), When.NOW);
        return "%s %s.%s: %s"
            .formatted(verb(change), name(owner), part.name(), shown(change, before, now));
      }
    }
    List<Integer> changed = change.columns();
    RowChange unchanged = RowChange.inserted(table, change.any());
    return table.allColumns().stream()
        .filter(column -> changed.contains(column) || column == 0)
        .map(column -> ofColumn(changed.contains(column) ? change : unchanged, column))
        .collect(Collectors.joining(", ", verb(change) + " " + table.table().label() + ": ", ""));
  }

  private @Nullable ChangedEntity find(@Nullable Row row) {
    return row == null ? null : entities.get(row);
  }

  private String ofEntity(ChangedEntity entity, Home home, RowChange change) {
    EntityType type = entity.row.type();
    TableCopy table = change.table();
    StringJoiner details = new StringJoiner(", ", ": ", "").setEmptyValue("");
    values
        .changesIn(type, change)
        .forEach(
            (name, each) -> details.add(name + " " + shown(change, each.before(), each.after())));
    Set<Integer> unmapped = new TreeSet<>(change.columns());
    unmapped.removeAll(home.id());
    unmapped.removeAll(values.tables().columnsIn(table, type.tables().discriminator()));
    values.attributesIn(type, table).forEach(each -> unmapped.removeAll(each.columns()));
    unmapped.stream()
        .filter(column -> change.isUpdate() || change.any().get(column) != null)
        .forEach(column -> details.add(ofColumn(change, column)));
    return (entity.flagged ? "DELETE" : verb(change)) + " " + name(entity) + details;
  }

  private static String name(ChangedEntity entity) {
    return entity.row.type() + " " + entity.id.stream().map(JavaValues::text).toList();
  }

  private static String ofColumn(RowChange change, int column) {
    TableCopy table = change.table();
    Object before =
        change.before() == null ? null : RowValues.plain(table, change.before(), column);
    Object now = change.now() == null ? null : RowValues.plain(table, change.now(), column);
    return table.field(column).column().name() + " " + shown(change, before, now);
  }

  private static String verb(RowChange change) {
    return change.before() == null ? "INSERT" : change.now() == null ? "DELETE" : "UPDATE";
  }

  private static String shown(RowChange change, @Nullable Object before, @Nullable Object now) {
    if (!change.isUpdate()) {
      return shown(change.before() == null ? now : before, 0);
    }
    // Two long values are shown from just before the place where they differ.
    int alike =
        Arrays.mismatch(JavaValues.text(before).toCharArray(), JavaValues.text(now).toCharArray());
    int start = alike < LONGEST_VALUE - CONTEXT ? 0 : alike - CONTEXT;
    return shown(before, start) + " -> " + shown(now, start);
  }

  private static String shown(@Nullable Object value, int start) {
    String text =
        (start == 0 ? "" : "...") + JavaValues.text(value).substring(start).replaceAll("\\R", " ");
    String cut = text.length() > LONGEST_VALUE ? text.substring(0, LONGEST_VALUE) + "..." : text;
    return value instanceof String ? "'" + cut + "'" : cut;
  }
}
