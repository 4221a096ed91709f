package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.Spared;
import org.testgraph.internal.store.Store;

/**
 * What to remove, and by which rules.
 *
 * @param purge whether rows that cannot exist without a removed one go too, instead of blocking
 * @param spared tells the rows that must stay, even where a cascade leads to them
 * @param erased a fixture's own rows that are hidden or read-only, or would only be flagged; they
 *     are really deleted
 * @param moved members that have another holder now, and so do not go with their old one
 */
public record RemoveRequest(
    Collection<Row> roots,
    Rules rules,
    boolean purge,
    Spared spared,
    Set<Row> erased,
    Set<Row> moved,
    Scope scope,
    Unheard unheard,
    Extent extent) {
  /**
   * How far a removal may reach.
   *
   * @param wholeTypes the types of which every row goes, beside the roots
   * @param mayUseConditions whether a large part of the removal may go by conditions
   */
  record Extent(List<EntityType> wholeTypes, boolean mayUseConditions) {
    static final Extent BY_ID = new Extent(List.of(), false);
  }

  /** The rows that a fixture deletes with no callback: some, or all. */
  record Unheard(boolean all, Set<Row> rows) {
    static final Unheard NONE = new Unheard(false, Set.of());

    boolean includes(Row row) {
      return all || rows.contains(row);
    }
  }

  /** What is done about the foreign keys that no association maps. */
  public enum Scope {
    /** They are not looked at. */
    MAPPING,
    SCHEMA,
    /** Rows that no entity stands for go too, instead of blocking. */
    FIXTURE
  }

  RemoveRequest(Collection<Row> roots, Rules rules, boolean purge, Extent extent) {
    this(roots, rules, purge, Spared.NONE, Set.of(), Set.of(), Scope.SCHEMA, Unheard.NONE, extent);
  }

  List<Association> referrers(Schema schema, EntityType type) {
    return scope == Scope.MAPPING ? type.referrers() : schema.referrers(type);
  }

  RemoveRequest byMappingAlone() {
    return new RemoveRequest(
        roots, rules, purge, spared, erased, moved, Scope.MAPPING, unheard, extent);
  }

  RemoveRequest sparing(Set<Row> rows) {
    return new RemoveRequest(
        roots,
        rules,
        purge,
        (row, from) -> rows.contains(row),
        erased,
        moved,
        scope,
        unheard,
        extent);
  }

  public RemoveRequest withNoCallbacks() {
    return new RemoveRequest(
        roots, rules, purge, spared, erased, moved, scope, new Unheard(true, Set.of()), extent);
  }

  /** Also asks to erase {@code rows}, and to run no callback for {@code withNoCallback}. */
  RemoveRequest erasing(Set<Row> rows, Set<Row> withNoCallback) {
    Set<Row> moreRoots = new LinkedHashSet<>(roots);
    moreRoots.addAll(rows);
    Set<Row> moreErased = new HashSet<>(erased);
    moreErased.addAll(rows);
    Unheard silent = new Unheard(unheard.all, withNoCallback);
    return new RemoveRequest(
        moreRoots, rules, purge, spared, moreErased, moved, scope, silent, extent);
  }

  /** Asks to purge a fixture's own rows, whatever hides or would flag them. */
  public static RemoveRequest ofFixture(Store store, List<Row> own, Rules rules, Spared spared) {
    Set<Row> roots = new LinkedHashSet<>(store.reader().existing(own));
    Set<Row> erased = new HashSet<>();
    roots.stream().filter(row -> mustBeErased(store, row.type())).forEach(erased::add);
    List<Row> missing = own.stream().filter(row -> !roots.contains(row)).toList();
    Set<Row> hidden = new HashSet<>(store.reader().hidden(missing));
    own.stream().filter(hidden::contains).forEach(erased::add);
    roots.addAll(erased);
    return new RemoveRequest(
        roots, rules, true, spared, erased, Set.of(), Scope.FIXTURE, Unheard.NONE, Extent.BY_ID);
  }

  /** Whether the provider's own delete would leave the row, or its join rows, where they are. */
  private static boolean mustBeErased(Store store, EntityType type) {
    return store.shortcuts().isSoftDeleted(type)
        || type.has(Trait.READ_ONLY)
        || type.associations().stream().anyMatch(store.shortcuts()::hasFlaggedLinks);
  }

  /** Asks for the rows of managed, detached or id-only entities, leaving out those with none. */
  public static RemoveRequest of(Store store, Collection<?> entities, Rules rules, boolean purge) {
    List<Row> unsaved = new ArrayList<>();
    Set<Row> stored = new LinkedHashSet<>();
    Context context = store.context();
    for (Object given : entities) {
      Object entity = store.model().proxies().resolve(given);
      Row row = store.rowOf(entity);
      Object managed =
          context.contains(entity) ? entity : row.isStored() ? context.find(row) : null;
      if (managed != null && context.isUnsaved(managed)) {
        unsaved.add(store.rowOf(managed));
      } else if (row.isStored()) {
        stored.add(row);
      }
    }
    store.model().checkLimit(unsaved.size() + stored.size());
    List<Row> roots = new ArrayList<>(store.reader().existing(stored));
    roots.addAll(unsaved);
    return new RemoveRequest(roots, rules, purge, new Extent(List.of(), true));
  }

  /** Asks to purge every row of a class and its subclasses, but for views that are not named. */
  public static RemoveRequest ofAll(Store store, Class<?> javaType, Rules rules) {
    List<EntityType> types = store.model().concreteTypes(javaType);
    if (types.isEmpty() && javaType != Object.class) {
      store.model().type(javaType); // refuses a class that is no entity
    }
    List<Row> roots = new ArrayList<>();
    List<EntityType> whole = new ArrayList<>();
    for (EntityType type : types) {
      boolean passedOver =
          (javaType == Object.class && type.has(Trait.READ_ONLY))
              || (javaType != type.javaType() && store.schema().isView(type.tables().id().table()));
      if (!passedOver) {
        whole.add(type);
      }
    }
    for (Object entity : store.context().objects()) {
      if (javaType.isInstance(entity) && store.context().isUnsaved(entity)) {
        roots.add(store.rowOf(entity));
      }
    }
    return new RemoveRequest(roots, rules, true, new Extent(whole, true));
  }

  /** A flagged row that nothing hides would be found, and flagged, again and again. */
  public RemoveRequest withoutSoftDeleted(Store store) {
    List<Row> rest = new ArrayList<>(roots);
    rest.removeIf(row -> store.shortcuts().isSoftDeleted(row.type()));
    List<EntityType> whole = new ArrayList<>(extent.wholeTypes);
    whole.removeIf(store.shortcuts()::isSoftDeleted);
    return new RemoveRequest(rest, rules, purge, new Extent(whole, true));
  }

  /** For the orphans of a merge, whose deletes go around its save, and so by id. */
  public RemoveRequest without(Set<Row> members) {
    return new RemoveRequest(
        roots, rules, purge, spared, erased, members, scope, unheard, Extent.BY_ID);
  }
}
