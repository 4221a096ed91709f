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
  private final Recipes recipes;
  private final ValuePicker picker;
  private final UniqueValues unique;
  private final KotlinEntities constructors;
  private final IdentityHashMap<Attribute, Optional<Domain>> records = new IdentityHashMap<>();

  Embeddables(
      Store store,
      Recipes recipes,
      ValuePicker picker,
      UniqueValues unique,
      KotlinEntities constructors) {
    this.constructors = constructors;
    this.store = store;
    this.recipes = recipes;
    this.picker = picker;
    this.unique = unique;
  }

  /**
   * The attribute's value, or one of its elements; null if its constructor takes nothing that was
   * tried.
   */
  @Nullable Object make(Draft draft, Attribute attribute, long serial) {
    Recipe recipe = recipes.find(attribute.javaType());
    if (recipe != null) {
      return recipe.next(0);
    }
    try {
      return attribute.accessor().newEmbeddable();
    } catch (RuntimeException guarded) {
      if (!attribute.javaType().isRecord()) {
        throw guarded;
      }
      return filled(draft, attribute, serial);
    }
  }

  /**
   * Gives a draft its own copy of each embeddable that its constructor shares with other objects,
   * such as a constant.
   */
  void unshare(Draft draft, Placeholders placeholders, Journal journal) {
    for (Attribute each : draft.type.attributes()) {
      if (each.role() == Role.EMBEDDED && placeholders.isSharedWithFresh(draft, each)) {
        replaceByCopy(draft, each, journal);
      }
    }
  }

  /**
   * Lets the call change an embeddable's parts, and nobody else's. A record is copied by each
   * change anyway.
   */
  void replaceByCopy(Draft draft, Attribute embedded, Journal journal) {
    Object original = embedded.accessor().get(draft.entity);
    if (original != null
        && original.getClass() == embedded.javaType()
        && !embedded.javaType().isRecord()) {
      embedded
          .accessor()
          .set(
              draft.entity,
              OwnTypes.copyFields(original, embedded.accessor().newEmbeddable()),
              journal);
    }
  }

  /**
   * Sets one attribute. If the record around it refuses that, its other components are made anew,
   * except those from {@code withValue}.
   */
  void setPart(Draft draft, Attribute part, @Nullable Object value, Journal journal) {
    try {
      part.accessor().set(draft.entity, value, journal);
    } catch (RuntimeException guarded) {
      Attribute record = recordAround(draft, part).orElseThrow(() -> guarded);
      Map<String, Object> fixed = new HashMap<>();
      draft.given.forEach(
          (name, given) -> Stream.ofNullable(given.value()).forEach(each -> fixed.put(name, each)));
      Stream.ofNullable(value).forEach(each -> fixed.put(part.name(), each));
      if (value == null
          || !setFrom(
              picker.ownTypes.records(record, partsOf(draft, record), fixed),
              draft,
              record,
              journal)) {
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
      record
          .accessor()
          .set(draft.entity, picker.ownPart(draft, range).at((1L << jump) - 1), journal);
      if (parts.stream().allMatch(each -> isFree(draft, each))) {
        parts.forEach(each -> draft.madeUp.put(each.name(), each.accessor().get(draft.entity)));
        return true;
      }
    }
    return range != null;
  }

  private boolean isFree(Draft draft, Attribute part) {
    Object value = part.accessor().get(draft.entity);
    return value == null
        || part.limits().unique() == Uniqueness.NONE
        || Optional.ofNullable(Domain.usual(part)).filter(Domain::isChoice).isPresent()
        || unique.claim(draft.entity, draft.type, part, value);
  }

  /** Sets an embeddable that is null. Tells whether that was possible. */
  boolean set(Draft draft, Attribute embedded, Journal journal) {
    if (embedded.javaType().isRecord() && recipes.find(embedded.javaType()) == null) {
      try {
        embedded.accessor().set(draft.entity, embedded.accessor().newEmbeddable(), journal);
        return true;
      } catch (RuntimeException guarded) {
        return setFilled(draft, embedded, journal);
      }
    }
    Object withDefaults =
        recipes.find(embedded.javaType()) == null ? constructors.embeddable(embedded) : null;
    embedded
        .accessor()
        .set(
            draft.entity,
            withDefaults != null ? withDefaults : make(draft, embedded, draft.serial),
            journal);
    if (withDefaults != null) {
      List<String> standIns =
          KotlinEntities.withoutDefaults(embedded.javaType()).stream()
              .map(name -> embedded.name() + "." + name)
              .toList();
      draft.type.attributes().stream()
          .filter(each -> standIns.contains(each.name()))
          .forEach(
              each ->
                  each.accessor().set(draft.entity, RecordCopier.unset(each.javaType()), journal));
    }
    return true;
  }

  private @Nullable Object filled(Draft draft, Attribute attribute, long serial) {
    Domain range = rangeOf(draft, attribute);
    return range == null ? null : range.at(serial);
  }

  private @Nullable Domain rangeOf(Draft draft, Attribute record) {
    return records
        .computeIfAbsent(
            record,
            each ->
                Optional.ofNullable(
                    picker.ownTypes.records(record, partsOf(draft, record), Map.of())))
        .orElse(null);
  }
}
