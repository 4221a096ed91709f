package org.testgraph.internal.sql;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Dialect;
import org.testgraph.internal.store.ByCondition;
import org.testgraph.internal.store.ByCondition.Write;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.RowSets.Tally;
import org.testgraph.internal.store.Selection;
import org.testgraph.internal.store.Store;

/** Runs the part of a removal that goes by conditions. */
record SetWriter(Store store, Database database) {
  void run(ByCondition steps) {
    if (steps.equals(ByCondition.NONE)) {
      return;
    }

    steps.outdated().forEach(store::evictAll);
    database
        .readMode()
        .latest(
            () -> {

              // The unlinks run backwards, because each reads the keys that the earlier ones null.
              for (int i = steps.unlinks().size() - 1; i >= 0; i--) {
                unlink(steps.unlinks().get(i));
              }
              steps.cuts().forEach(cut -> setNull(cut.rows(), cut.key(), ""));
              // A join row may name a row that goes before its owner.
              steps.deletes().forEach(write -> deleteParts(write, partsOf(write)));
              steps.deletes().forEach(this::delete);
              return steps;
            });
  }

  private Dialect dialect() {
    return database.catalog().dialect();
  }

  /** A row's version goes up once, with the first of the unlinks that the row is in. */
  private void unlink(Write write) {
    Association key = write.way().key();
    Column version = write.rows.set().type().tables().version();
    long fresh =
        setNull(
            write.rows.alsoWithout(write.earlier),
            key,
            version == null ? "" : ", " + LinkWriter.raised(version));
    long others = write.earlier.isEmpty() ? 0 : setNull(write.rows, key, "");
    write.fresh = recounted(write, write.fresh, fresh);
    write.shown = recounted(write, write.shown, fresh + others);
  }

  private int setNull(Selection rows, Association key, String further) {
    EntityType top = rows.set().type();
    // MariaDB plans the subqueries of a write well only if the write names several tables.
    String tables =
        top.tables().id().table().sql() + (dialect() == Dialect.MARIADB ? ", (SELECT 1) one" : "");
    Statement sql =
        new Statement(
            database,
            "UPDATE %s SET %s%s WHERE "
                .formatted(tables, new LinkWriter(store, database).nulls(key), further));
    return new SetClauses(database, sql, top)
        .select(rows, SetClauses.prefixOf(rows.set()))
        .update();
  }

  private void delete(Write write) {
    Selection rows = rowsLeft(write);
    EntityType top = rows.set().type();
    typesOf(write).stream()
        .flatMap(type -> store.schema().databaseCascades(type).stream())
        .distinct()
        .forEach(key -> checkNoReferrer(rows, key));
    deleteParts(write, furtherTablesOf(write));
    int count =
        new SetClauses(database, deleteFrom(top.tables().id().table()), top)
            .select(rows, SetClauses.prefixOf(rows.set()))
            .update();
    write.fresh = recounted(write, write.fresh, count);
    write.shown = write.fresh;
  }

  /** A delete need not leave out the earlier sets of its hierarchy, as their rows go too. */
  private static Selection rowsLeft(Write write) {
    return new Selection(write.rows.set(), List.of(), write.rows.singles());
  }

  private List<EntityType> typesOf(Write write) {
    return store.model().concreteTypes(write.rows.set().type().javaType());
  }

  private void deleteParts(Write write, List<ForeignKey> parts) {
    for (ForeignKey part : parts) {
      Table table = part.columns().table();
      new SetClauses(database, deleteFrom(table), null)
          .names(part, table.sql() + ".", rowsLeft(write), /* finds= */ true)
          .update();
    }
  }

  private List<ForeignKey> partsOf(Write write) {
    return typesOf(write).stream()
        .flatMap(type -> type.tables().parts().values().stream())
        .distinct()
        .toList();
  }

  /**
   * The keys by which the tables of subclasses and the secondary tables name a row, the lowest
   * first.
   */
  private List<ForeignKey> furtherTablesOf(Write write) {
    EntityType top = write.rows.set().type();
    Key first = top.tables().id();
    Map<Key, Integer> depths = new LinkedHashMap<>();
    for (EntityType type : typesOf(write)) {
      List<Key> ids = type.tables().ids();
      ids.forEach(id -> depths.merge(id, ids.size() - ids.indexOf(id), Math::max));
    }
    return depths.keySet().stream()
        .filter(id -> !id.table().is(first.table()))
        .sorted(Comparator.comparing(depths::get).reversed())
        .map(id -> new ForeignKey(top.javaType(), id, first, first, false))
        .toList();
  }

  /** The database's cascade must not take a referrer that has come since the plan. */
  private void checkNoReferrer(Selection rows, Association key) {
    LinkTable links = key.tableFromReferrer();
    boolean isOwn = store.model().type(links.owner().entity()).root() == rows.set().type().root();
    if (!store
        .rowSets()
        .linked(rows, links.reversed(), isOwn ? List.of(rows.set()) : List.of())
        .isEmpty()) {
      throw Conflicts.newReferrer(key);
    }
  }

  /** The MySQL family plans the subqueries of a delete well only in the form for several tables. */
  private Statement deleteFrom(Table table) {
    return new Statement(
        database,
        "DELETE %sFROM %s WHERE "
            .formatted(dialect().isMySqlFamily() ? table.sql() + " " : "", table.sql()));
  }

  /** A statement's count does not tell the types of a hierarchy apart. */
  private static List<Tally> recounted(Write write, List<Tally> planned, long written) {
    EntityType top = write.rows.set().type();
    if (Tally.sum(planned) == written) {
      return planned;
    }
    if (top.tables().discriminator() != null) {
      throw Conflicts.changed(top);
    }
    return List.of(new Tally(top, written, Groups.flat(planned, Tally::first)));
  }
}
