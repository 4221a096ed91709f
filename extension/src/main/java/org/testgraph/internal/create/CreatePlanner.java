package org.testgraph.internal.create;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.create.value.Kotlin;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.model.Lookup;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.Tie;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.Store;

/** Completes a graph of new objects with the entities that they require. */
final class CreatePlanner {
  /** What all drafts of one type have in common, looked up once for the attempt. */
  private record Needs(
      List<String> extras,
      List<Attribute> attributes,
      List<Attribute> fillable,
      List<Lookup> lookups,
      List<Tie> ties,
      List<Association> plainKeys) {}

  final Store store;
  private final Model model;
  private final Schema schema;
  private final Ignored ignored;
  private final Extras extras;
  final Obstacles obstacles;
  final UniqueValues unique;
  final RuleFitter fitter;
  private final TiedColumns tied;
  private final HashCodes hashCodes;

  private final Basics basics;
  private final MapKeys mapKeys = new MapKeys(this::target);

  private final GivenValues givenValues;

  final Targets targets;
  final PlainKeyTargets plainKeys;
  private final Placeholders placeholders;
  private final Map<EntityType, Needs> needs = new HashMap<>();
  final Drafts drafts;

  /** The instances that were asked for, and then the new objects that they do not lead to. */
  final List<Object> roots = new ArrayList<>();

  /** What puts members into collections, once those members have what their hash codes need. */
  private final List<Runnable> additions = new ArrayList<>();

  CreatePlanner(
      Store store,
      Creation.Hints hints,
      Extras extras,
      Creation.Scarcity scarcity,
      Obstacles obstacles) {
    this.extras = extras;
    this.store = store;
    this.model = store.model();
    this.schema = store.schema();
    this.ignored = hints.ignored();
    this.obstacles = obstacles;
    drafts = new Drafts(store, ignored, this::giveValues);
    unique = new UniqueValues(store, scarcity.yields());
    ValuePicker picker = new ValuePicker(store, hints.recipes(), unique, roots);
    placeholders = picker.placeholders;
    Embeddables embeddables = new Embeddables(store, picker);
    basics = new Basics(store, extras, picker, obstacles, embeddables, mapKeys);
    givenValues = new GivenValues(store, drafts, picker, embeddables);
    fitter = new RuleFitter(store, ignored, extras, picker, drafts);
    targets =
        new Targets(
            store,
            hints,
            drafts,
            picker,
            new StandingRows(store, scarcity.usedUp()),
            obstacles,
            roots);
    tied = new TiedColumns(store, drafts, basics, targets::target);
    hashCodes = new HashCodes(store, ignored, picker);

    plainKeys = new PlainKeyTargets(store, drafts, basics);
  }

  /** Makes the instances that were asked for, and lets {@code values} set each up. */
  <T> List<Draft> begin(Class<T> javaType, int count, @Nullable ObjIntConsumer<? super T> values) {
    model.type(javaType);
    model.checkLimit(count);
    List<Draft> firsts = new ArrayList<>();
    Set<Object> made = Identity.set();
    Map<EntityType, NullCollections> nullCollections = new HashMap<>();
    for (int i = 0; i < count; i++) {
      Instances.Instance instance = targets.instances.make(javaType, null, "");
      T root = javaType.cast(instance.entity());
      if (instance.maker() != Draft.Maker.CONSTRUCTOR && !made.add(root)) {
        throw new GraphException(
            "Cannot create %d of %s: its recipe gave one object twice. Let it return a new one for each number."
                .formatted(count, javaType.getSimpleName()));
      }
      Draft.Maker maker = values == null ? instance.maker() : Draft.Maker.CALLER;
      Draft first = Draft.root(root, model.typeOf(root), maker);
      givenValues.preset(first);
      if (values != null) {
        int index = i;
        nullCollections
            .computeIfAbsent(first.type, type -> NullCollections.of(type, ignored))
            .around(first, () -> values.accept(root, index));
      }
      givenValues.forgetReplaced(first);
      firsts.add(first);
    }
    return firsts;
  }

  /** Takes the caller's own object as the one that was asked for. */
  List<Draft> beginWith(Object draft) {
    EntityType type = model.typeOf(draft);
    if (drafts.existing(draft) != null) {
      throw new GraphException(
          "Cannot create from this %s: it is saved already, or has the id of a row. Pass a new object, or save an edited one with merge."
              .formatted(type));
    }
    return List.of(Draft.root(draft, type, Draft.Maker.CALLER));
  }

  private @Nullable Object target(Draft draft, Association link) {
    return targets.target(draft, link);
  }

  /** Adds a member to a collection, with a key of its own if the collection needs one. */
  void addMember(Draft holder, Association collection, Object member) {
    Slot slot = collection.slot();
    List<Object> keys =
        slot.canAdd()
            ? List.of()
            : mapKeys.make(holder, collection.name(), collection.annotations());
    Stream.ofNullable(drafts.of(member))
        .forEach(draft -> draft.ask(List.of(collection.annotations().mapKey())));
    drafts.noteOtherSide(holder, collection, member);
    additions.add(
        () -> {
          boolean isIn =
              slot.canAdd()
                  ? slot.add(holder.entity, List.of(member), store.journal()).isEmpty()
                  : slot.put(holder.entity, keys, member, store.journal());
          if (!isIn) {
            obstacles.addWithoutRecipe(
                holder, collection.name(), "a new member's key or hash code cannot be told");
          }
        });
  }

  /** Gives an element to each empty element collection of a stored object. */
  void addElements(Draft stored) {
    basics.addElements(stored);
    stored.type.associations().stream()
        .filter(link -> link.storage() == Storage.ENTRY)
        .forEach(link -> complete(stored, link));
  }

  private void giveValues(Draft draft) {
    draft.reset();
    draft.serial = model.nextSerial(draft.type) - 1;
    givenValues.give(draft);
  }

  void complete(List<Draft> firsts) {
    firsts.forEach(first -> roots.add(first.entity));
    if (firsts.size() > 1 && firsts.stream().anyMatch(this::mayNameRows)) {
      drafts.askAhead(roots);
    }
    firsts.forEach(targets::add);
    for (int next = 0; next < drafts.all().size(); ) {
      int first = next;
      for (; next < drafts.all().size(); next++) {
        complete(drafts.all().get(next));
      }
      List<Draft> completed = List.copyOf(drafts.all().subList(first, next));
      fitter.beforeCallbacks(completed).forEach(this::completeLinks);
      completed.stream().filter(hashCodes::mend).toList().forEach(this::completeLinks);
    }
    additions.forEach(Runnable::run);
    fitter.usedUp.forEach(obstacles::noteUsedUp);
  }

  private boolean mayNameRows(Draft draft) {
    return !draft.type.has(Trait.GENERATED_ID) || !draft.type.associations().isEmpty();
  }

  private void complete(Draft draft) {
    draft.type.checkWritable();
    Needs needs = needsOf(draft.type);
    draft.wanted = draft.asked;
    draft.want(needs.extras);
    for (Tie tie : needs.ties) {
      reuseEarly(draft, tie.link());
    }
    tied.even(draft, /* makesUp= */ false);
    placeholders.clear(draft, needs.attributes, needs.plainKeys);
    basics.fill(draft, needs.lookups, needs.fillable);
    completeLinks(draft);
  }

  /**
   * A reused target decides the values that a key ties to it, so it comes before any is made up.
   */
  private void reuseEarly(Draft draft, Association link) {
    boolean isOpen = !ignored.covers(draft.type, link) && lacks(draft, link);
    Object target = isOpen ? targets.reuse(draft, link.target(), link, List.of()) : null;
    if (target != null) {
      drafts.noteOtherSide(draft, link, target);
      link.slot().set(draft.entity, target, store.journal());
    }
  }

  private void completeLinks(Draft draft) {
    for (Association association : draft.type.associations()) {
      if (!ignored.covers(draft.type, association)) {
        complete(draft, association);
      }
    }
    tied.even(draft, /* makesUp= */ true);
    for (Association link : draft.type.associations()) {
      boolean isStored = link.storage() == Storage.COLUMN && link.table() != null;
      for (Object target : isStored ? link.slot().loadedTargets(draft.entity) : List.of()) {
        if (!ignored.covers(draft.type, link)
            && !tied.fillReferenced(link, target)
            && isNeeded(draft, link)) {
          obstacles.addWithoutRecipe(
              draft,
              link.name(),
              "it refers to a column that is null in the %s that it was given. Give one that has a value there"
                  .formatted(model.typeOf(target)));
        }
      }
    }
    for (Association referrer : draft.type.referrers()) {
      if (referrer.storage() == Storage.TARGET_COLUMN
          && schema.isNeededToInsert(referrer)
          && !drafts.isImplied(draft, referrer)
          && !draft.plainLinks.contains(referrer)
          && !ignored.covers(model.type(referrer.owner()), referrer)) {
        draft.notePlainLink(referrer);
        targets.makeHolder(draft, referrer);
      }
    }
    for (Association key : needsOf(draft.type).plainKeys) {
      boolean isNeeded =
          plainKeys.isMissing(draft.entity, key) || draft.wanted.contains(key.name());
      boolean isOpen =
          isNeeded && !draft.plainLinks.contains(key) && !ignored.covers(draft.type, key);
      Object target = isOpen ? targets.target(draft, key) : null;
      if (target != null) {
        roots.add(target);
        plainKeys.link(draft.entity, key, target);
      }
    }
  }

  private Needs needsOf(EntityType type) {
    Needs known = needs.get(type);
    if (known == null) {
      known =
          new Needs(
              extras.namesOf(type),
              schema.attributes(type),
              fillable(type),
              schema.lookups(type),
              schema.ties(type),
              schema.plainKeys(type));
      needs.put(type, known);
    }
    return known;
  }

  /** Leaves out the attributes whose values must come from a target, and so cannot be made up. */
  private List<Attribute> fillable(EntityType type) {
    Set<String> names = plainKeys.reserved(type);
    for (Association association : type.associations()) {
      if (givesId(association) && !ignored.covers(type, association)) {
        type.attributes().stream().filter(Attribute::isId).forEach(id -> names.add(id.name()));
      }
    }
    return schema.attributes(type).stream().filter(each -> !names.contains(each.name())).toList();
  }

  /**
   * Whether a link on the id needs a target. It does where the database checks that key, and where
   * a made-up id would name whichever row the target's generator gives the same number.
   */
  private boolean givesId(Association association) {
    return association.is(Flag.SHARES_ID)
        && association.storage() == Storage.COLUMN
        && association.keyAttributes() != null
        && (schema.constraint(association) != null
            || drawsItsOwnId(model.type(association.target())));
  }

  private static boolean drawsItsOwnId(EntityType type) {
    return type.has(Trait.GENERATED_ID)
        && type.associations().stream().noneMatch(each -> each.is(Flag.PART_OF_ID));
  }

  private boolean isNeeded(Draft draft, Association association) {
    return schema.isNeededToInsert(association)
        || Kotlin.isRequired(association.annotations())
        || draft.wanted.contains(association.name())
        || (givesId(association) && store.context().keyOf(draft.entity) == null);
  }

  /** Whether persist will set the link from the holder that the member is to have. */
  private boolean followsHolder(Draft member, Association own) {
    return member.type.referrers().stream()
        .filter(
            holder ->
                member.type.linksWithin(holder).contains(own) && schema.isNeededToInsert(holder))
        .anyMatch(holder -> targets.holdersLink(holder, own) != null);
  }

  private void complete(Draft draft, Association association) {
    Slot slot = association.slot();
    Object entity = draft.entity;
    if (association.storage() == Storage.ENTRY) {
      if (draft.inEntries.containsKey(association)) {
        slot.set(entity, draft.inEntries.get(association), store.journal());
      } else if (slot.isNull(entity) && schema.isNeededToInsert(association)) {
        slot.set(entity, targets.target(draft, association), store.journal());
      }
    } else if (association.is(Flag.MANY)) {
      completeMembers(draft, association);
    } else if (lacks(draft, association)) {
      slot.set(entity, targets.target(draft, association), store.journal());
    }
  }

  /** Whether a to-one link must be given a target. */
  private boolean lacks(Draft draft, Association link) {
    return isNeeded(draft, link)
        && link.sameAs() == null
        && !drafts.hasTarget(draft, link)
        && !followsHolder(draft, link)
        && (link.slot().isNull(draft.entity)
            || schema.refusesNull(link)
            || link.is(Flag.PART_OF_ID))
        && !new Rivals(draft, ignored).leaveOut(link);
  }

  private void completeMembers(Draft draft, Association association) {
    Slot slot = association.slot();
    Annotations constraints = association.annotations();
    if (slot.isNull(draft.entity) && !Kotlin.isRequired(constraints) && constraints.minSize() > 0) {
      return;
    }
    boolean getsOne =
        association.storage() != Storage.TARGET_COLUMN && drafts.isImplied(draft, association);
    List<Object> members = new ArrayList<>(slot.targets(draft.entity));
    int present = members.size();
    for (int i = Math.max(present, getsOne ? 1 : 0); i < constraints.minSize(); i++) {
      Object member =
          association.is(Flag.SHARED_TARGETS)
              ? targets.reuse(draft, association.target(), association, members)
              : null;
      if (!slot.canAdd() || (member == null && draft.onTheWay(association.target()) != null)) {
        obstacles.add(
            draft, association.name(), "it must have members, and those cannot be made up");
        return;
      }
      members.add(member != null ? member : targets.make(draft, association));
      drafts.noteOtherSide(draft, association, members.get(members.size() - 1));
    }
    if ((members.size() > present || slot.isNull(draft.entity))
        && !slot.add(draft.entity, members.subList(present, members.size()), store.journal())
            .isEmpty()) {
      obstacles.add(
          draft, association.name(), "it must have members, and cannot tell new ones apart");
    }
  }
}
