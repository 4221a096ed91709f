package org.testgraph.internal.create;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.Store;

/** Gives a draft's link its target: an entity that can be reused, or else a new draft. */
final class Targets {
  private final Store store;
  private final Model model;
  private final Schema schema;
  private final Drafts drafts;
  private final UniqueValues unique;
  private final Obstacles obstacles;
  private final List<Object> roots;
  final Instances instances;
  final Reused reused;
  private final Shared shared;
  private final StandingRows standing;

  Targets(
      Store store,
      Creation.Hints hints,
      Drafts drafts,
      ValuePicker picker,
      StandingRows standing,
      Obstacles obstacles,
      List<Object> roots) {
    this.store = store;
    this.model = store.model();
    this.schema = store.schema();
    this.drafts = drafts;
    this.unique = picker.unique;
    this.standing = standing;
    this.obstacles = obstacles;
    this.roots = roots;
    instances = new Instances(store, drafts, picker);
    reused = new Reused(store, drafts, hints.reused());
    shared = new Shared(store, drafts, hints, roots);
  }

  void add(Draft draft) {
    int known = drafts.all().size();
    drafts.add(draft);
    if (draft.maker != Draft.Maker.CONSTRUCTOR) {
      for (Draft each : drafts.all().subList(known, drafts.all().size())) {
        unique.claimAll(each.entity);
      }
    }
  }

  /** Where a new target would need the same again, an object on the way here is the target. */
  @Nullable Object target(Draft draft, Association association) {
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
      // A barred row must get no second link, but a row may still name itself.
      if (earlier != null
          && earlier.type == type
          && (earlier == draft || !reused.barred.contains(earlier.entity))) {
        return earlier.entity;
      }
      target = make(draft, association);
    }
    drafts.noteOtherSide(draft, association, target);
    return target;
  }

  @Nullable Object reuse(Draft owner, Class<?> wanted, Association via, List<Object> present) {
    Object entity = reused.findAmong(reused.entities, wanted, via, present);
    entity =
        entity != null
            ? entity
            : reused.findAmong(shared.candidates(owner, wanted), wanted, via, present);
    entity = entity != null ? entity : reused.findAmong(standing.of(wanted), wanted, via, present);
    return entity == null ? null : adopt(entity, Draft.Maker.CALLER, owner, via.name());
  }

  /** The target's constructor may have given it another partner, which gives way to the owner. */
  Object make(Draft owner, Association via) {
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
  void makeHolder(Draft member, Association association) {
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

  /** The holder's link from which its key, and so a link of the member's, takes its value. */
  @Nullable Association holdersLink(Association holder, Association own) {
    List<Association> links =
        model.type(holder.owner()).associations().stream()
            .filter(link -> link.is(Flag.PART_OF_ID) && link.target() == own.target())
            .toList();
    return links.size() == 1 ? links.get(0) : null;
  }
}
