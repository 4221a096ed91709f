package org.testgraph.internal.create;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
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
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.Store;

/** Completes a graph of new objects with the entities that they require. */
final class CreatePlanner {
  private final Store store;
  private final Model model;
  private final Schema schema;
  private final Ignored ignored;
  private final Extras extras;
  private final Obstacles obstacles;
  final UniqueValues unique;
  final RuleFitter fitter;
  private final TiedColumns tied;
  private final HashCodes hashCodes;
  private final StandingRows standing;
  private final Basics basics;
  private final Instances instances;
  private final GivenValues givenValues;
  private final Reused reused;
  private final Shared shared;
  final PlainKeyTargets plainKeys;
  private final Map<EntityType, List<Attribute>> fillable = new HashMap<>();
  final Drafts drafts;

  /** The instances that were asked for, and then the new objects that they do not lead to. */
  final List<Object> roots = new ArrayList<>();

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
    Embeddables embeddables = new Embeddables(store, picker);
    basics = new Basics(store, extras, picker, obstacles, embeddables);
    instances = new Instances(store, drafts, picker);
    givenValues = new GivenValues(store, drafts, picker, embeddables);
    fitter = new RuleFitter(store, ignored, extras, picker, drafts);
    tied = new TiedColumns(store, drafts, basics, this::target);
    hashCodes = new HashCodes(store, ignored, picker);
    standing = new StandingRows(store, scarcity.usedUp());
    reused = new Reused(store, drafts, hints.reused());
    shared = new Shared(store, drafts, hints, roots);
    plainKeys = new PlainKeyTargets(store, drafts, basics);
  }

  /** Makes the instances that were asked for, and lets {@code values} set each up. */
  <T> List<Draft> begin(Class<T> javaType, int count, @Nullable ObjIntConsumer<? super T> values) {
    model.type(javaType);
    model.checkLimit(count);
    List<Draft> firsts = new ArrayList<>();
    Set<Object> made = Identity.set();
    for (int i = 0; i < count; i++) {
      Instances.Instance instance = instances.make(javaType, null, "");
      T root = javaType.cast(instance.entity());
      if (!made.add(root)) {
        throw new GraphException(
            "Cannot create %d of %s: its recipe gave one object twice. Let it return a new one for each number."
                .formatted(count, javaType.getSimpleName()));
      }
      Draft.Maker maker = values == null ? instance.maker() : Draft.Maker.CALLER;
      Draft first = Draft.root(root, model.typeOf(root), maker);
      givenValues.preset(first);
      if (values != null) {
        int index = i;
        new NullCollections(store, ignored).around(first, () -> values.accept(root, index));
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
    firsts.forEach(this::add);
    for (int next = 0; next < drafts.all().size(); ) {
      int first = next;
      for (; next < drafts.all().size(); next++) {
        complete(drafts.all().get(next));
      }
      List<Draft> completed = List.copyOf(drafts.all().subList(first, next));
      fitter.beforeCallbacks(completed).forEach(this::completeLinks);
      completed.stream().filter(hashCodes::mend).toList().forEach(this::completeLinks);
    }
    fitter.usedUp.forEach(obstacles::noteUsedUp);
  }

  private boolean mayNameRows(Draft draft) {
    return !draft.type.has(Trait.GENERATED_ID) || !draft.type.associations().isEmpty();
  }

  private void add(Draft draft) {
    int known = drafts.all().size();
    drafts.add(draft);
    if (draft.maker != Draft.Maker.CONSTRUCTOR) {
      for (Draft each : drafts.all().subList(known, drafts.all().size())) {
        unique.claimAll(each.entity);
      }
    }
  }

  private void complete(Draft draft) {
    draft.type.checkWritable();
    draft.wanted = new HashSet<>();
    extras.addNamesOf(draft.type, draft.wanted);
    schema.ties(draft.type).forEach(tie -> reuseEarly(draft, tie.link()));
    tied.even(draft, /* makesUp= */ false);
    basics.fill(draft, fillable.computeIfAbsent(draft.type, this::fillable));
    completeLinks(draft);
  }

  /**
   * A reused target decides the values that a key ties to it, so it comes before any is made up.
   */
  private void reuseEarly(Draft draft, Association link) {
    boolean isOpen = !ignored.covers(draft.type, link) && lacks(draft, link);
    Object target = isOpen ? reuse(draft, link.target(), link, List.of()) : null;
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
          && draft.plainLinks.add(referrer)
          && !ignored.covers(model.type(referrer.owner()), referrer)) {
        makeHolder(draft, referrer);
      }
    }
    for (Association key : schema.plainKeys(draft.type)) {
      boolean isNeeded =
          plainKeys.isMissing(draft.entity, key) || draft.wanted.contains(key.name());
      boolean isOpen =
          isNeeded && !draft.plainLinks.contains(key) && !ignored.covers(draft.type, key);
      Object target = isOpen ? target(draft, key) : null;
      if (target != null) {
        roots.add(target);
        plainKeys.link(draft.entity, key, target);
      }
    }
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
        .anyMatch(holder -> holdersLink(holder, own) != null);
  }

  /** The holder's link from which its key, and so a link of the member's, takes its value. */
  private @Nullable Association holdersLink(Association holder, Association own) {
    List<Association> links =
        model.type(holder.owner()).associations().stream()
            .filter(link -> link.is(Flag.PART_OF_ID) && link.target() == own.target())
            .toList();
    return links.size() == 1 ? links.get(0) : null;
  }

  private void complete(Draft draft, Association association) {
    Slot slot = association.slot();
    Object entity = draft.entity;
    if (association.storage() == Storage.ENTRY) {
      if (slot.isNull(entity) && schema.isNeededToInsert(association)) {
        slot.set(entity, target(draft, association), store.journal());
      }
    } else if (association.is(Flag.MANY)) {
      completeMembers(draft, association);
    } else if (lacks(draft, association)) {
      slot.set(entity, target(draft, association), store.journal());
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
              ? reuse(draft, association.target(), association, members)
              : null;
      if (!slot.canAdd() || (member == null && draft.onTheWay(association.target()) != null)) {
        obstacles.add(
            draft, association.name(), "it must have members, and those cannot be made up");
        return;
      }
      members.add(member != null ? member : make(draft, association));
      drafts.noteOtherSide(draft, association, members.get(members.size() - 1));
    }
    if ((members.size() > present || slot.isNull(draft.entity))
        && !slot.add(draft.entity, members.subList(present, members.size()), store.journal())
            .isEmpty()) {
      obstacles.add(
          draft, association.name(), "it must have members, and cannot tell new ones apart");
    }
  }

  /** Where a new target would need the same again, an object on the way here is the target. */
  private @Nullable Object target(Draft draft, Association association) {
    Draft holder = draft.from;
    Association listing = holder == null ? null : holder.type.association(draft.via);
    if (holder != null
        && listing != null
        && draft.type.linksWithin(listing).contains(association)
        && listing.columnNames().equals(association.columnNames())
        && association.target().isInstance(holder.entity)) {
      return holder.entity; // the link maps the very column by which that holder lists the draft
    }
    Object target =
        association.storage() == Storage.INVERSE
            ? null
            : reuse(draft, association.target(), association, List.of());
    if (target == null) {
      EntityType type = instances.concreteType(association.target(), draft);
      Draft earlier = draft.onTheWay(type.javaType());
      if (draft.type == type && association.isForeignKey() && schema.isStuckOnItself(association)) {
        obstacles.add(
            draft,
            association.name(),
            "it could only name the row itself, and this database would never delete that row");
        return null;
      }
      if (earlier != null && earlier.type == type) {
        return earlier.entity;
      }
      target = make(draft, association);
    }
    drafts.noteOtherSide(draft, association, target);
    return target;
  }

  private @Nullable Object reuse(
      Draft owner, Class<?> wanted, Association via, List<Object> present) {
    Object entity = reused.findAmong(reused.entities, wanted, via, present);
    entity =
        entity != null
            ? entity
            : reused.findAmong(shared.candidates(owner, wanted), wanted, via, present);
    entity = entity != null ? entity : reused.findAmong(standing.of(wanted), wanted, via, present);
    return entity == null ? null : adopt(entity, Draft.Maker.CALLER, owner, via.name());
  }

  /** The target's constructor may have given it another partner, which gives way to the owner. */
  private Object make(Draft owner, Association via) {
    Instances.Instance instance = instances.make(via.target(), owner, via.name());
    Object target = instance.entity();
    EntityType type = model.typeOf(target);
    Association owning = via.owningSide(type);
    for (Association back : owning != null ? List.of(owning) : type.inversesOf(via, owner.type)) {
      if (!back.is(Flag.MANY)
          && !back.slot().loadedTargets(target).isEmpty()
          && drafts.of(target) == null
          && (instance.maker() == Draft.Maker.CONSTRUCTOR || drafts.existing(target) == null)) {
        back.slot().set(target, owner.entity, store.journal());
      }
    }
    return adopt(target, instance.maker(), owner, via.name());
  }

  /**
   * Returns the managed instance of an entity that has a row, and completes an entity with none.
   */
  private Object adopt(Object entity, Draft.Maker maker, Draft owner, String via) {
    Object existing =
        maker == Draft.Maker.CONSTRUCTOR || drafts.of(entity) != null
            ? null
            : drafts.existing(entity);
    if (existing != null) {
      return existing;
    }
    Draft draft = new Draft(entity, model.typeOf(entity), maker, owner, via, owner);
    add(draft);
    standing.note(draft);
    shared.note(entity);
    return entity;
  }

  /** The member has no link to its holder, so persist is given the holder as a root too. */
  private void makeHolder(Draft member, Association association) {
    List<Association> alike = new ArrayList<>(member.type.linksWithin(association));
    alike.removeIf(own -> !own.columnNames().equals(association.columnNames()));
    Object named =
        alike.stream()
            .flatMap(own -> own.slot().targets(member.entity).stream())
            .filter(association.owner()::isInstance)
            .findAny()
            .orElse(null);
    alike.removeIf(own -> own.is(Flag.READ_ONLY));
    if (named == null && alike.stream().anyMatch(own -> drafts.hasTarget(member, own))) {
      // The member's own link fills the join column, so a new holder would give it a second value.
      return;
    }
    String via = "(" + association + ")";
    Object holder =
        named != null
            ? adopt(named, Draft.Maker.CALLER, member, via)
            : reuse(member, association.owner(), association, List.of());
    if (!association.slot().canAdd()
        || (holder == null
            && member.onTheWay(instances.concreteType(association.owner(), member).javaType())
                != null)) {
      obstacles.addWithoutRecipe(
          member,
          "",
          "the join column of %s is required, and no holder can be made up. Create the %s, and add this one to it in the values"
              .formatted(association, association.owner().getSimpleName()));
      return;
    }
    if (holder == null) {
      Instances.Instance made = instances.make(association.owner(), member, via);
      holder = adopt(made.entity(), made.maker(), member, via);
    }
    if (named == null
        || association.slot().targets(holder).stream().noneMatch(each -> each == member.entity)) {
      association.slot().add(holder, List.of(member.entity), store.journal());
    }
    for (Association own : member.type.linksWithin(association)) {
      Association link = holdersLink(association, own);
      if (link != null && link.slot().target(holder) == null) {
        link.slot().set(holder, own.slot().target(member.entity), store.journal());
      }
    }
    roots.add(holder);
  }
}
