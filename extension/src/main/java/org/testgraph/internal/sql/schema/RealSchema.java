package org.testgraph.internal.sql.schema;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Lookup;
import org.testgraph.internal.model.Tie;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.KeyConstraint.OnDelete;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.Database;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.Fact;
import org.testgraph.internal.store.Habit;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.Store;

/**
 * Joins the model with the catalog, for one call. The answers are kept with the catalog's facts.
 */
public record RealSchema(Store store, Database database) implements Schema {
  private static final Fact<Association, LinkColumns> LINKS = new Fact<>();
  private static final Fact<Association, Optional<KeyConstraint>> CONSTRAINTS = new Fact<>();
  private static final Fact<EntityType, List<Attribute>> ATTRIBUTES = new Fact<>();
  private static final Fact<EntityType, List<Association>> PLAIN_KEYS = new Fact<>();
  private static final Fact<EntityType, List<Lookup>> LOOKUPS = new Fact<>();
  private static final Fact<EntityType, List<Tie>> TIES = new Fact<>();
  private static final Fact<EntityType, List<Association>> REFERRERS = new Fact<>();

  private static final Fact<EntityType, List<Association>> CASCADES = new Fact<>();
  private static final Fact<List<Object>, Dependents> DEPENDENTS = new Fact<>();
  private static final Fact<Table, Boolean> VIEWS = new Fact<>();

  private Catalog catalog() {
    return database.catalog();
  }

  private MappedKeys mapped() {
    return new MappedKeys(store.model(), catalog());
  }

  private LinkColumns columns(Association association) {
    return catalog().remember(LINKS, association, () -> LinkColumns.of(association, catalog()));
  }

  @Override
  public boolean refusesNull(Association association) {
    return association.is(Flag.NOT_NULL_COLUMN) || columns(association).refuseNull();
  }

  @Override
  public boolean isNeededToInsert(Association association) {
    return association.is(Flag.REQUIRED) || columns(association).needValue();
  }

  @Override
  public boolean canWait(Association association) {
    return columns(association).canWait()
        && (!association.is(Flag.REQUIRED) || store.has(Habit.INSERTS_WITHOUT_REQUIRED_LINKS));
  }

  @Override
  public List<Column> nullable(Association association) {
    return columns(association).nullable();
  }

  @Override
  public @Nullable KeyConstraint constraint(Association association) {
    if (association.plainKey() != null) {
      return association.plainKey().constraint();
    }
    if (association.storage() == Storage.INVERSE) {
      return null;
    }
    Supplier<Optional<KeyConstraint>> find =
        () -> mapped().constraintOn(association.tableFromReferrer().target());
    return catalog().remember(CONSTRAINTS, association, find).orElse(null);
  }

  @Override
  public boolean mustGoFirst(ForeignKey part) {
    return catalog().table(part.columns().table()).isEmpty()
        || mapped()
            .constraintOn(part)
            .filter(key -> key.onDelete() == OnDelete.RESTRICT)
            .isPresent();
  }

  @Override
  public boolean knowsConstraints(Association association) {
    Table table = association.tableFromReferrer().table();
    return catalog().table(table).isPresent() && catalog().view(table).isEmpty();
  }

  @Override
  public boolean minds(Association selfReference) {
    if (!database.checksKeysRowByRow()) {
      return false;
    }
    KeyConstraint constraint = constraint(selfReference);
    return constraint == null
        ? !refusesNull(selfReference)
        : constraint.onDelete() == OnDelete.RESTRICT;
  }

  @Override
  public boolean isView(Table table) {
    return catalog().remember(VIEWS, table, () -> new Aliases(mapped()).onlyShows(table));
  }

  @Override
  public boolean hasChecks(Association association) {
    return !catalog().checks(association.tableFromReferrer().table()).isEmpty();
  }

  @Override
  public boolean mayBeFilled(Association association) {
    return !association.is(Flag.REQUIRED)
        && catalog().hasInsertTrigger(association.tableFromReferrer().table());
  }

  @Override
  public List<Attribute> attributes(EntityType type) {
    return catalog().remember(ATTRIBUTES, type, () -> new ColumnLimits(catalog()).of(type));
  }

  @Override
  public List<Association> plainKeys(EntityType type) {
    return catalog().remember(PLAIN_KEYS, type, () -> keys().heldBy(type));
  }

  @Override
  public List<Lookup> lookups(EntityType type) {
    return catalog().remember(LOOKUPS, type, () -> keys().lookups(type, attributes(type)));
  }

  @Override
  public List<Tie> ties(EntityType type) {
    return catalog().remember(TIES, type, () -> new TieReader(catalog()).of(type));
  }

  @Override
  public List<Association> referrers(EntityType type) {
    Supplier<List<Association>> find =
        () -> Stream.concat(type.referrers().stream(), keys().referringTo(type).stream()).toList();
    List<Association> all = catalog().remember(REFERRERS, type, find);
    if (all.size() == type.referrers().size()) {
      return all;
    }
    return all.stream()
        .filter(each -> each.plainKey() == null || catalog().enforces(each.plainKey().constraint()))
        .toList();
  }

  @Override
  public List<KeyConstraint> keysFromOutside(EntityType type) {
    return keys().fromOutside(type).stream().filter(catalog()::enforces).toList();
  }

  @Override
  public List<Association> databaseCascades(EntityType type) {
    return catalog().remember(CASCADES, type, () -> findCascades(type));
  }

  private List<Association> findCascades(EntityType type) {
    List<KeyConstraint> cascading =
        type.tables().ids().stream()
            .flatMap(id -> catalog().keysTo(id.table()).stream())
            .filter(key -> key.onDelete() == OnDelete.CASCADE)
            .toList();
    if (cascading.isEmpty()) {
      return List.of();
    }
    return Stream.of(
            type.referrers().stream().filter(each -> each.storage() == Storage.COLUMN),
            type.associations().stream().filter(each -> each.storage() == Storage.TARGET_COLUMN),
            keys().referringTo(type).stream())
        .flatMap(each -> each)
        .filter(each -> cascading.contains(constraint(each)))
        .toList();
  }

  @Override
  public boolean hasDeleteTrigger(EntityType type) {
    return type.tables().ids().stream().anyMatch(id -> catalog().hasTrigger(id.table(), "DELETE"));
  }

  @Override
  public boolean hasTriggers(EntityType type) {
    Stream<Key> parts = type.tables().parts().values().stream().map(ForeignKey::columns);
    return Stream.concat(type.tables().ids().stream(), parts)
        .map(Key::table)
        .anyMatch(
            each -> catalog().hasTrigger(each, "DELETE") || catalog().hasTrigger(each, "UPDATE"));
  }

  @Override
  public Dependents dependents(Set<EntityType> purged, Set<String> cascading) {
    Supplier<Dependents> find = () -> new DependentTables(this, cascading).of(purged);
    return catalog().remember(DEPENDENTS, List.of(purged, cascading), find);
  }

  @Override
  public Dependents unmappedDependents() {
    return catalog()
        .remember(DEPENDENTS, List.of(), () -> new DependentTables(this, Set.of()).allUnmapped());
  }

  PlainKeys keys() {
    return new PlainKeys(mapped(), store.shortcuts(), database);
  }
}
