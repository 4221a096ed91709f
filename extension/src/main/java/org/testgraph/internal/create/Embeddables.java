package org.testgraph.internal.create;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.create.Recipes.Recipe;
import org.testgraph.internal.create.value.Domain;
import org.testgraph.internal.create.value.KotlinEntities;
import org.testgraph.internal.create.value.OwnTypes;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Store;

/**
 * Makes the embeddables of drafts: by a recipe, empty, or in a single call where a record guards
 * its constructor.
 */
final class Embeddables {
  private final Store store;

  private final ValuePicker picker;

  private final IdentityHashMap<Attribute, Optional<Domain>> records = new IdentityHashMap<>();

  Embeddables(Store store, ValuePicker picker) {
    this.store = store;
    this.picker = picker;
  }

  /**
   * The attribute's value, or one of its elements; null if its constructor takes nothing that was
   * tried.
   */
  @Nullable Object make(Draft draft, Attribute attribute, long serial) {
    Recipe recipe = picker.recipes.find(attribute.javaType());
    if (recipe != null) {
      return recipe.next(0);
    }
    try {
      return attribute.accessor().newEmbeddable();
    } catch (RuntimeException guarded) {
      if (!attribute.javaType().isRecord()) {
        throw guarded;
      }
      Domain range = rangeOf(draft, attribute);
      return range == null ? null : range.at(serial);
    }
  }

  /**
   * Gives a draft its own copy of each embeddable that its constructor shares with other objects,
   * such as a constant.
   */
  void unshare(Draft draft, Journal journal) {
    for (Attribute each : draft.type.attributes()) {
      if (each.role() == Role.EMBEDDED && picker.placeholders.isSharedWithFresh(draft, each)) {
        replaceByCopy(draft, each, journal);
      }
    }
  }

  /**
   * Copies an embeddable, so that changing its parts changes no other object. A record is copied by
   * each change anyway.
   */
  void replaceByCopy(Draft draft, Attribute embedded, Journal journal) {
    Object original = draft.get(embedded);
    if (original != null
        && original.getClass() == embedded.javaType()
        && !embedded.javaType().isRecord()) {
      draft.set(
          embedded, OwnTypes.copyFields(original, embedded.accessor().newEmbeddable()), journal);
    }
  }

  /**
   * Sets one attribute. If the record around the attribute refuses the value, the record's other
   * components are made anew, except those from {@code withValue}.
   */
  void setPart(Draft draft, Attribute part, @Nullable Object value, Journal journal) {
    try {
      draft.set(part, value, journal);
    } catch (RuntimeException guarded) {
      Attribute record = recordAround(draft, part).orElseThrow(() -> guarded);
      Map<String, Object> fixed = new HashMap<>();
      draft.given.forEach(
          (name, given) -> Stream.ofNullable(given.value()).forEach(each -> fixed.put(name, each)));
      Stream.ofNullable(value).forEach(each -> fixed.put(part.name(), each));
      if (value == null || !setFrom(records(draft, record, fixed), draft, record, journal)) {
        GraphException refusal =
            new GraphException(
                "The constructor of %s refuses the value for %s.%s. Give withValue the whole %s."
                    .formatted(
                        record.javaType().getSimpleName(), draft.type, part.name(), record.name()));
        refusal.initCause(guarded);
        throw refusal;
      }
    }
  }

  Optional<Attribute> recordAround(Draft draft, Attribute part) {
    String outer = part.name().replaceFirst("\\.?[^.]*$", "");
    return store.schema().attributes(draft.type).stream()
        .filter(each -> each.name().equals(outer) && each.javaType().isRecord())
        .findAny();
  }

  private List<Attribute> partsOf(Draft draft, Attribute record) {
    return record.parts().isEmpty()
        ? store.schema().attributes(draft.type).stream()
            .filter(part -> part.name().startsWith(record.name() + "."))
            .toList()
        : record.parts();
  }

  /**
   * Sets a record whose components all have values at once, free ones where they are unique. Tells
   * whether there is such a record.
   */
  boolean setFilled(Draft draft, Attribute record, Journal journal) {
    return setFrom(rangeOf(draft, record), draft, record, journal);
  }

  private boolean setFrom(@Nullable Domain range, Draft draft, Attribute record, Journal journal) {
    List<Attribute> parts =
        partsOf(draft, record).stream().filter(each -> each.column() != null).toList();
    for (int jump = 0; range != null && jump < ValuePicker.JUMPS; jump++) {
      draft.set(record, picker.ownPart(draft, range).at((1L << jump) - 1), journal);
      if (parts.stream().allMatch(each -> isFree(draft, each))) {
        parts.forEach(each -> draft.madeUp.put(each.name(), draft.get(each)));
        return true;
      }
    }
    return range != null;
  }

  private boolean isFree(Draft draft, Attribute part) {
    Object value = draft.get(part);
    return value == null
        || part.limits().unique() == Uniqueness.NONE
        || Optional.ofNullable(Domain.usual(part)).filter(Domain::isChoice).isPresent()
        || picker.unique.claim(draft.entity, draft.type, part, value);
  }

  /** Sets an embeddable that is null. Tells whether that was possible. */
  boolean set(Draft draft, Attribute embedded, Journal journal) {
    boolean hasRecipe = picker.recipes.find(embedded.javaType()) != null;
    if (embedded.javaType().isRecord() && !hasRecipe) {
      try {
        draft.set(embedded, embedded.accessor().newEmbeddable(), journal);
        return true;
      } catch (RuntimeException guarded) {
        return setFilled(draft, embedded, journal);
      }
    }
    Object withDefaults = hasRecipe ? null : picker.constructors.embeddable(embedded);
    draft.set(
        embedded,
        withDefaults != null ? withDefaults : make(draft, embedded, draft.serial),
        journal);
    if (withDefaults != null) {
      List<String> interim =
          KotlinEntities.withoutDefaults(embedded.javaType()).stream()
              .map(name -> embedded.name() + "." + name)
              .toList();
      draft.type.attributes().stream()
          .filter(each -> interim.contains(each.name()))
          .forEach(each -> draft.set(each, RecordCopier.unset(each.javaType()), journal));
    }
    return true;
  }

  private @Nullable Domain rangeOf(Draft draft, Attribute record) {
    return records
        .computeIfAbsent(record, each -> Optional.ofNullable(records(draft, record, Map.of())))
        .orElse(null);
  }

  private @Nullable Domain records(Draft draft, Attribute record, Map<String, Object> fixed) {
    return picker.ownTypes.records(record, partsOf(draft, record), fixed);
  }
}
