package org.testgraph.internal.create;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.testgraph.internal.create.Choices.Free;
import org.testgraph.internal.create.Choices.Freedom;
import org.testgraph.internal.create.Solver.Demand;
import org.testgraph.internal.create.value.Domain;
import org.testgraph.internal.create.value.Validation;
import org.testgraph.internal.create.value.Validation.Violation;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.store.RowRule;
import org.testgraph.internal.store.Store;

/**
 * Fits the values that nobody has chosen to the rules of the tables, and to the validators that
 * look at several attributes. A row that it cannot fit is left for those rules to refuse.
 */
final class RuleFitter {
  /** A validator that throws is worse than any number of violations. */
  private static final int CRASH = 1000;

  private static final int ROWS_AT_ONCE = 50;

  private final Store store;
  private final Ignored ignored;
  private final Extras extras;
  private final ValuePicker picker;

  private final RowCells cells;
  private final Validation validation;
  private final Map<EntityType, List<RowRule>> rules = new HashMap<>();
  private final Map<RowRule, List<Object>> literals = new HashMap<>();
  private final Map<List<Object>, List<Domain>> guesses = new HashMap<>();

  /**
   * The types for which a search has failed. The other rows of a call are made in the same way, and
   * would fail as slowly.
   */
  private final Set<EntityType> hopeless = new HashSet<>();

  /** The ancestors whose rules no free unique value meets. */
  final List<Draft> usedUp = new ArrayList<>();

  RuleFitter(Store store, Ignored ignored, Extras extras, ValuePicker picker, Drafts drafts) {
    this.store = store;
    this.ignored = ignored;
    this.extras = extras;
    this.picker = picker;

    this.cells = new RowCells(store, drafts);
    this.validation = Validation.of(store);
  }

  /**
   * Callbacks get the first chance to set what is null. Returns the drafts that now want a further
   * link.
   */
  List<Draft> beforeCallbacks(List<Draft> drafts) {
    return fit(drafts, false);
  }

  /** Returns the drafts that want a further link, for which it is too late in this attempt. */
  List<Draft> afterCallbacks(List<Draft> drafts) {
    hopeless.clear();
    return fit(
        drafts.stream().filter(each -> each.type.has(Trait.PERSIST_CALLBACKS)).toList(), true);
  }

  private List<Draft> fit(List<Draft> drafts, boolean isAfterCallbacks) {
    List<Draft> wanting = new ArrayList<>();
    for (List<Draft> all : Groups.by(drafts, draft -> draft.type).values()) {
      EntityType type = all.get(0).type;
      boolean isValidated =
          type.has(Trait.VALIDATED_INSERTS)
              && store.model().shared(Spanning.class, Spanning::new).has(type);
      if (!isValidated && rulesOf(type).isEmpty()) {
        continue;
      }
      for (List<Draft> some : Groups.chunks(all, ROWS_AT_ONCE)) {
        some.forEach(this::spellAsLiterals);
        boolean passes = rulesOf(type).stream().allMatch(rule -> accepts(rule, some));
        for (Draft draft : some) {
          Set<String> wanted = draft.wanted;
          if (!hopeless.contains(type) && (!passes || (isValidated && violations(draft) > 0))) {
            new Fit(draft, isAfterCallbacks).solve(isValidated);
          }
          if (!wanted.equals(draft.wanted)) {
            wanting.add(draft);
          }
        }
      }
    }
    return wanting;
  }

  private boolean accepts(RowRule rule, List<Draft> drafts) {
    return rule.accepts(drafts.stream().map(draft -> cells.of(draft, rule)).toList());
  }

  /**
   * MySQL would let the made-up code {@code a} pass for the {@code 'A'} of a list, where the
   * application does not.
   */
  private void spellAsLiterals(Draft draft) {
    for (RowRule rule : rulesOf(draft.type)) {
      Attribute attribute =
          rule.columns().size() == 1
              ? cells.sourceOf(draft.type, rule.columns().get(0)).attribute()
              : null;
      if (attribute != null
          && !draft.tied.containsKey(attribute.name())
          && draft.get(attribute) instanceof String text
          && text.equals(draft.madeUp.get(attribute.name()))
          && !rule.literals().contains(text)) {
        for (Object each : rule.literals()) {
          if (each instanceof String literal && literal.equalsIgnoreCase(text)) {
            draft.set(attribute, literal, store.journal());
            draft.madeUp.put(attribute.name(), literal);
            break;
          }
        }
      }
    }
  }

  private List<RowRule> rulesOf(EntityType type) {
    return rules.computeIfAbsent(
        type,
        each ->
            store.columns().rules(type).stream()
                .filter(rule -> cells.canJudge(type, rule))
                .toList());
  }

  /** Which types of a unit have a constraint that is not on a single basic attribute. */
  private static final class Spanning {
    private final Map<EntityType, Boolean> known = new ConcurrentHashMap<>();

    boolean has(EntityType type) {
      Stream<Class<?>> embeddables =
          type.attributes().stream()
              .filter(part -> part.role() == Role.EMBEDDED)
              .map(Attribute::javaType);
      return known.computeIfAbsent(
          type, each -> Annotations.mayBindLinks(type.javaType(), embeddables, type.attributes()));
    }
  }

  /** Counts the violations that the value of one attribute or link does not explain. */
  private int violations(Draft draft) {
    try {
      return (int)
          validation.violations(draft.entity).stream()
              .map(Violation::property)
              .filter(name -> draft.type.association(name) == null)
              .filter(name -> draft.attribute(name).allMatch(each -> each.role() == Role.EMBEDDED))
              .count();
    } catch (RuntimeException crash) {
      return CRASH;
    }
  }

  /** The search for one draft. */
  private final class Fit {
    private final Draft draft;
    private final boolean isAfterCallbacks;
    private final boolean awaitsCallbacks;
    private final Choices choices;

    Fit(Draft draft, boolean isAfterCallbacks) {
      this.draft = draft;
      this.isAfterCallbacks = isAfterCallbacks;
      this.awaitsCallbacks =
          !isAfterCallbacks && draft.type.has(Trait.PERSIST_CALLBACKS) && !extras.isRetry();
      this.choices = new Choices(draft, picker, guesses);
    }

    void solve(boolean isValidated) {
      List<Demand> demands =
          new ArrayList<>(rulesOf(draft.type).stream().map(this::demand).toList());
      // A validator that throws gets a further attempt with optional attributes.
      if (isValidated && violations(draft) < CRASH) {
        List<Attribute> attributes = store.schema().attributes(draft.type);
        List<Solver.Choice> free = ranked(attributes.stream().map(this::choiceOf), any -> true);
        demands.add(new Demand(() -> violations(draft), free, valuesOfTargets(), attributes));
      }
      if (!new Solver(demands, store.journal()).solve()) {
        List<Demand> failing = demands.stream().filter(each -> each.faults() > 0).toList();
        if (failing.stream().anyMatch(each -> !each.choices().isEmpty())) {
          hopeless.add(draft.type);
        }
        if (draft.madeFor != null
            && !awaitsCallbacks
            && failing.stream()
                .map(Demand::attributes)
                .anyMatch(
                    on -> on.size() == 1 && on.get(0).limits().unique() == Uniqueness.ALONE)) {
          usedUp.add(draft);
        }
      }
      picker.unique.claimAll(draft.entity);
    }

    /** A validator may compare the object with the targets of its links. */
    private List<Object> valuesOfTargets() {
      return draft.type.associations().stream()
          .filter(link -> !link.is(Flag.MANY))
          .flatMap(link -> link.slot().loadedTargets(draft.entity).stream())
          .flatMap(
              target ->
                  store.model().typeOf(target).attributes().stream()
                      .filter(each -> each.role() == Role.BASIC)
                      .flatMap(each -> Stream.ofNullable(each.accessor().get(target))))
          .toList();
    }

    private Demand demand(RowRule rule) {
      List<RowCells.Source> sources =
          rule.columns().stream().map(column -> cells.sourceOf(draft.type, column)).toList();
      List<Attribute> attributes =
          sources.stream()
              .flatMap(
                  each ->
                      Stream.ofNullable(each.attribute())
                          .filter(
                              attribute ->
                                  each.link() == null || draft.tied.containsKey(attribute.name())))
              .toList();

      // The caller may have set a default again, to make a row that is hidden.
      Predicate<Freedom> mayChange =
          freedom ->
              switch (rule.source()) {
                case CONSTRAINT -> true;
                case CONSTRAINT_AFTER_TRIGGER ->
                    freedom == Freedom.MADE_UP || freedom == Freedom.DEFAULT;
                case RESTRICTION ->
                    freedom == Freedom.MADE_UP || draft.maker == Draft.Maker.CONSTRUCTOR;
              };
      return new Demand(
          () -> accepts(rule, List.of(draft)) ? 0 : 1,
          ranked(sources.stream().map(this::choiceOf), mayChange),
          literals.computeIfAbsent(rule, each -> literalsAround(rule)),
          attributes);
    }

    /** A value must meet the other rules on its column too. */
    private List<Object> literalsAround(RowRule rule) {
      return Stream.concat(
              Stream.of(rule),
              rulesOf(draft.type).stream()
                  .filter(other -> !Collections.disjoint(other.columns(), rule.columns())))
          .flatMap(each -> each.literals().stream())
          .distinct()
          .toList();
    }

    private Optional<Free> choiceOf(RowCells.Source source) {
      Association link = source.link();
      Attribute attribute = source.attribute();
      if (attribute != null && (link == null || attribute.valueIn(draft.entity) != null)) {
        return choiceOf(attribute);
      }
      return link != null
              && link.storage() == Storage.COLUMN
              && !cells.isLinked(draft, link)
              && !draft.isGiven(link.name())
              && !ignored.covers(draft.type, link)
          ? choices.of(link)
          : Optional.empty();
    }

    /**
     * A made-up value in a foreign key would name no row, unless the target has the same made-up
     * value.
     */
    private Optional<Free> choiceOf(Attribute attribute) {
      boolean isFixed =
          (isAfterCallbacks && attribute.isId())
              || (!draft.tied.containsKey(attribute.name())
                  && Basics.isInKey(store.schema(), draft.type, attribute));
      return isFixed
          ? Optional.empty()
          : choices.of(attribute, !isAfterCallbacks && draft.maker == Draft.Maker.CONSTRUCTOR);
    }

    private List<Solver.Choice> ranked(Stream<Optional<Free>> all, Predicate<Freedom> mayChange) {
      return all.flatMap(Optional::stream)
          .distinct()
          .filter(each -> mayChange.test(each.freedom()))
          .filter(each -> !awaitsCallbacks || each.freedom() == Freedom.MADE_UP)
          .sorted(Comparator.comparing(Free::freedom))
          .map(Free::choice)
          .toList();
    }
  }
}
