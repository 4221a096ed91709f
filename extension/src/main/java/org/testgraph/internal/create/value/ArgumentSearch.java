package org.testgraph.internal.create.value;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds arguments that a constructor or a factory method takes without throwing. */
final class ArgumentSearch {
  /** Stands for null among the values of a parameter. */
  static final Domain NULL = Domain.choice(List.of(new Object()));

  private static final int MOST_GUARDS = 12;
  private static final int MOST_MISSES = 200;

  /** Makes an object, or throws. */
  interface Maker {
    @Nullable Object make(@Nullable Object[] arguments) throws ReflectiveOperationException;
  }

  /** The values to start with for one parameter, and those to go on with. */
  record Parameter(Domain usual, Supplier<List<Domain>> others, boolean isOptional) {
    static Parameter always(Domain values) {
      return new Parameter(values, List::of, /* isOptional= */ false);
    }
  }

  private final Maker maker;
  private final List<Parameter> parameters;

  /** Where the last try has failed. A new place means that it may have passed a guard. */
  private List<StackTraceElement> place = List.of();

  ArgumentSearch(Maker maker, List<Parameter> parameters) {
    this.maker = maker;
    this.parameters = parameters;
  }

  /**
   * The objects, with null for each optional parameter that may have it; null if no arguments were
   * found.
   */
  @Nullable Domain objects() {
    List<Domain> found = search();
    if (found == null) {
      return null;
    }
    for (int i = 0; i < found.size(); i++) {
      List<Domain> fewer = with(found, i, NULL);
      found = parameters.get(i).isOptional && make(fewer, 0) != null ? fewer : found;
    }
    List<Domain> chosen = found;
    return new Domain(
        chosen.stream().mapToLong(Domain::size).max().orElse(1), index -> near(chosen, index));
  }

  private Object near(List<Domain> chosen, long index) {
    for (long each = index; each < index + MOST_MISSES; each++) {
      Object made = make(chosen, each);
      if (made != null) {
        return made;
      }
    }
    return requireNonNull(make(chosen, 0));
  }

  /** Changes one argument at a time, and goes on from each change that fails at a new place. */
  private @Nullable List<Domain> search() {
    List<Domain> usual = parameters.stream().map(Parameter::usual).toList();
    if (make(usual, 0) != null) {
      return usual;
    }
    List<List<Domain>> others = parameters.stream().map(each -> each.others.get()).toList();
    Set<List<StackTraceElement>> places = new HashSet<>(Set.of(place));
    Deque<List<Domain>> starts = new ArrayDeque<>(List.of(usual));
    for (int round = 0; round < MOST_GUARDS && !starts.isEmpty(); round++) {
      List<Domain> start = starts.removeLast();
      for (int i = 0; i < start.size(); i++) {
        for (Domain other : others.get(i)) {
          List<Domain> changed = with(start, i, other);
          if (make(changed, 0) != null) {
            return changed;
          }
          if (places.add(place)) {
            starts.add(changed);
          }
        }
      }
    }
    return null;
  }

  private static List<Domain> with(List<Domain> domains, int index, Domain other) {
    List<Domain> changed = new ArrayList<>(domains);
    changed.set(index, other);
    return changed;
  }

  private @Nullable Object make(List<Domain> domains, long index) {
    try {
      return maker.make(
          domains.stream().map(each -> each.equals(NULL) ? null : each.at(index)).toArray());
    } catch (ReflectiveOperationException | RuntimeException refused) {
      Throwable cause = refused;
      while (cause instanceof ReflectiveOperationException && cause.getCause() != null) {
        cause = cause.getCause();
      }
      place =
          Stream.of(cause.getStackTrace())
              .takeWhile(frame -> !frame.getClassName().contains(".reflect."))
              .toList();
      return null;
    }
  }
}
