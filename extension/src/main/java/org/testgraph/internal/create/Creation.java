package org.testgraph.internal.create;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.store.AncestorPaths;
import org.testgraph.internal.store.InsertCrashes;
import org.testgraph.internal.store.Store;

/**
 * One {@code create}, from its arguments to its save. Where the application's callbacks or
 * validators fail on an object that has just what the mapping requires, it tries again with
 * optional attributes too. An attempt that is refused leaves no row.
 */
public final class Creation<T> {
  private static final int MOST_ATTEMPTS = 30;

  /** What the persister has been told about test data. */
  public record Hints(
      Recipes recipes, List<Object> reused, List<Class<?>> shared, Ignored ignored) {}

  /**
   * What earlier attempts have found out about unique values.
   *
   * @param yields whether to leave alone the values that other open transactions hold
   * @param usedUp the types of which no more rows can exist
   */
  record Scarcity(boolean yields, Set<EntityType> usedUp) {}

  private final Hints hints;
  private final Class<? extends T> type;
  private final Function<CreatePlanner, List<Draft>> start;

  /** Whether each attempt makes its own first drafts, as the call has no values of the caller's. */
  private boolean startsAnew;

  private List<Draft> latest = List.of();

  /** All attempts complete the same instances, so that the caller's values run once. */
  private @Nullable List<Draft> firsts;

  private Extras extras = Extras.NONE;
  private Scarcity scarcity = new Scarcity(true, Set.of());

  /**
   * Whether the current attempt may have written rows, in which case no further attempt may follow.
   */
  private boolean isWriting;

  private Creation(
      Hints hints, Class<? extends T> type, Function<CreatePlanner, List<Draft>> start) {
    this.hints = new Hints(hints.recipes.remembering(), hints.reused, hints.shared, hints.ignored);
    this.type = type;
    this.start = start;
  }

  /** {@code values} is null if the caller has none. */
  public static <T> Creation<T> of(
      Hints hints, Class<T> type, int count, @Nullable ObjIntConsumer<? super T> values) {
    return new Creation<>(hints, type, planner -> planner.begin(type, count, values));
  }

  public static Creation<Object> from(Hints hints, Object draft) {
    return new Creation<>(hints, draft.getClass(), planner -> planner.beginWith(draft));
  }

  /**
   * {@code start} runs in each attempt, and may link its drafts to each other and to stored rows.
   */
  static Creation<Object> anew(Hints hints, Function<CreatePlanner, List<Draft>> start) {
    Creation<Object> creation = new Creation<>(hints, Object.class, start);
    creation.startsAnew = true;
    return creation;
  }

  /** The drafts of the latest attempt. */
  List<Draft> drafts() {
    return latest;
  }

  /** The instances that were asked for. */
  public List<T> made() {
    return requireNonNull(firsts).stream()
        .map(draft -> type.cast(draft.entity))
        .collect(Collectors.toList());
  }

  /**
   * Saves the objects or refuses. All attempts share one transaction, in which the caller's values
   * and recipes may have saved something.
   *
   * @param check may refuse a save
   */
  public Save save(Store store, Consumer<Save> check, Consumer<Save> write) {
    List<Extras> untried = new ArrayList<>();
    Set<String> reasons = new HashSet<>();
    GraphException first = null;
    for (int attempt = 1; ; attempt++) {
      isWriting = false;
      try {
        return attempt(store, check, write);
      } catch (Attempt.Outrun outrun) {
        if (attempt == MOST_ATTEMPTS) {
          throw outrun;
        }
        store.journal().undo();
        continue;
      } catch (Attempt.Rejected rejected) {
        first = first == null ? rejected : first;
        // A new failure may mean that this attempt has mended the earlier failure.
        if (reasons.add(rejected.getMessage())) {
          untried.addAll(0, extras.candidates(rejected.suspects));
        }
      } catch (GraphException refusal) {
        if (first == null || isWriting) {
          throw refusal;
        }
      }
      if (untried.isEmpty() || attempt == MOST_ATTEMPTS) {
        throw first instanceof Attempt.Rejected rejected ? rejected.inTheEnd() : first;
      }
      store.journal().undo();
      extras = untried.remove(0);
    }
  }

  private Save attempt(Store store, Consumer<Save> check, Consumer<Save> write) {
    Obstacles obstacles = new Obstacles();
    CreatePlanner planner = new CreatePlanner(store, hints, extras, scarcity, obstacles);
    Attempt attempt = new Attempt(store, planner, extras, obstacles);
    Save save;
    try {
      latest = planner.drafts.all();
      firsts = begin(planner);
      planner.complete(firsts);
      noteScarcity(new Scarcity(scarcity.yields, obstacles.usedUp));
      Save.Request request =
          Save.Request.of(hints.ignored(), planner.roots, planner.plainKeys.links);
      save = attempt.run(() -> new Save(store, request, attempt::noteFailing));
    } catch (GraphException refusal) {
      if (firsts != null
          && planner.unique.hasYielded()
          && !(refusal instanceof Attempt.Rejected || refusal instanceof Attempt.Outrun)) {
        noteScarcity(new Scarcity(false, Set.of()));
      }
      throw refusal;
    }
    check.accept(save);
    isWriting = true;
    try {
      InsertCrashes.during(() -> write.accept(save));
    } catch (RuntimeException failure) {
      if (!save.hasFailedLate() && !(failure instanceof InsertCrashes.Stopped)) {
        AncestorPaths.attach(failure, planner.drafts.paths());
        throw failure;
      }
      isWriting = false;
      if (failure instanceof InsertCrashes.Stopped stopped
          && stopped.getCause() instanceof RuntimeException crash) {
        attempt.noteFailing(stopped.entity);
        throw attempt.takeBack(save, crash);
      }
      throw attempt.takeBack(save, failure);
    }
    new Overwritten(store).mendRows(planner.drafts);
    attempt.readBack();
    return save;
  }

  private List<Draft> begin(CreatePlanner planner) {
    if (firsts == null && !startsAnew) {
      List<Draft> made = start.apply(planner);
      hints.recipes.rewind(/* again= */ false);
      return made;
    }
    hints.recipes.rewind(/* again= */ true);
    return firsts == null || startsAnew ? start.apply(planner) : firsts;
  }

  /** Starts the attempt anew if it has found out something new about unique values. */
  private void noteScarcity(Scarcity found) {
    Set<EntityType> usedUp = new HashSet<>(scarcity.usedUp);
    usedUp.addAll(found.usedUp);
    Scarcity next = new Scarcity(found.yields, usedUp);
    if (!next.equals(scarcity)) {
      scarcity = next;
      throw new Attempt.Outrun("unique values are scarce");
    }
  }
}
