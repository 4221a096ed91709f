package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.testgraph.RemoveAction;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.PlainKey;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.EntityTables.Inheritance;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.KeyConstraint.OnDelete;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.store.RowSets;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.Shortcuts;
import org.testgraph.internal.store.Store;

/**
 * Tells where it is proven that a condition does to each row what the table of rules would. Any
 * doubt leaves the rows to {@link RemovePlanner}.
 */
final class PlainRows {
  /** What becomes of every referrer of a foreign key, when the row that the key names goes. */
  enum Fate {
    DELETED,
    UNLINKED,
    DEPENDS
  }

  /** {@code shownAs} is the association that a plan names as the cause. */
  record Verdict(Fate fate, Association shownAs) {}

  private final Store store;
  private final Schema schema;
  private final Shortcuts shortcuts;
  private final RowSets sets;
  private final RemoveRequest request;
  private final LinkRules rules;
  private final Map<EntityType, Boolean> named = new HashMap<>();
  private final Map<Association, Verdict> verdicts = new HashMap<>();
  private final Map<EntityType, List<Association>> keys = new HashMap<>();

  PlainRows(Store store, RemoveRequest request) {
    this.store = store;
    this.schema = store.schema();
    this.shortcuts = store.shortcuts();
    this.sets = store.rowSets();
    this.request = request;
    this.rules = new LinkRules(store, request);
  }

  EntityType hierarchyOf(Class<?> entity) {
    return store.model().type(store.model().type(entity).root());
  }

  /** The hierarchy whose rows have an association's foreign key, or own its join rows. */
  EntityType referrerOf(Association link) {
    return hierarchyOf(link.tableFromReferrer().owner().entity());
  }

  List<EntityType> typesOf(EntityType hierarchy) {
    return store.model().concreteTypes(hierarchy.javaType());
  }

  /** The associations whose foreign keys, join rows or entries can name a row of the hierarchy. */
  List<Association> keysTo(EntityType hierarchy) {
    return keys.computeIfAbsent(
        hierarchy, each -> typesOf(hierarchy).stream().flatMap(schema::keysTo).distinct().toList());
  }

  /** Whether a condition can rest on given rows of the hierarchy, which are really deleted. */
  boolean canStartFrom(EntityType hierarchy) {
    Inheritance inheritance = hierarchy.tables().inheritance();
    return named.computeIfAbsent(
        hierarchy,
        each ->
            (inheritance == Inheritance.NONE || inheritance == Inheritance.DISCRIMINATOR)
                && typesOf(hierarchy).stream()
                    .allMatch(
                        type ->
                            type.isRemovable()
                                && !type.sharesTableWithParts()
                                && !shortcuts.isSoftDeleted(type)
                                && !shortcuts.isOutOfReach(type)
                                && !shortcuts.hasOwnFinder(type))
                && sets.canName(hierarchy));
  }

  /** Whether a condition finds just the rows of the hierarchy that the provider would. */
  boolean canFind(EntityType hierarchy) {
    return typesOf(hierarchy).stream().noneMatch(shortcuts::hidesRows) && canStartFrom(hierarchy);
  }

  boolean canDelete(EntityType hierarchy) {
    return typesOf(hierarchy).stream()
            .allMatch(
                type ->
                    shortcuts.canDeleteByCondition(type)
                        && !schema.hasDeleteTrigger(type)
                        && type.associations().stream()
                            .noneMatch(
                                link ->
                                    link.is(Flag.CASCADE_REMOVE) && !shortcuts.followsKeys(link)))
        && keysTo(hierarchy).stream().allMatch(shortcuts::canReadKeys)
        && showing(hierarchy).stream().allMatch(this::canEvict)
        && sets.canDelete(hierarchy);
  }

  /** The hierarchy, and those whose inverse sides show its rows. */
  Set<EntityType> showing(EntityType hierarchy) {
    Set<EntityType> all = new LinkedHashSet<>(List.of(hierarchy));
    inversesOf(hierarchy).forEach(inverse -> all.add(hierarchyOf(inverse.owner())));
    return all;
  }

  List<Association> inversesOf(EntityType hierarchy) {
    return typesOf(hierarchy).stream()
        .flatMap(type -> type.referrers().stream())
        .filter(link -> link.storage() == Storage.INVERSE)
        .distinct()
        .toList();
  }

  private boolean canEvict(EntityType hierarchy) {
    return typesOf(hierarchy).stream().allMatch(shortcuts::canEvictAll);
  }

  /**
   * The links from the hierarchy's rows whose far ends are changed by a delete: by a cascade, or
   * because they lose a member that matters to them. Each table has the hierarchy as its owner.
   */
  Set<LinkTable> linksThatReachOut(EntityType hierarchy) {
    Set<LinkTable> tables = new LinkedHashSet<>();
    for (EntityType type : typesOf(hierarchy)) {
      type.associations().stream()
          .filter(
              link ->
                  link.is(Flag.CASCADE_REMOVE)
                      && link.mappedBy() == null
                      && link.storage() != Storage.TARGET_COLUMN)
          .forEach(link -> tables.add(requireNonNull(link.table())));
      for (Association link : type.referrers()) {
        Association owning = link.owningSide(type);
        if (link.storage() == Storage.TARGET_COLUMN) {
          tables.add(link.tableFromReferrer());
        } else if (owning != null
            && owning.table() != null
            && (link.is(Flag.ORDERED) || rules.hasSay(link))) {
          tables.add(owning.table());
        }
      }
    }
    return tables;
  }

  /** Whether a condition may null the key, and so changes no other key and breaks no CHECK. */
  boolean canNull(Association key) {
    EntityType referrer = referrerOf(key);
    List<Column> nulled = schema.nullable(key);
    return !nulled.isEmpty()
        && !schema.refusesNull(key)
        && !key.is(Flag.SHARES_ID)
        && isInFirstTable(key)
        && sets.canNull(key)
        && typesOf(referrer).stream()
            .flatMap(
                type ->
                    Stream.concat(
                        type.associations().stream(),
                        Stream.concat(
                            schema.plainKeys(type).stream(),
                            type.referrers().stream()
                                .filter(link -> link.storage() == Storage.TARGET_COLUMN))))
            .filter(
                other ->
                    !other.equals(key) && other.isForeignKey() && referrerOf(other) == referrer)
            .flatMap(other -> other.tableFromReferrer().target().columns().columns().stream())
            .noneMatch(
                column ->
                    nulled.stream().anyMatch(own -> own.name().equalsIgnoreCase(column.name())));
  }

  private boolean isInFirstTable(Association key) {
    return key.tableFromReferrer().table().is(referrerOf(key).tables().id().table());
  }

  Verdict verdictOn(Association key) {
    return verdicts.computeIfAbsent(key, this::judge);
  }

  /** All concrete types at the two ends must agree. */
  private Verdict judge(Association key) {
    Set<Verdict> all = new HashSet<>();
    if (canFollow(key)) {
      for (EntityType owner : store.model().concreteTypes(key.owner())) {
        for (EntityType target : store.model().concreteTypes(key.target())) {
          all.add(
              key.storage() == Storage.COLUMN
                  ? judgeOwner(key, owner, target)
                  : new Verdict(judgeMember(key, owner, target), key));
        }
      }
    }
    return all.size() == 1 ? all.iterator().next() : new Verdict(Fate.DEPENDS, key);
  }

  /** Subclasses may give one column different meanings, unless a constraint rules that out. */
  private boolean canFollow(Association key) {
    ForeignKey named = key.tableFromReferrer().target();
    return key.isForeignKey()
        && shortcuts.followsKeys(key)
        && shortcuts.canWriteById(key)
        && !named.sharedByTenants()
        && isInFirstTable(key)
        && (named.holdsId()
            || named.id().table().is(hierarchyOf(named.entity()).tables().id().table()))
        && (Stream.of(key.owner(), key.target()).allMatch(end -> hierarchyOf(end).javaType() == end)
            || schema.constraint(key) != null)
        && canFind(referrerOf(key));
  }

  private Verdict judgeOwner(Association key, EntityType owner, EntityType target) {
    Verdict depends = new Verdict(Fate.DEPENDS, key);
    boolean canLose = schema.canLoseTarget(key);
    if ((key.rule() == RemoveAction.SET_NULL && !canLose)
        || !owner.declaresOrInherits(key)
        || !owner.rivalsOf(key).isEmpty()
        || target.inversesOf(key, owner).stream()
            .anyMatch(
                inverse -> inverse.is(Flag.CASCADE_REMOVE) && !shortcuts.followsKeys(inverse))) {
      return depends;
    }
    RemoveAction rule = request.rules().find(owner, key);
    PlainKey plain = rule == null ? key.plainKey() : null;
    // The database's own rules apply to all that lies below a row which its cascade may take.
    boolean hasNothingBelow =
        plain != null
            && keysTo(referrerOf(key)).isEmpty()
            && owner.tables().parts().isEmpty()
            && owner.tables().ids().size() == 1;
    if (plain != null && plain.constraint().onDelete() == OnDelete.CASCADE && hasNothingBelow) {
      return new Verdict(Fate.DELETED, key);
    }
    if (plain != null
        && (plain.constraint().onDelete() != OnDelete.RESTRICT
            || plain.constraint().deferrable()
            || key.isUnknownToObjects())) {
      return depends;
    }
    Association cascading = rule == null ? rules.cascadingInverse(key, owner, target) : null;
    if (rules.takesOwner(rule, cascading, canLose)) {
      return plain == null || hasNothingBelow || !sets.isCascadedTo(referrerOf(key))
          ? new Verdict(Fate.DELETED, cascading == null ? key : cascading)
          : depends;
    }
    return rule != RemoveAction.RESTRICT && canLose && canNull(key)
        ? new Verdict(Fate.UNLINKED, key)
        : depends;
  }

  private Fate judgeMember(Association list, EntityType holder, EntityType member) {
    return rules.takesMember(
            list,
            list.is(Flag.CASCADE_REMOVE)
                && !rules.isRuledByMember(member, member.inversesOf(list, holder)))
        ? Fate.DELETED
        : Fate.DEPENDS;
  }

  /** Whether the rows that lose the key need nothing else done to them but a new version. */
  boolean canUnlink(Association key) {
    EntityType referrer = referrerOf(key);
    Column version = referrer.tables().version();
    return canEvict(referrer)
        && (version == null || version.table().is(referrer.tables().id().table()))
        && store.model().concreteTypes(key.owner()).stream()
            .allMatch(
                type ->
                    Objects.equals(type.tables().version(), version)
                        && shortcuts.canUnlinkById(key, type, /* unheard= */ false));
  }
}
