package org.testgraph.internal.create;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Tie;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.store.Store;

/**
 * Gives a row and the targets of its links one value, or one ancestor, in each column that a key
 * ties together.
 */
final class TiedColumns {
  private final Store store;
  private final Drafts drafts;
  private final Basics basics;
  private final Map<EntityType, List<List<Tie>>> byColumn = new HashMap<>();
  private final BiFunction<Draft, Association, @Nullable Object> targets;

  /** Where an object keeps one column: in a link of just that column, or else in an attribute. */
  record Place(
      Object entity,
      @Nullable Draft draft,
      @Nullable Association link,
      @Nullable Attribute attribute) {
    @Nullable Object value() {
      return link != null
          ? link.slot().target(entity)
          : attribute == null ? null : attribute.valueIn(entity);
    }

    /** Whether the value must stay. Only a made-up value may change. */
    boolean isChosen() {
      return draft == null || attribute == null || TiedValue.of(draft, attribute).isChosen();
    }
  }

  /** {@code targets} gives a target for a draft's link. */
  TiedColumns(
      Store store,
      Drafts drafts,
      Basics basics,
      BiFunction<Draft, Association, @Nullable Object> targets) {
    this.store = store;
    this.drafts = drafts;
    this.basics = basics;
    this.targets = targets;
  }

  /**
   * Copies each value that one of the rows has to those that have none. With {@code makesUp}, a
   * column that none has a value for gets one.
   */
  void even(Draft draft, boolean makesUp) {
    for (List<Tie> ties :
        byColumn.computeIfAbsent(
            draft.type,
            type -> List.copyOf(Groups.by(store.schema().ties(type), Tie::own).values()))) {
      List<Place> places = new ArrayList<>();
      for (Tie tie : ties) {
        Object target = tie.link().slot().target(draft.entity);
        if (target != null) {
          Object managed = drafts.of(target) != null ? null : drafts.existing(target);
          placeOf(managed != null ? managed : target, tie.theirs()).ifPresent(places::add);
        }
      }
      Optional<Place> own = placeOf(draft.entity, ties.get(0).own());
      // A column that stays null needs no match, and persist fills any that repeats a target's key.
      own.filter(each -> each.value() != null || (!makesUp && mustBeSet(each)))
          .ifPresent(each -> places.add(0, each));
      if (places.size() > 1) {
        even(places, makesUp);
      }
    }
  }

  private boolean mustBeSet(Place own) {
    return own.link != null
        ? store.schema().isNeededToInsert(own.link)
        : Basics.isRequired(requireNonNull(own.attribute));
  }

  private void even(List<Place> places, boolean makesUp) {
    Place first = places.get(0);
    if (makesUp && first.draft != null && places.stream().allMatch(each -> each.value() == null)) {
      if (first.link != null) {
        first
            .link
            .slot()
            .set(first.entity, targets.apply(first.draft, first.link), store.journal());
      } else {
        basics.require(first.draft, requireNonNull(first.attribute));
      }
    }
    for (Place from :
        places.stream().sorted(Comparator.comparing(each -> !each.isChosen())).toList()) {
      Object value = from.value();
      if (value != null) {
        places.stream().filter(to -> to.draft != null).forEach(to -> give(to, from, value));
      }
    }
  }

  private void give(Place to, Place from, Object value) {
    if (to.link != null) {
      if (to.value() == null && from.link != null && to.link.target().isInstance(value)) {
        to.link.slot().set(to.entity, value, store.journal());
      }
    } else if (to.attribute != null
        && to.attribute.boxedType().isInstance(value)
        && !to.isChosen()) {
      TiedValue own = TiedValue.of(requireNonNull(to.draft), to.attribute);
      if (from.isChosen()) {
        own.choose(value, store.journal());
      } else {
        own.set(value, store.journal());
        TiedValue.of(requireNonNull(from.draft), requireNonNull(from.attribute)).absorb(own);
      }
    }
  }

  private Optional<Place> placeOf(Object entity, Column column) {
    EntityType type = store.model().typeOf(entity);
    Draft draft = drafts.of(entity);
    for (Association link : type.associations()) {
      if (link.table() != null && link.sameAs() == null && PlainKeyTargets.isOnlyIn(link, column)) {
        return Optional.of(new Place(entity, draft, link, null));
      }
    }
    List<Attribute> filled =
        store.schema().attributes(type).stream().filter(Basics::isFilled).toList();
    return PlainKeyTargets.attributeOf(filled, column)
        .map(attribute -> new Place(entity, draft, null, attribute));
  }

  /**
   * Fills the columns other than the id by which a link names its new target. Tells whether the
   * target has them all.
   */
  boolean fillReferenced(Association link, Object target) {
    ForeignKey key = link.tableFromReferrer().target();
    Draft draft = drafts.of(target);
    for (Column column : key.holdsId() ? List.<Column>of() : key.referenced().columns()) {
      Attribute attribute = placeOf(target, column).map(Place::attribute).orElse(null);
      if (attribute != null && attribute.accessor().get(target) == null) {
        if (draft == null) {
          return false;
        }
        basics.require(draft, attribute);
      }
    }
    return true;
  }
}
