package org.testgraph.internal.create;

import jakarta.persistence.PersistenceException;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.create.value.Validation;
import org.testgraph.internal.create.value.Validation.Violation;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.store.CallbackFailures;
import org.testgraph.internal.store.Store;

/** Readies completed objects for their save, and finds out whether the application takes them. */
final class Attempt {
  private final Store store;
  private final Drafts drafts;
  private final Obstacles obstacles;
  private final RuleFitter fitter;
  private final Extras extras;
  private final Validation validation;
  private final Set<EntityType> suspects = new LinkedHashSet<>();
  private final Set<EntityType> checked = new HashSet<>();
  private @Nullable RuntimeException cause;
  private @Nullable Draft failing;

  /** A refusal that optional attributes of the suspects might end. */
  static final class Rejected extends GraphException {
    private static final long serialVersionUID = 1L;

    final transient List<EntityType> suspects;
    private transient @Nullable RuntimeException objection;

    private Rejected(String message, List<EntityType> suspects) {
      super(message);
      this.suspects = suspects;
    }

    /** What a callback has thrown on purpose reaches the caller as it is. */
    RuntimeException inTheEnd() {
      return objection != null ? objection : this;
    }
  }

  /** Other rows have the values that were planned, so the same attempt is to be made again. */
  static final class Outrun extends GraphException {
    private static final long serialVersionUID = 1L;

    Outrun(String reason) {
      super(
          "Cannot create the objects: %s. Give them values of your own with withValue."
              .formatted(reason));
    }
  }

  Attempt(Store store, CreatePlanner planner, Extras extras, Obstacles obstacles) {
    this.store = store;
    this.drafts = planner.drafts;
    this.fitter = planner.fitter;
    this.extras = extras;
    this.obstacles = obstacles;
    this.validation = Validation.of(store);
  }

  /** {@code planner} runs the callbacks, and on EclipseLink the validation too. */
  Save run(Supplier<Save> planner) {
    obstacles.checkBeforeCallbacks();
    new AncestorBackup(store).take(drafts.all());
    Save save;
    try {
      save = planner.get();
    } catch (RuntimeException failure) {
      throw explain(failure);
    }
    checkAllAreNew(save);
    check(save, drafts.all());
    save.afterLateCallbacks(
        entities ->
            check(save, entities.stream().map(drafts::of).filter(Objects::nonNull).toList()));
    return save;
  }

  /**
   * Another transaction may have committed a row with a made-up id since the id was found free. The
   * save would take that row for the draft's.
   */
  private void checkAllAreNew(Save save) {
    for (Draft draft : drafts.all()) {
      if (!save.inserts(draft.entity)
          && draft.type.attributes().stream()
              .anyMatch(each -> each.isId() && draft.madeUp.containsKey(each.name()))) {
        Object key = store.context().keyOf(draft.entity);
        if (key != null && !store.reader().existing(List.of(new Row(draft.type, key))).isEmpty()) {
          throw new Outrun(
              "other transactions keep taking the ids that are made up for " + draft.type);
        }
      }
    }
  }

  /** After the inserts, reads back one row of each type that has derived attributes. */
  void readBack() {
    Set<EntityType> read = new HashSet<>();
    for (Draft draft : drafts.all()) {
      if (read.add(draft.type)
          && draft.type.attributes().stream().anyMatch(each -> each.role() == Role.DERIVED)
          && store.context().contains(draft.entity)) {
        store.columns().readBack(store.rowOf(draft.entity));
      }
    }
  }

  /** Undoes the inserts before a late callback that has failed, and returns what to throw. */
  RuntimeException takeBack(Save save, RuntimeException failure) {
    store.takeBack(save.inserted());
    return failure instanceof GraphException ? failure : explain(failure);
  }

  /** Refuses if the failure is about what the call has made, and else returns the failure. */
  private RuntimeException explain(RuntimeException failure) {
    obstacles.check();
    cause = failure;
    validation.violationsIn(failure).forEach(this::note);
    CallbackFailures.causes(failure)
        .filter(NullPointerException.class::isInstance)
        .forEach(this::noteCrash);
    check();
    if (failing != null
        && !(failure instanceof PersistenceException)
        && validation.violationsIn(failure).isEmpty()
        && CallbackFailures.isOne(failure)) {
      suspect(failing);
      Rejected rejected = new Rejected(failing.type + " " + failure, List.copyOf(suspects));
      rejected.objection = failure;
      throw rejected;
    }
    return failure;
  }

  void noteFailing(Object entity) {
    failing = drafts.of(entity);
  }

  private void check(Save save, List<Draft> some) {
    new Overwritten(store).mendObjects(some);
    List<Draft> announced = some.stream().filter(draft -> !save.isLate(draft.entity)).toList();
    announced.forEach(draft -> draft.afterCallbacks.forEach(Runnable::run));
    obstacles.check(draft -> save.isLate(draft.entity));
    // One draft stands for its type, because the others are made in the same way.
    List<Draft> samples = announced.stream().filter(draft -> checked.add(draft.type)).toList();

    for (Draft draft : fitter.afterCallbacks(announced)) {
      if (!extras.isRetry()) {
        obstacles.add(draft, "", "a CHECK constraint needs a further link");
        suspects.add(draft.type);
      }
    }
    samples.forEach(this::validate);
    check();
  }

  private void validate(Draft draft) {
    if (!draft.type.has(Trait.VALIDATED_INSERTS)) {
      return;
    }
    try {
      validation.violations(draft.entity).stream()
          .filter(each -> !isSetLater(draft, each))
          .forEach(this::note);
    } catch (RuntimeException choked) {
      if (choked.getCause() instanceof NullPointerException crash) {
        cause = choked;
        noteCrash(draft, crash);
      }
    }
  }

  private static boolean isSetLater(Draft draft, Violation violation) {
    Set<Role> roles = EnumSet.of(Role.PROVIDED_ID, Role.VERSION, Role.DERIVED);
    return draft.attribute(violation.property()).map(Attribute::role).anyMatch(roles::contains);
  }

  /** What the caller's own values break is for the provider to report, as it does for persist. */
  private void note(Violation violation) {
    Draft draft = drafts.of(violation.entity());
    if (draft != null
        && (draft.maker != Draft.Maker.CALLER
            || (cause != null && !draft.afterCallbacks.isEmpty()))) {
      String name = violation.property();
      boolean mapped =
          draft.type.association(name) != null || draft.attribute(name).findAny().isPresent();
      String place = mapped || name.isEmpty() ? "" : "in " + name + ", ";
      obstacles.add(draft, mapped ? name : "", place + violation.reason());
      suspects.add(draft.type);
    }
  }

  /** Blames the outermost entity on the stack, or else the entity whose callback was running. */
  private void noteCrash(Throwable crash) {
    Draft culprit = failing != null ? failing : drafts.all().get(0);
    Map<String, Draft> byClass = new HashMap<>();
    for (Draft draft : drafts.all()) {
      for (Class<?> each = draft.type.javaType();
          each != Object.class;
          each = each.getSuperclass()) {
        byClass.putIfAbsent(each.getName(), draft);
      }
    }
    for (StackTraceElement frame : crash.getStackTrace()) {
      culprit = byClass.getOrDefault(frame.getClassName(), culprit);
    }
    noteCrash(culprit, crash);
  }

  private void noteCrash(Draft draft, Throwable crash) {
    obstacles.add(draft, "", "a callback or a validator of the application's throws " + crash);
    suspect(draft);
  }

  /**
   * Suspects the draft's type first, and then every other type, because a callback may look at any
   * object of the call.
   */
  private void suspect(Draft draft) {
    suspects.add(draft.type);
    drafts.all().forEach(each -> suspects.add(each.type));
  }

  private void check() {
    if (!suspects.isEmpty()) {
      Rejected rejected = new Rejected(obstacles.describe(), List.copyOf(suspects));
      rejected.initCause(cause);
      throw rejected;
    }
  }
}
