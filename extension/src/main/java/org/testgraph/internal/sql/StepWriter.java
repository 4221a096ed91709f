package org.testgraph.internal.sql;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.store.CallbackFailures;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Shortcuts;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Step.OldRow;
import org.testgraph.internal.store.Store;

/** Runs steps around a flush: on managed rows through the provider, on the others in sets. */
public final class StepWriter {
  private final Store store;
  private final Database database;
  private final Shortcuts shortcuts;
  private final Changes changes;
  private final boolean isCleanUp;
  private final Map<Row, RowLink> repeated;
  private final ObjectWriter objects;
  private final LinkWriter links;
  private final UnlinkWriter unlinks;
  private final UnseenReferrers unseen;

  /** The rows that this flush deletes, by whichever steps. */
  private final Set<Row> going = new HashSet<>();

  /** The objects that the application removed with no plan. */
  private final Map<Row, Object> others = new LinkedHashMap<>();

  private final List<Row> leftToDatabase = new ArrayList<>();
  private final List<RowLink> shown = new ArrayList<>();
  private final Set<Row> outdated = new LinkedHashSet<>();

  /** For a row that goes by id, {@code repeated} has the foreign key that its delete repeats. */
  public StepWriter(
      Store store,
      Database database,
      ObjectWriter objects,
      Changes changes,
      Map<Row, RowLink> repeated) {
    this.store = store;
    this.shortcuts = store.shortcuts();
    this.changes = changes;
    this.isCleanUp = changes.has(Step.CleanUp.class);
    this.repeated = repeated;
    this.database = database;
    this.objects = objects;
    this.links = new LinkWriter(store, database);
    this.unlinks = new UnlinkWriter(store, database, changes);
    this.unseen = new UnseenReferrers(store, database);
  }

  public void beforeUpdate() {
    if (isCleanUp
        || changes.has(Step.CheckReferrers.class)
        || changes.has(Step.RefreshHolders.class)) {
      going.addAll(rowsOf(changes.steps()).keySet());
    }
    changes.beforeUpdate().forEach(step -> run(step, true));
  }

  /**
   * Takes the place of the provider's deletes.
   *
   * @param isPlanned tells which of the removed objects a plan has seen to
   * @param hooked the steps of the hook's plans
   */
  public void afterUpdate(List<Object> removed, Predicate<Object> isPlanned, List<Step> hooked) {
    Map<Row, OldRow> done = rowsOf(changes.beforeUpdate());
    Map<Row, OldRow> rows = rowsOf(changes.afterUpdate());
    int known = rows.size();
    rowsOf(hooked).values().stream()
        .filter(each -> each.byDatabase() && !done.containsKey(each.row()))
        .forEach(each -> rows.putIfAbsent(each.row(), each));
    for (Object entity : removed) {
      Row row = store.rowOf(entity);
      if (!row.isStored() || done.containsKey(row) || rows.containsKey(row)) {
        continue;
      }
      if (isPlanned.test(entity)) {
        rows.put(row, new OldRow(row));
      } else {
        others.put(row, entity);
      }
    }

    List<Step> steps = changes.afterUpdate();
    if (rows.size() > known || !others.isEmpty()) {
      Changes pending = new Changes(Stream.concat(steps.stream(), hooked.stream()).toList());
      going.addAll(done.keySet());
      going.addAll(rows.keySet());
      going.addAll(others.keySet());
      // FlushDeletes finds any new referrer, and the locks keep out those that would come after.
      Row.byType(rows.keySet())
          .forEach(
              (type, ofType) ->
                  store.schema().databaseCascades(type).forEach(key -> unseen.lock(key, ofType)));
      steps =
          database
              .readMode()
              .latest(
                  () -> new FlushDeletes(store, unlinks, pending).inOrder(rows, others.keySet()));
    }
    steps.forEach(step -> run(step, false));
    Row.byType(leftToDatabase).forEach((type, ofType) -> byId(type).checkGone(ofType));
    unseen.checkCounts(going);
    Groups.by(shown, link -> List.of(link.association(), link.link().owner())).values().stream()
        .map(links -> links.get(0))
        .filter(this::showsDeletedMember)
        .forEach(link -> outdated.add(link.link().owner()));
    outdated.forEach(this::readAnew);
  }

  private boolean showsDeletedMember(RowLink shown) {
    Row row = shown.link().owner();
    Object holder =
        row.isStored() && !store.shortcuts().isSoftDeleted(shown.link().target().type())
            ? store.context().find(row)
            : null;
    return holder != null
        && shown.association().slot().isLoaded(holder)
        && shown.association().slot().loadedTargets(holder).stream()
            .anyMatch(member -> going.contains(store.rowOf(member)));
  }

  private static Map<Row, OldRow> rowsOf(List<Step> steps) {
    Map<Row, OldRow> rows = new LinkedHashMap<>();
    new Changes(steps)
        .all(Step.Delete.class)
        .forEach(delete -> delete.rows().forEach(each -> rows.put(each.row(), each)));
    rows.keySet().removeIf(row -> !row.isStored());
    return rows;
  }

  /** The other kinds of step are for the provider to see to. */
  private void run(Step step, boolean early) {
    if (step instanceof Step.Insert insert) {
      objects.insert(insert.rows(), further -> run(further, early));
    } else if (step instanceof Step.AddLink add) {
      objects.addLink(add.reference(), links);
    } else if (step instanceof Step.SetKey set) {
      if (store.context().isUnsaved(set.owner())
          || (set.target() != null && store.context().isUnsaved(set.target()))) {
        objects.beforeOwnSql();
      }
      links.set(set.association(), set.owner(), set.target());
    } else if (step instanceof Step.CopyKeys copy) {
      ObjectLink.copyKeys(copy.references(), store.journal());
    } else if (step instanceof Step.CheckReferrers check) {
      unseen.check(check, going::contains);
    } else if (step instanceof Step.CleanUp) {
      unseen.countIfKeysAreUnknown();
    } else if (step instanceof Step.RefreshHolders holders) {
      shown.addAll(holders.shown());
    } else if (step instanceof Step.Unlink unlink) {
      unlinks.run(unlink, early, repeated);
    } else if (step instanceof Step.RaiseVersions raise) {
      unlinks.raiseVersions(raise.rows());
    } else if (step instanceof Step.ClearMapKeys clear) {
      clearMapKeys(clear.association(), clear.rows());
    } else if (step instanceof Step.DeleteUnmapped unmapped) {
      new TableQuery(database, unmapped.columns(), unmapped.values()).delete();
    } else if (step instanceof Step.UnlinkUnmapped unmapped) {
      new TableQuery(database, unmapped.id(), unmapped.values()).setNull(unmapped.columns());
    } else if (step instanceof Step.Refresh refresh) {
      refresh.rows().stream().filter(Row::isStored).forEach(outdated::add);
    } else if (step instanceof Step.DeleteParts parts) {
      deleteParts(parts.type(), parts.rows());
    } else if (step instanceof Step.Delete delete && delete.by() != Step.Delete.By.APPLICATION) {
      deleteAsDatabase(delete);
    } else if (step instanceof Step.Delete delete) {
      delete(delete.type(), delete.rows().stream().map(OldRow::row).filter(Row::isStored).toList());
    } else if (step instanceof Step.Erase erase) {
      byId(erase.type()).erase(erase.rows());
    }
  }

  /** An object whose row is gone leaves the persistence context. */
  private void readAnew(Row row) {
    store.evict(row);
    Object entity = store.context().find(row);
    if (entity != null
        && !store.context().isRemoved(entity)
        && store.loader().refresh(row) == null) {
      objects.detach(entity);
    }
  }

  private void clearMapKeys(Association association, List<Row> targets) {
    Class<?> values = objects.valuesOf(association);
    if (Stream.of(association.owner(), values)
        .flatMap(type -> store.model().concreteTypes(type).stream())
        .noneMatch(shortcuts::hidesRows)) {
      links.clearMapKeys(association, targets);
    }
  }

  private void deleteParts(EntityType type, List<Row> rows) {
    for (Map.Entry<String, ForeignKey> part : type.tables().parts().entrySet()) {
      if (!objects.deleteParts(type, part.getKey(), rows)) {
        byId(type).deleteParts(part.getValue(), rows);
      }
    }
  }

  /** Takes the rows that have gone already, as join rows or elements, for deleted. */
  private List<Row> stillThere(EntityType type, List<Row> rows) {
    if (!type.sharesTableWithParts()) {
      return rows;
    }
    Set<Row> there = byId(type).present(rows);
    for (Row row : rows.stream().filter(each -> !there.contains(each)).toList()) {
      Stream.ofNullable(store.context().find(row)).forEach(objects::countAsDeleted);
      store.evict(row);
    }
    return rows.stream().filter(there::contains).toList();
  }

  private void delete(EntityType type, List<Row> planned) {
    List<Row> rows = stillThere(type, planned);
    rows.stream()
        .map(others::get)
        .filter(Objects::nonNull)
        .forEach(entity -> objects.delete(entity, false));
    List<Row> unmanaged = new ArrayList<>();
    for (Row row : rows) {
      Object entity = store.context().find(row);
      if (others.containsKey(row)) {
        continue;
      } else if (entity == null) {
        unmanaged.add(row);
        continue;
      }
      RowLink link = repeated.get(row);
      if (link != null) { // the flush itself has loaded it
        objects.check(Map.of(link, false));
      }
      if (isCleanUp) {
        deleteAnyway(type, entity);
      } else {
        objects.delete(entity, true);
      }
    }
    if (isCleanUp
        && !shortcuts.canDeleteById(type)
        && !shortcuts.isSoftDeleted(type)
        && !shortcuts.isOutOfReach(type)) {
      byId(type).erase(rows); // a callback or a listener may have stopped the provider's delete
    }
    if (!unmanaged.isEmpty() && shortcuts.canDeleteById(type)) {
      byId(type).delete(unmanaged, repeated);
    }
    rows.forEach(store::evict);
  }

  private void deleteAnyway(EntityType type, Object entity) {
    try {
      objects.delete(entity, true);
    } catch (RuntimeException failure) {
      if (!CallbackFailures.isOne(failure) || shortcuts.canDeleteById(type)) {
        throw failure;
      }
      CallbackFailures.log(type, failure);
      if (store.context().contains(entity)) {
        objects.countAsDeleted(entity);
      }
    }
  }

  private void deleteAsDatabase(Step.Delete step) {
    // The database would not ask for a version.
    List<Row> rows =
        step.rows().stream().map(each -> new Row(step.type(), each.row().key())).toList();
    if (step.by() == Step.Delete.By.DATABASE) {
      leftToDatabase.addAll(rows);
    } else {
      byId(step.type()).delete(rows, repeated);
    }
    rows.stream()
        .map(store.context()::find)
        .filter(Objects::nonNull)
        .forEach(objects::countAsDeleted);
    rows.forEach(store::evict);
  }

  private RowDeleter byId(EntityType type) {
    return new RowDeleter(store.reader(), database, type);
  }
}
