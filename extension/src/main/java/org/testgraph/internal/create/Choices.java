package org.testgraph.internal.create;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.create.value.Candidates;
import org.testgraph.internal.create.value.Domain;
import org.testgraph.internal.create.value.Nearby;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.support.Journal;

/**
 * The attributes and links of one draft that are free to change, with the values to try for each.
 */
final class Choices {
  /** Why a value is free, in the order in which such values are changed. */
  enum Freedom {
    MADE_UP,
    NULL,
    DEFAULT
  }

  /** Where null comes among the options of an attribute that may have it. */
  private static final int EARLY = 8;

  private final Draft draft;
  private final ValuePicker picker;

  private final Map<List<Object>, List<Domain>> guesses;
  private final Map<String, Optional<Free>> byName = new HashMap<>();

  /** A choice, with the reason why its value is free. */
  record Free(Solver.Choice choice, Freedom freedom) {}

  /** {@code guesses} caches, for the whole call, the ranges that all rows share. */
  Choices(Draft draft, ValuePicker picker, Map<List<Object>, List<Domain>> guesses) {
    this.draft = draft;
    this.picker = picker;

    this.guesses = guesses;
  }

  /** {@code isUntouched} says that just constructors have set values so far. */
  Optional<Free> of(Attribute attribute, boolean isUntouched) {
    return byName.computeIfAbsent(
        attribute.name(),
        name ->
            Optional.ofNullable(freedom(attribute, isUntouched))
                .map(why -> new Free(new Value(attribute), why)));
  }

  private @Nullable Freedom freedom(Attribute attribute, boolean isUntouched) {
    if (!Basics.isFilled(attribute) || draft.isGiven(attribute.name())) {
      return null;
    }
    TiedValue tied = draft.tied.get(attribute.name());
    if (tied != null) {
      return tied.isChosen() ? null : Freedom.MADE_UP;
    }
    Object value = draft.get(attribute);
    if (value == null) {
      return picker.placeholders.isCleared(draft, attribute) ? null : Freedom.NULL;
    }
    if (value.equals(draft.madeUp.get(attribute.name()))) {
      return Freedom.MADE_UP;
    }
    boolean isDefault =
        !picker.hasRecipe(attribute)
            && (isUntouched
                || picker.placeholders.isAsInFresh(draft.entity, draft.type, attribute));
    return isDefault ? Freedom.DEFAULT : null;
  }

  /** For a link that has no target. */
  Optional<Free> of(Association link) {
    return byName.computeIfAbsent(
        link.name() + "()",
        name -> Optional.of(new Free(new Link(draft, link.name()), Freedom.NULL)));
  }

  /** An optional link, which gets its target once the solver is done. */
  private record Link(Draft draft, String name) implements Solver.Choice {

    @Override
    public List<Solver.Option> options(Solver.Demand demand) {
      return List.of(wanting(!draft.wanted.contains(name)));
    }

    @Override
    public Solver.Option current() {
      return wanting(draft.wanted.contains(name));
    }

    private Solver.Option wanting(boolean isWanted) {
      return journal -> {
        Set<String> before = draft.wanted;
        draft.wanted =
            Stream.concat(
                    before.stream().filter(each -> !each.equals(name)),
                    Stream.of(name).filter(each -> isWanted))
                .collect(Collectors.toSet());
        journal.onUndo(() -> draft.wanted = before);
        return true;
      };
    }
  }

  /** A basic attribute. */
  private final class Value implements Solver.Choice {
    private final Attribute attribute;

    Value(Attribute attribute) {
      this.attribute = attribute;
    }

    @Override
    public Solver.Option current() {
      Object value = draft.get(attribute);
      return journal -> set(value, journal);
    }

    @Override
    public List<Solver.Option> options(Solver.Demand demand) {
      List<Solver.Option> options = new ArrayList<>();
      if (draft.get(attribute) == null) {
        options.add(trial -> setIfAny(picker.pick(draft, attribute, draft.serial).value(), trial));
      }
      if (!picker.hasRecipe(attribute)) {
        Set<Object> starts = new HashSet<>();
        for (Domain range : ranges(demand)) {
          if (attribute.limits().unique() == Uniqueness.ALONE || starts.add(range.at(0))) {
            addOptions(range, options);
          }
        }
      }
      if (!attribute.javaType().isPrimitive()
          && !Basics.isRequired(attribute)
          && draft.get(attribute) != null) {
        options.add(Math.min(options.size(), EARLY), journal -> set(null, journal));
      }
      return options;
    }

    private List<Domain> ranges(Solver.Demand demand) {
      List<Object> others =
          demand.attributes().stream()
              .filter(each -> !each.name().equals(attribute.name()))
              .flatMap(each -> Stream.ofNullable(draft.get(each)))
              .toList();
      List<Domain> near =
          Nearby.to(
              attribute, Stream.concat(others.stream(), Nearby.results(others).stream()).toList());
      List<Object> key = List.of(draft.type, attribute.name(), demand.literals());
      List<Domain> guessed = guesses.computeIfAbsent(key, each -> guess(demand.literals()));
      List<Domain> ranges = new ArrayList<>(near);
      ranges.addAll(attribute.javaType() == String.class ? 0 : near.size(), guessed);
      return ranges;
    }

    private List<Domain> guess(List<Object> literals) {
      Domain usual = Domain.usual(attribute);
      boolean isText = attribute.javaType() == String.class;
      List<Domain> ranges = new ArrayList<>(isText ? List.of() : Nearby.to(attribute, literals));
      ranges.addAll(picker.candidates(draft.type, attribute).around(literals));
      ranges.addAll(Nearby.to(attribute, List.of(LocalDateTime.now(ZoneOffset.UTC).withNano(0))));
      if (usual != null && usual.size() != 0) {
        ranges.addAll(List.of(usual.from(draft.serial + 1), usual));
      }
      return ranges;
    }

    /**
     * A unique value comes from the draft's own part of a range if it can, and so differs from
     * those of other tests.
     */
    private void addOptions(Domain range, List<Solver.Option> options) {
      if (attribute.limits().unique() == Uniqueness.ALONE && !range.isChoice()) {
        options.add(
            journal ->
                setIfAny(picker.firstIn(draft, attribute, picker.ownPart(draft, range)), journal));
      }
      options.add(journal -> setIfAny(picker.firstIn(draft, attribute, range), journal));
      if (attribute.limits().unique() == Uniqueness.WITH_OTHERS) {
        Candidates judge = picker.candidates(draft.type, attribute);
        options.add(journal -> judge.acceptAny(range.at(0)) && set(range.at(0), journal));
      }
    }

    private boolean setIfAny(@Nullable Object value, Journal journal) {
      return value != null && set(value, journal);
    }

    private boolean set(@Nullable Object value, Journal journal) {
      try {
        if (!Objects.equals(value, draft.get(attribute))) {
          draft.set(attribute, value, journal);
          Stream.ofNullable(draft.tied.get(attribute.name()))
              .forEach(tied -> tied.set(value, journal));
          Object before = draft.madeUp.put(attribute.name(), value);
          journal.onUndo(() -> draft.madeUp.put(attribute.name(), before));
        }
        return true;
      } catch (RuntimeException guarded) {
        return false;
      }
    }
  }
}
