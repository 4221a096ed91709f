package org.testgraph.internal.sql.schema;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.KeyConstraint.OnDelete;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.Database;
import org.testgraph.internal.sql.TableQuery;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.Fact;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Deletes;
import org.testgraph.internal.store.Spared;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Store;

/**
 * Follows the foreign keys that lead to deleted rows from where no association does: from tables
 * that no entity maps, from elements, and from entities that cannot be written. It goes on through
 * the rows that the database's cascades take, because those may have referrers too.
 */
public final class UnmappedRows {

  /** The rows that have one of the values in a foreign key. */
  private record Referrers(KeyConstraint key, List<List<Object>> values) {}

  private static final Fact<KeyConstraint, Boolean> COVERED = new Fact<>();

  private final Store store;
  private final Database database;
  private final Catalog catalog;
  private final PlainKeys keys;
  private final Predicate<Row> goes;
  private final Spared spared;
  private final boolean clearsWay;
  private final OlderUnmappedRows older;
  private final Map<KeyConstraint, Set<List<String>>> seen = new HashMap<>();

  /** Each entry comes after the entries that refer to its rows. */
  private final List<Referrers> found = new ArrayList<>();

  private final Map<KeyConstraint, Long> blocking = new LinkedHashMap<>();
  private final Set<Referrers> toDelete = new HashSet<>();
  private final List<Row> changed = new ArrayList<>();

  public UnmappedRows(
      Store store, Database database, Predicate<Row> goes, Spared spared, boolean clearsWay) {
    this.store = store;
    this.database = database;
    this.catalog = database.catalog();
    this.keys = new RealSchema(store, database).keys();
    this.goes = goes;
    this.spared = spared;
    this.older = new OlderUnmappedRows(database, spared);
    this.clearsWay = clearsWay;
  }

  public Deletes.Unmapped around(Collection<Row> deleted) {
    for (List<Row> rows : Row.byType(deleted).values()) {
      EntityType type = rows.get(0).type();
      if (store.shortcuts().isOutOfReach(type)) {
        continue;
      }
      for (KeyConstraint key : keys.fromOutside(type)) {
        if (matters(key)) {
          walk(new Referrers(key, referencedValues(key, rows)));
        }
      }
    }
    if (found.isEmpty()) {
      return Deletes.Unmapped.NONE;
    }
    found.forEach(this::judge);
    List<Step.DeleteUnmapped> deletes =
        found.stream()
            .filter(toDelete::contains)
            .map(each -> new Step.DeleteUnmapped(each.key.columns(), each.values))
            .toList();
    List<Changes.Blocker> blockers = new ArrayList<>(older.blockers);
    blocking.forEach(
        (key, count) -> blockers.add(new Changes.BlockingTable(key, count, reason(key))));
    return new Deletes.Unmapped(older.unlinks, deletes, withHolders(changed), blockers);
  }

  /** A row that the database takes also leaves the inverse sides that show it. */
  private List<Row> withHolders(List<Row> rows) {
    Set<Row> all = new LinkedHashSet<>(rows);
    for (List<Row> ofType : Row.byType(rows).values()) {
      EntityType type = ofType.get(0).type();
      for (Association referrer : type.referrers()) {
        Association owning = referrer.mappedBy() == null ? null : referrer.owningSide(type);
        if (owning != null) {
          store
              .reader()
              .linksFrom(owning, ofType)
              .visible()
              .forEach(link -> all.add(link.target()));
        } else if (referrer.storage() == Storage.TARGET_COLUMN) {
          store.reader().linksTo(referrer, ofType).visible().forEach(link -> all.add(link.owner()));
        }
      }
    }
    return List.copyOf(all);
  }

  /** A table that is unreadable, or may be an entity's by another name, is left to the database. */
  private boolean matters(KeyConstraint key) {
    boolean onlyUpdated =
        key.onDelete() == OnDelete.SET_NULL || key.onDelete() == OnDelete.SET_DEFAULT;
    return (!onlyUpdated || owner(key.table()) != null)
        && catalog.canSelect(key.table())
        && !catalog.remember(COVERED, key, () -> new Aliases(keys.mapped()).mayCover(key))
        && catalog.enforces(key);
  }

  private List<List<Object>> referencedValues(KeyConstraint key, List<Row> rows) {
    Key id = keys.mapped().idIn(rows.get(0).type(), key.referenced().table()).orElseThrow();
    List<List<Object>> ids = rows.stream().map(row -> database.columnValues(row.key())).toList();
    return catalog.stored(id).equals(key.referenced().columns())
        ? ids
        : query(id, ids).values(key.referenced().columns());
  }

  private TableQuery query(Key where, List<List<Object>> values) {
    return new TableQuery(database, where, values);
  }

  private void walk(Referrers start) {
    Deque<Referrers> path = new ArrayDeque<>();
    Deque<Iterator<KeyConstraint>> below = new ArrayDeque<>();
    for (Referrers next = start; next != null || !path.isEmpty(); ) {
      Referrers fresh = next == null ? null : unseen(next);
      if (fresh != null && !fresh.values.isEmpty()) {
        path.push(fresh);
        boolean deleted = fresh.key.onDelete() == OnDelete.CASCADE || clears(fresh.key);
        if (deleted) {
          older.spare(fresh.key, fresh.values);
        }
        List<KeyConstraint> keysTo = deleted ? catalog.keysTo(fresh.key.table()) : List.of();
        below.push(keysTo.stream().filter(this::matters).toList().iterator());
      }
      next = null;
      if (!path.isEmpty() && below.element().hasNext()) {
        KeyConstraint key = below.element().next();
        TableQuery rows = query(path.element().key.columns(), path.element().values);
        next = new Referrers(key, older.valuesOfOthers(rows, key.referenced().columns()));
      } else if (!path.isEmpty()) {
        below.pop();
        found.add(path.pop());
      }
    }
  }

  private Referrers unseen(Referrers referrers) {
    Set<List<String>> known = seen.computeIfAbsent(referrers.key, key -> new HashSet<>());
    List<List<Object>> values =
        referrers.values.stream().filter(each -> known.add(text(each))).toList();
    store.model().checkLimit(known.size());
    return new Referrers(referrers.key, values);
  }

  /** Whether the rows are ours to delete: no entity stands for them, and none hides them. */
  private boolean clears(KeyConstraint key) {
    Owner owner = owner(key.table());
    return clearsWay
        && key.onDelete() == OnDelete.RESTRICT
        && (owner == null || (owner.part != null && !store.shortcuts().hidesRows(owner.type)));
  }

  private void judge(Referrers referrers) {
    KeyConstraint key = referrers.key;
    Owner owner = owner(key.table());
    boolean restricts = key.onDelete() == OnDelete.RESTRICT;
    if (!restricts && owner == null) {
      return;
    }
    // The rows that another of their keys lets the database delete stand in nobody's way.
    List<KeyConstraint> cascades =
        catalog.keysFrom(key.table()).stream()
            .filter(other -> restricts && other.onDelete() == OnDelete.CASCADE)
            .filter(seen::containsKey)
            .toList();
    List<Column> columns = new ArrayList<>(owner == null ? List.of() : owner.columns);
    cascades.forEach(other -> columns.addAll(other.columns().columns()));
    for (TableQuery.Group group : query(key.columns(), referrers.values).countBy(columns)) {
      Object id =
          owner == null ? null : database.key(owner.type, group.values(owner.columns).toArray(), 0);
      Row row = owner == null || id == null ? null : new Row(owner.type, id);
      if (row != null && goes.test(row)) {
        continue;
      }
      if (row != null
          && requireNonNull(owner).part == null
          && key.onDelete() == OnDelete.CASCADE
          && spared.spares(row, null)) {
        blocking.merge(key, group.count(), Long::sum);
        continue;
      }
      if (row != null && owner != null && isEdited(row, owner)) {
        changed.add(row);
        continue;
      }
      Predicate<KeyConstraint> takesGroup =
          other ->
              seen.getOrDefault(other, Set.of())
                  .contains(text(group.values(other.columns().columns())));
      KeyConstraint cascade = cascades.stream().filter(takesGroup).findAny().orElse(null);
      if (cascade != null) {
        // These rows go first, or else the outcome would depend on the order of the deletes.
        found.stream().filter(each -> each.key.equals(cascade)).forEach(toDelete::add);
      } else if (clears(key)) {
        toDelete.add(referrers);
      } else if (restricts) {
        blocking.merge(key, group.count(), Long::sum);
      }
      if (row != null) {
        changed.add(row);
      }
    }
  }

  /** The flush may yet take the elements out, and if it does not, the database will say so. */
  private boolean isEdited(Row row, Owner owner) {
    Object entity = store.context().find(row);
    return owner.part != null
        && entity != null
        && store.model().typeOf(entity).tables().parts().containsKey(owner.part)
        && store.tracking().isEdited(entity, owner.part);
  }

  /**
   * The entity that a table's rows belong to.
   *
   * @param columns those that hold its id
   * @param part its attribute, if the rows are its elements or join rows
   */
  private record Owner(EntityType type, List<Column> columns, @Nullable String part) {}

  private @Nullable Owner owner(Table table) {
    MappedKeys mapped = keys.mapped();
    for (EntityType type : mapped.typesIn(table)) {
      return new Owner(type, catalog.stored(mapped.idIn(type, table).orElseThrow()), null);
    }
    for (EntityType type : store.model().types()) {
      for (Map.Entry<String, ForeignKey> part : mapped.partsIn(type, table).entrySet()) {
        ForeignKey key = part.getValue();
        if (key.holdsId()) {
          return new Owner(
              store.model().type(key.entity()), catalog.stored(key.columns()), part.getKey());
        }
      }
    }
    return null;
  }

  private static String reason(KeyConstraint key) {
    if (key.onDelete() == OnDelete.CASCADE) {
      return "The table %s refers to %s by the constraint %s, whose ON DELETE CASCADE would take rows that were there before the fixture."
              .formatted(key.table().label(), key.referenced().table().label(), key.name())
          + Spared.WAY_OUT;
    }
    return "The table %s refers to %s by the constraint %s, which no association maps. Delete these rows first, or give the constraint an ON DELETE rule."
        .formatted(key.table().label(), key.referenced().table().label(), key.name());
  }

  private static List<String> text(List<?> values) {
    return values.stream().map(Row::exactText).toList();
  }
}
