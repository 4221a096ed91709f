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
import org.testgraph.internal.create.value.Domain;
import org.testgraph.internal.create.value.Nearby;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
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

  /** What a demand tells about the values that might meet it. */
  interface Hinting extends Solver.Demand {
    List<Object> literals();

    /** The attributes that it may compare. */
    List<Attribute> attributes();
  }

  /** Where null comes among the options of an attribute that may have it. */
  private static final int EARLY = 8;

  private final Draft draft;
  private final ValuePicker picker;
  private final Placeholders placeholders;
  private final Map<List<Object>, List<Domain>> guesses;
  private final Map<String, Optional<Free>> byName = new HashMap<>();

  /** A choice, with how it came to be one. */
  record Free(Solver.Choice choice, Freedom freedom) {}

  /** {@code guesses} keeps for the whole call what is the same for each row. */
  Choices(
      Draft draft,
      ValuePicker picker,
      Placeholders placeholders,
      Map<List<Object>, List<Domain>> guesses) {
    this.draft = draft;
    this.picker = picker;
    this.placeholders = placeholders;
    this.guesses = guesses;
  }

  /** {@code isUntouched} says that just constructors have set values so far. */
  Optional<Free> of(Attribute attribute, boolean isUntouched) {
    return byName.computeIfAbsent(
        attribute.name(),
        name ->
            Optional.ofNullable(freedom(attribute, isUntouched))
                .map(freedom -> new Free(new Value(attribute), freedom)));
  }

  private @Nullable Freedom freedom(Attribute attribute, boolean isUntouched) {
    if ((attribute.role() != Role.BASIC && attribute.role() != Role.ASSIGNED_ID)
        || draft.isGiven(attribute.name())) {
      return null;
    }
    TiedValue tied = draft.tied.get(attribute.name());
    if (tied != null) {
      return tied.isChosen() ? null : Freedom.MADE_UP;
    }
    Object value = attribute.accessor().get(draft.entity);
    if (value == null) {
      return placeholders.isCleared(draft, attribute) ? null : Freedom.NULL;
    }
    if (value.equals(draft.madeUp.get(attribute.name()))) {
      return Freedom.MADE_UP;
    }
    return !picker.hasRecipe(attribute)
            && (isUntouched || placeholders.isAsInFresh(draft.entity, draft.type, attribute))
        ? Freedom.DEFAULT
        : null;
  }

  /** For a link that has no target. */
  Optional<Free> of(Association link) {
    return byName.computeIfAbsent(
        link.name() + "()", name -> Optional.of(new Free(new Link(link.name()), Freedom.NULL)));
  }

  /** An optional link, which gets its target once the solver is done. */
  private final class Link implements Solver.Choice {
    private final String name;

    Link(String name) {
      this.name = name;
    }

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
      Object value = attribute.accessor().get(draft.entity);
      return journal -> set(value, journal);
    }

    @Override
    public List<Solver.Option> options(Solver.Demand demand) {
      Hinting hints = (Hinting) demand;
      List<Solver.Option> options = new ArrayList<>();
      if (attribute.accessor().get(draft.entity) == null) {
        options.add(
            journal -> setIfAny(picker.pick(draft, attribute, draft.serial).value(), journal));
      }
      if (!picker.hasRecipe(attribute)) {
        List<Object> others =
            hints.attributes().stream()
                .filter(each -> !each.name().equals(attribute.name()))
                .flatMap(each -> Stream.ofNullable(each.accessor().get(draft.entity)))
                .toList();
        List<Domain> near =
            Nearby.to(
                attribute,
                Stream.concat(others.stream(), Nearby.results(others).stream()).toList());
        List<Domain> guessed =
            guesses.computeIfAbsent(
                List.of(draft.type, attribute.name(), hints.literals()),
                key -> guess(hints.literals()));
        boolean isText = attribute.javaType() == String.class;
        Set<Object> starts = new HashSet<>();
        Stream.of(isText ? guessed : near, isText ? near : guessed)
            .flatMap(List::stream)
            .filter(
                range -> attribute.limits().unique() == Uniqueness.ALONE || starts.add(range.at(0)))
            .forEach(range -> addOptions(range, options));
      }
      if (!attribute.javaType().isPrimitive()
          && !Basics.isRequired(attribute)
          && attribute.accessor().get(draft.entity) != null) {
        options.add(Math.min(options.size(), EARLY), journal -> set(null, journal));
      }
      return options;
    }

    private List<Domain> guess(List<Object> literals) {
      Domain usual = Domain.usual(attribute);
      return Stream.of(
              attribute.javaType() == String.class
                  ? List.<Domain>of()
                  : Nearby.to(attribute, literals),
              picker.candidates(draft.type, attribute).around(literals),
              Nearby.to(attribute, List.of(LocalDateTime.now(ZoneOffset.UTC).withNano(0))),
              usual == null || usual.size() == 0
                  ? List.<Domain>of()
                  : List.of(usual.from(draft.serial + 1), usual))
          .flatMap(List::stream)
          .toList();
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
        options.add(
            journal ->
                picker.candidates(draft.type, attribute).acceptAny(range.at(0))
                    && set(range.at(0), journal));
      }
    }

    private boolean setIfAny(@Nullable Object value, Journal journal) {
      return value != null && set(value, journal);
    }

    private boolean set(@Nullable Object value, Journal journal) {
      try {
        if (!Objects.equals(value, attribute.accessor().get(draft.entity))) {
          attribute.accessor().set(draft.entity, value, journal);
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
