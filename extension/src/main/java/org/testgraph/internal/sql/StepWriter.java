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
import org.testgraph.internal.flush.FlushDeletes;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.store.CallbackFailures;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Deletes;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Saves;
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

  private final Set<EntityType> deletedTypes = new HashSet<>();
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
    this.isCleanUp = changes.deletes().facts().cleanUp() != Deletes.CleanUp.NO;
    this.repeated = repeated;
    this.database = database;
    this.objects = objects;
    this.links = new LinkWriter(store, database);
    this.unlinks = new UnlinkWriter(store, database, changes);
    this.unseen = new UnseenReferrers(store, database);
  }

  /** Comes first, while the database is as the plan saw it. */
  public void beforeFlush() {
    new SetWriter(store, database).run(changes.byCondition());
  }

  public void beforeUpdate() {
    Deletes all = changes.allDeletes();
    if (isCleanUp || !all.checks().isEmpty() || !all.facts().shown().isEmpty()) {
      going.addAll(rowsOf(all).keySet());
    }
    changes.preparation().freedKeys().forEach(this::setKey);
    if (!changes.earlyDeletes().equals(Deletes.NONE)) {
      run(changes.earlyDeletes(), /* early= */ true);
    }
    run(changes.saves());
  }

  /**
   * Takes the place of the provider's deletes.
   *
   * @param isPlanned tells which of the removed objects a plan has seen to
   * @param hooked the steps of the hook's plans
   */
  public void afterUpdate(List<Object> removed, Predicate<Object> isPlanned, Deletes hooked) {
    Map<Row, OldRow> done = rowsOf(changes.earlyDeletes());
    Map<Row, OldRow> rows = rowsOf(changes.deletes());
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

    Deletes steps = changes.deletes();
    if (rows.size() > known || !others.isEmpty()) {
      Deletes pending = steps.and(hooked);
      going.addAll(done.keySet());
      going.addAll(rows.keySet());
      going.addAll(others.keySet());
      // FlushDeletes finds any new referrer, and the locks keep out those that would come after.
      for (List<Row> ofType : Row.byType(rows.keySet()).values()) {
        store
            .schema()
            .databaseCascades(ofType.get(0).type())
            .forEach(key -> unseen.lock(key, ofType));
      }
      FlushDeletes flush = new FlushDeletes(store, unlinks::isCleaned, pending);
      steps = database.readMode().latest(() -> flush.inOrder(rows, others.keySet()));
    }
    run(steps, /* early= */ false);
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

  private static Map<Row, OldRow> rowsOf(Deletes deletes) {
    Map<Row, OldRow> rows = new LinkedHashMap<>();
    deletes.rows().stream()
        .filter(each -> each.row().isStored())
        .forEach(each -> rows.put(each.row(), each));
    return rows;
  }

  /** The update that follows is the provider's own. */
  private void run(Saves saves) {
    if (!saves.inserts().isEmpty()) {
      objects.insert(saves.inserts(), this::run);
    }
    saves.addedLinks().forEach(link -> objects.addLink(link, links));
    saves.setKeys().forEach(this::setKey);
    ObjectLink.copyKeys(saves.copiedKeys(), store.journal());
  }

  private void setKey(Step.SetKey key) {
    if (store.context().isUnsaved(key.owner())
        || (key.target() != null && store.context().isUnsaved(key.target()))) {
      objects.beforeOwnSql();
    }
    links.set(key.association(), key.owner(), key.target());
  }

  /** {@code early} says that the provider's updates are still to come. */
  private void run(Deletes deletes, boolean early) {
    deletes.checks().forEach(check -> unseen.check(check, going::contains));
    for (Step.UnlinkUnmapped each : deletes.outside().unlinks()) {
      new TableQuery(database, each.id(), each.values()).setNull(each.columns());
    }
    for (Step.DeleteUnmapped each : deletes.outside().deletes()) {
      new TableQuery(database, each.columns(), each.values()).delete();
    }
    if (deletes.facts().cleanUp() != Deletes.CleanUp.NO) {
      unseen.countIfKeysAreUnknown();
    }
    deletes.unlinks().forEach(unlink -> unlinks.run(unlink, early, repeated));
    unlinks.raiseVersions(deletes.raisedVersions());
    for (Step.DeleteParts parts : deletes.parts()) {
      parts.mapKeys().forEach(keys -> clearMapKeys(keys.association(), keys.rows()));
      deleteParts(parts.type(), parts.rows());
    }
    deletes.cuts().forEach(cut -> unlinks.run(cut, early, repeated));
    for (Step.Delete batch : deletes.batches()) {
      if (batch.by() == Step.Delete.By.APPLICATION) {
        delete(batch.type(), batch.rows().stream().map(OldRow::row).filter(Row::isStored).toList());
      } else {
        deleteAsDatabase(batch);
      }
      if (!batch.erased().isEmpty()) {
        byId(batch.type()).erase(batch.erased());
      }
    }
    shown.addAll(deletes.facts().shown());
    Stream.concat(deletes.outside().outdated().stream(), deletes.facts().outdated().stream())
        .filter(Row::isStored)
        .forEach(outdated::add);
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

  /**
   * The rows that have not gone already, as join rows, as elements, or as the rows of another
   * entity in the same table. The others count as deleted.
   */
  private List<Row> stillThere(EntityType type, List<Row> rows) {
    deletedTypes.add(type);
    Table table = type.tables().id().table();
    Predicate<EntityType> sharesTable =
        other -> other.root() != type.root() && other.tables().id().table().is(table);
    if (!type.sharesTableWithParts() && deletedTypes.stream().noneMatch(sharesTable)) {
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
      if (link != null) { // the flush itself has loaded the row
        objects.check(Map.of(link, false));
      }
      if (isCleanUp) {
        deleteAnyway(type, entity);
      } else if (!objects.delete(entity, true) && row.wasRead() && mustFindRow(type)) {
        throw Conflicts.changed(type);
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

  /** Whether only another transaction can be the reason that a delete has found no row. */
  private boolean mustFindRow(EntityType type) {
    Table table = type.tables().id().table();
    return !shortcuts.keepsLastState(type)
        && !shortcuts.isOutOfReach(type)
        && type.tables().ids().size() == 1
        && !store.schema().hasDeleteTrigger(type)
        && database.catalog().view(table).isEmpty()
        && !database.catalog().mayCascadeInto(table);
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
      byId(step.type()).delete(stillThere(step.type(), rows), repeated);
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
