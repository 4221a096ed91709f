package org.testgraph.internal.create;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.create.value.Candidates;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.remove.PurgeReach;
import org.testgraph.internal.remove.Rules;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Store;

/**
 * Drafts one row for each link that leads to an entity, and to the rows that go with that entity.
 */
final class ReferrerWalk {
  /** Past so many rows, the walk goes on from just one row of each type. */
  private static final int MOST_ROWS = 2000;

  /**
   * A row that a purge of the entity would delete.
   *
   * @param way the links by which the walk has come to it, and which it does not follow again
   */
  private record Doomed(Draft draft, Set<Association> way) {}

  private final Store store;
  private final CreatePlanner planner;
  private final Ignored ignored;
  private final PurgeReach reach;
  final ReferrerTypes types;
  private final Deque<Doomed> waiting = new ArrayDeque<>();

  /** The types that the walk has gone on from. */
  final Set<EntityType> visited = new LinkedHashSet<>();

  final List<ObjectLink> links = new ArrayList<>();

  /** For each row that the walk has drafted, the link that it was drafted for. */
  final Map<Draft, Association> made = new LinkedHashMap<>();

  ReferrerWalk(Store store, CreatePlanner planner, Ignored ignored, Rules rules) {
    this.store = store;
    this.planner = planner;
    this.ignored = ignored;
    this.reach = new PurgeReach(store, rules);
    this.types = new ReferrerTypes(store, planner.targets.instances, reach);
  }

  List<Draft> from(Object managed) {
    goOn(managed, /* from= */ null, Set.of());
    while (!waiting.isEmpty()) {
      Doomed next = waiting.poll();
      if (visited.add(next.draft.type) || made.size() < MOST_ROWS) {
        visit(next);
      }
    }
    return List.copyOf(made.keySet());
  }

  private void goOn(Object entity, @Nullable Draft from, Set<Association> way) {
    if (planner.targets.reused.barred.add(entity)) {
      Draft draft = planner.drafts.of(entity);
      if (draft == null) {
        draft =
            new Draft(
                entity,
                store.model().typeOf(entity),
                Draft.Maker.CALLER,
                from,
                "",
                /* madeFor= */ null);
        planner.roots.add(entity);
      }
      waiting.add(new Doomed(draft, way));
    }
  }

  private void goOn(Object entity, Doomed from, Association link) {
    Set<Association> way = new HashSet<>(from.way);
    way.add(link);
    goOn(entity, from.draft, way);
  }

  private boolean isStored(Draft draft) {
    return planner.drafts.of(draft.entity) == null;
  }

  private void visit(Doomed doomed) {
    Draft draft = doomed.draft;
    draft.type.checkReferencesKnown();
    for (Association link : store.schema().referrers(draft.type)) {
      if (link.storage() != Storage.TARGET_COLUMN && isOpen(doomed, link)) {
        addOwners(doomed, link);
      }
    }
    for (Association own : draft.type.associations()) {
      if (own.storage() != Storage.ENTRY
          && isOpen(doomed, own)
          && !ignored.covers(draft.type, own)) {
        addTargets(doomed, own);
      }
    }
    if (isStored(draft)) {
      planner.addElements(draft);
    } else {
      draft.ask(namesInOtherTables(draft.type));
    }
  }

  /**
   * Names the element collections, and one attribute in each secondary table. Hibernate writes no
   * row to a secondary table whose values are all null.
   */
  private List<String> namesInOtherTables(EntityType type) {
    Set<Table> filled = new HashSet<>(Set.of(type.tables().id().table()));
    List<String> names = new ArrayList<>();
    for (Attribute each : store.schema().attributes(type)) {
      boolean isFirstValue =
          each.role() == Role.BASIC
              && each.column() != null
              && Candidates.arePlain(each)
              && filled.add(each.column().table());
      if (isFirstValue || each.role() == Role.ELEMENTS) {
        names.add(each.name());
      }
    }
    return names;
  }

  private boolean isOpen(Doomed doomed, Association link) {
    return link.storage() != Storage.INVERSE
        && !doomed.way.contains(link)
        && !store.schema().isInView(link)
        && !hasToOneTwin(link);
  }

  /**
   * Where a to-one and a collection both own one join table, just the to-one gets a row. A second
   * row would give the to-one two targets.
   */
  private boolean hasToOneTwin(Association link) {
    return link.is(Flag.MANY)
        && twinsOf(link)
            .anyMatch(
                twin ->
                    !twin.is(Flag.MANY) && !ignored.covers(store.model().type(twin.owner()), twin));
  }

  /** The associations that own the link's join table from its other end. */
  private Stream<Association> twinsOf(Association link) {
    return link.storage() != Storage.JOIN_TABLE
        ? Stream.empty()
        : store.model().type(link.target()).associations().stream()
            .filter(other -> other.target().isAssignableFrom(link.owner()))
            .filter(
                other ->
                    other.storage() == Storage.JOIN_TABLE
                        && other
                            .tableFromReferrer()
                            .hasSameColumns(link.tableFromReferrer().reversed()));
  }

  /** Drafts the rows that have the doomed row as their target. */
  private void addOwners(Doomed doomed, Association link) {
    Draft target = doomed.draft;
    boolean goesByTwin =
        twinsOf(link)
            .anyMatch(
                twin ->
                    target.type.declaresOrInherits(twin) && reach.takesTarget(twin, target.type));
    Predicate<EntityType> goes = owner -> goesByTwin || reach.takesOwner(link, owner, target.type);
    Predicate<EntityType> isWanted =
        owner ->
            owner.declaresOrInherits(link)
                && !ignored.covers(owner, link)
                && target.type.inversesOf(link, owner).stream()
                    .noneMatch(inverse -> ignored.covers(target.type, inverse));
    List<EntityType> wanted = types.of(link.owner(), isWanted, goes);
    List<Object> owners = new ArrayList<>();
    for (EntityType type : wanted) {
      if (!planner.targets.reused.reserve(link, target.entity)) {
        for (Object owner : presentOwners(link, target)) {
          owners.add(owner);
          if (goes.test(store.model().typeOf(owner))) {
            goOn(owner, doomed, link);
          }
        }
        types.noteLeftOut(link, wanted, owners, goes);
        return;
      }
      Draft owner = draft(type, target, link);
      link(owner, link, target.entity);
      owners.add(owner.entity);
      if (goes.test(owner.type)) {
        goOn(owner.entity, doomed, link);
      }
    }
  }

  private Collection<Object> presentOwners(Association link, Draft target) {
    List<LinkEnds> present =
        isStored(target)
            ? store.reader().linksTo(link, List.of(store.rowOf(target.entity))).visible()
            : List.of();
    return store
        .loader()
        .load(present.stream().map(LinkEnds::owner).toList(), /* fresh= */ false)
        .values();
  }

  /**
   * Drafts the members whose keys or join rows name the doomed row, and goes on to the targets that
   * it cascades to.
   */
  private void addTargets(Doomed doomed, Association own) {
    Draft owner = doomed.draft;
    boolean goes = reach.takesTarget(own, owner.type);
    if (own.is(Flag.MANY)
        || (own.storage() == Storage.JOIN_TABLE && own.slot().isNull(owner.entity))) {
      // A member that maps the key itself has been drafted for its own link.
      List<EntityType> wanted =
          types.of(own.target(), member -> !member.fillsColumnsOf(own), any -> goes);
      for (EntityType type : wanted) {
        Object member = draft(type, owner, own).entity;
        link(owner, own, member);
        if (goes) {
          goOn(member, doomed, own);
        }
        if (!own.is(Flag.MANY)) {
          types.noteLeftOut(own, wanted, List.of(member), any -> goes);
          return;
        }
      }
    } else if (goes) {
      if (!isStored(owner) && !own.is(Flag.READ_ONLY) && !planner.drafts.hasTarget(owner, own)) {
        Object target =
            store.schema().isNeededToInsert(own)
                ? planner.targets.target(owner, own)
                : planner.targets.make(owner, own);
        own.slot().set(owner.entity, target, store.journal());
        Stream.ofNullable(target).forEach(each -> planner.drafts.noteOtherSide(owner, own, each));
      }
      for (Object target : own.slot().targets(owner.entity)) {
        Object loaded =
            planner.drafts.of(target) != null
                ? target
                : store.loader().loadOr(store.rowOf(target), target);
        goOn(loaded, doomed, own);
        types.noteLeftOut(
            own, types.of(own.target(), any -> true, any -> true), List.of(loaded), any -> true);
      }
    }
  }

  private Draft draft(EntityType type, Draft from, Association link) {
    Instances.Instance instance =
        planner.targets.instances.make(type.javaType(), /* owner= */ null, "");
    Object entity = instance.entity();
    if (planner.drafts.of(entity) != null) {
      throw new GraphException(
          "Cannot create a %s for %s: its recipe gave one object twice. Let it return a new one for each number."
              .formatted(type, link));
    }
    Draft draft =
        new Draft(
            entity,
            store.model().typeOf(entity),
            instance.maker(),
            from,
            "(" + link + ")",
            /* madeFor= */ null);
    planner.targets.add(draft);
    made.put(draft, link);
    return draft;
  }

  private void link(Draft owner, Association link, Object target) {
    links.add(new ObjectLink(owner.entity, link, target));
    owner.given.remove(link.name());
    if (link.storage() == Storage.ENTRY) {
      owner.noteInEntry(link, target);
      addEntry(owner, link);
    } else if (link.is(Flag.MANY)) {
      planner.addMember(owner, link, target);
    } else if (link.plainKey() == null) {
      link.slot().set(owner.entity, target, store.journal());
      planner.drafts.noteOtherSide(owner, link, target);
    } else if (!link.isUnknownToObjects()) {
      planner.plainKeys.link(owner.entity, link, target);
    }
  }

  /** Gives the owner the element or the map entry that the link is in. */
  private void addEntry(Draft owner, Association link) {
    owner.type.attributes().stream()
        .filter(each -> each.role() == Role.ELEMENTS && link.name().startsWith(each.name() + "."))
        .forEach(elements -> owner.ask(List.of(elements.name())));
    for (Association map : owner.type.associations()) {
      if (map.is(Flag.MANY) && link.name().equals(map.name() + ".key")) {
        planner.addMember(owner, map, planner.targets.make(owner, map));
      }
    }
  }
}
