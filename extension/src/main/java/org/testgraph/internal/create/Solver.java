package org.testgraph.internal.create;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.support.Journal;

/**
 * Changes as few of a row's choices as it can until the row meets its demands. It knows the demands
 * only by their verdicts, and goes the same way in each run.
 */
final class Solver {
  private static final int DEEPEST = 2;
  private static final int TRIES_IN_TURN = 3000;
  private static final int OPTIONS_IN_PAIRS = 32;
  private static final int TRIES_BY_CHANCE = 600;

  /**
   * A rule of the database's or of the application's, for one row.
   *
   * @param choices the choices that may matter, the least surprising change first
   * @param literals the values that the rule names
   * @param attributes the attributes that the rule may compare
   */
  record Demand(
      IntSupplier verdict,
      List<Choice> choices,
      List<Object> literals,
      List<Attribute> attributes) {
    /** 0 if the row meets the rule as the row is now. */
    int faults() {
      return verdict.getAsInt();
    }
  }

  /** An attribute or a link that nobody has chosen a value for. */
  interface Choice {
    /** The other values to try for the demand, the likeliest first. */
    List<Option> options(Demand demand);

    /** What puts the present value back. */
    Option current();
  }

  /** A change of one choice. */
  interface Option {
    /** False if the change is not possible after all. */
    boolean apply(Journal journal);
  }

  private final List<Demand> demands;
  private final Journal journal;
  private final Set<Choice> changing = new HashSet<>();
  private int tries;

  Solver(List<Demand> demands, Journal journal) {
    this.demands = demands;
    this.journal = journal;
  }

  /** Whether all demands are met in the end. If not, the row keeps the changes that met some. */
  boolean solve() {
    for (int faults = faults(); faults > 0; faults = faults()) {
      int before = faults;
      tries = TRIES_IN_TURN;
      if (IntStream.rangeClosed(0, DEEPEST).noneMatch(depth -> inTurn(before, depth))
          && failing().stream()
              .noneMatch(demand -> inPairs(demand, before) || byChance(demand, before))) {
        return false;
      }
    }
    return true;
  }

  private int faults() {
    return demands.stream().mapToInt(Demand::faults).sum();
  }

  private List<Demand> failing() {
    return demands.stream().filter(each -> each.faults() > 0).toList();
  }

  /**
   * Looks for one change that helps a demand. If that breaks another, {@code depth} more changes
   * may follow.
   */
  private boolean inTurn(int before, int depth) {
    for (Demand demand : failing()) {
      int own = demand.faults();
      for (Choice choice : demand.choices()) {
        if (tries > 0 && changing.add(choice)) {
          BooleanSupplier isBetter =
              () ->
                  demand.faults() < own
                      && (faults() < before || (depth > 0 && inTurn(before, depth - 1)));
          boolean helps = anyHelps(choice.options(demand).stream(), isBetter);
          changing.remove(choice);
          if (helps) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** For a demand that two changes meet only together. */
  private boolean inPairs(Demand demand, int before) {
    List<Choice> choices = demand.choices();
    tries = TRIES_IN_TURN;
    for (int first = 0; first < choices.size(); first++) {
      for (Choice second : choices.subList(first + 1, choices.size())) {
        BooleanSupplier completes =
            () -> anyHelps(likeliest(second, demand), () -> faults() < before);
        if (anyHelps(likeliest(choices.get(first), demand), completes)) {
          return true;
        }
      }
    }
    return false;
  }

  private static Stream<Option> likeliest(Choice choice, Demand demand) {
    return choice.options(demand).stream().limit(OPTIONS_IN_PAIRS);
  }

  private boolean anyHelps(Stream<Option> options, BooleanSupplier helps) {
    return options.anyMatch(
        option -> tries-- > 0 && keepIf(trial -> option.apply(trial) && helps.getAsBoolean()));
  }

  /** For a demand that needs more changes at once. Needless changes are taken back. */
  private boolean byChance(Demand demand, int before) {
    Random random = new Random(0);
    List<Choice> choices = demand.choices();
    List<Option> originals = choices.stream().map(Choice::current).toList();
    int own = demand.faults();
    tries = TRIES_IN_TURN;
    Predicate<Journal> attempt =
        trial -> {
          for (Choice choice : choices) {
            List<Option> options = random.nextInt(3) > 0 ? choice.options(demand) : List.of();
            if (!options.isEmpty()) {
              options.get((int) (options.size() * Math.pow(random.nextDouble(), 3))).apply(trial);
            }
          }
          return demand.faults() < own && (faults() < before || inTurn(before, 1));
        };
    for (int round = 0; round < TRIES_BY_CHANCE && choices.size() > 1; round++) {
      if (keepIf(attempt)) {
        int after = faults();
        for (int i = originals.size() - 1; i >= 0; i--) {
          Option original = originals.get(i);
          keepIf(trial -> original.apply(trial) && faults() <= after);
        }
        return true;
      }
    }
    return false;
  }

  private boolean keepIf(Predicate<Journal> change) {
    Journal trial = new Journal();
    boolean isKept = change.test(trial);
    if (isKept) {
      journal.onUndo(trial::undo);
    } else {
      trial.undo();
    }
    return isKept;
  }
}
