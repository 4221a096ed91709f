package org.testgraph.internal;

import static org.testgraph.internal.Arguments.present;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityNotFoundException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.Finding;
import org.testgraph.Fixture;
import org.testgraph.Plan;
import org.testgraph.Preview;
import org.testgraph.RemoveAction;
import org.testgraph.Snapshot;
import org.testgraph.internal.create.Creation;
import org.testgraph.internal.create.GivenValues;
import org.testgraph.internal.create.Recipes;
import org.testgraph.internal.create.Referrers;
import org.testgraph.internal.fixture.FixtureRows;
import org.testgraph.internal.fixture.Origin;
import org.testgraph.internal.merge.Merge;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Log;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.plan.PlanBuilder;
import org.testgraph.internal.plan.PlanLog;
import org.testgraph.internal.remove.Removal;
import org.testgraph.internal.remove.RemoveRequest;
import org.testgraph.internal.remove.Rules;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Store;

/** The persister: it checks arguments, and hands each operation to its planner. */
public class GraphPersister implements EntityPersister, Serializable {
  private static final long serialVersionUID = 1L;

  private static final List<SharedContexts> HOSTS =
      ServiceLoader.load(SharedContexts.class, SharedContexts.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .toList();

  /** A trigger or a callback may insert rows during a clean-up, but not for ever. */
  static final int MOST_ROUNDS = 10;

  /** Serializable in an injected persister, so that a passivating bean can have one. */
  final EntityManagerSource source;

  /** Null unless the persister was injected, or was made from one that was. */
  final @Nullable ApplicationSettings application;

  final Settings own;

  /** For an injected persister. */
  public GraphPersister(EntityManagerSource source) {
    this(source, new ApplicationSettings(plain(source)), Settings.NONE);
  }

  GraphPersister(
      EntityManagerSource source, @Nullable ApplicationSettings application, Settings own) {
    this.source = source;
    this.application = application;
    this.own = own;
  }

  /** A persister with no settings, not even the application's. */
  static GraphPersister plain(EntityManagerSource source) {
    return new GraphPersister(source, null, Settings.NONE);
  }

  public static EntityPersister of(EntityManager em) {
    Providers.of(present(em, "em"));
    EntityManagerSource source =
        HOSTS.stream().flatMap(host -> host.sourceOf(em).stream()).findFirst().orElse(() -> em);
    return plain(source);
  }

  /** The source behind a persister, or behind an application's wrapper around one. */
  public static EntityManagerSource sourceOf(EntityPersister persister) {
    return persister instanceof GraphPersister ours
        ? ours.source
        : sourceOf(of(persister.entityManager()));
  }

  @Override
  public EntityManager entityManager() {
    return source.get();
  }

  @Override
  public <T> T persist(T root) {
    persistAll(List.of(present(root, "root")));
    return root;
  }

  @Override
  public void persistAll(Collection<?> roots) {
    List<Object> all = Arguments.allPresent(roots, "roots");
    Save.Request request = Save.Request.of(settings().ignored(), all, List.of());
    CallRunner.write(
        "persist", source, store -> write("persist", store, Save.prepare(store, request)));
  }

  @Override
  public <T> T merge(T root) {
    present(root, "root");
    Settings settings = settings();
    return CallRunner.write("merge", source, store -> merge(store, settings, root));
  }

  private <T> T merge(Store store, Settings settings, T root) {
    Merge merge = Merge.prepare(store, root, settings.rules(), settings.ignored());
    Changes changes = merge.changes();
    write("merge", store, merge.save(), changes);
    if (merge.removal() != null) {
      merge.removal().afterWrite();
      removed(store, changes);
    }
    PlanLog.log("merge, removing", () -> PlanBuilder.summary(store, changes.withoutSaves()));
    PlanLog.log("merge, inserting", () -> PlanBuilder.summary(store, changes.withoutDeletes()));
    return Arguments.sameTypeAs(store.model(), root, merge.managed());
  }

  @Override
  public <T> T create(Class<T> type) {
    return make(type, 1, null).get(0);
  }

  @Override
  public <T> T create(Class<T> type, Consumer<? super T> values) {
    present(values, "values");
    return make(type, 1, (entity, index) -> values.accept(entity)).get(0);
  }

  @Override
  public <T> List<T> createAll(Class<T> type, int count, ObjIntConsumer<? super T> values) {
    return make(type, Arguments.notNegative(count, "count"), present(values, "values"));
  }

  @Override
  public <T> List<T> createAll(Class<T> type, int count) {
    return make(type, Arguments.notNegative(count, "count"), null);
  }

  @Override
  public <T> T createFrom(T draft) {
    present(draft, "draft");
    make(Creation.from(settings().hints(), draft));
    return draft;
  }

  private <T> List<T> make(Class<T> type, int count, @Nullable ObjIntConsumer<? super T> values) {
    return make(Creation.of(settings().hints(), present(type, "type"), count, values));
  }

  private <T> List<T> make(Creation<T> creation) {
    CallRunner.write(
        "create",
        source,
        store ->
            creation.save(
                store, save -> beforeCreate(store, save), save -> write("create", store, save)));
    return creation.made();
  }

  @Override
  public Plan createReferrers(Object entity) {
    present(entity, "entity");
    Settings settings = settings();
    return CallRunner.write(
        "createReferrers",
        source,
        store ->
            new Referrers(store, settings.hints(), settings.rules(), entity)
                .save(save -> beforeCreate(store, save), save -> write("create", store, save)));
  }

  @Override
  public List<Finding> checkMapping(Class<?> type) {
    return GraphMappingCheck.run(source, settings().hints(), present(type, "type"));
  }

  @Override
  public <T> T reload(T entity) {
    present(entity, "entity");
    return CallRunner.read("reload", source, store -> reload(store, entity));
  }

  private static <T> T reload(Store store, T entity) {
    Row row = store.rowOf(entity);
    Object managed = row.isStored() ? store.loader().refresh(row) : null;
    if (managed == null) {
      throw new EntityNotFoundException(
          "Cannot reload the %s with id %s: it has no row. It was removed, or never saved."
              .formatted(row.type(), store.idOf(entity)));
    }
    return Arguments.sameTypeAs(store.model(), entity, managed);
  }

  @Override
  public Plan remove(Object entity) {
    return removeAll(List.of(present(entity, "entity")));
  }

  @Override
  public Plan removeAll(Collection<?> entities) {
    List<Object> all = Arguments.allPresent(entities, "entities");
    Rules rules = settings().rules();
    return remove("remove", store -> RemoveRequest.of(store, all, rules, false));
  }

  @Override
  public Plan purge(Object entity) {
    List<Object> all = List.of(present(entity, "entity"));
    Rules rules = settings().rules();
    return remove("purge", store -> RemoveRequest.of(store, all, rules, true));
  }

  @Override
  public Plan purgeAll(Class<?> type) {
    present(type, "type");
    Rules rules = settings().rules();
    Plan plan = CallRunner.write("purgeAll", source, store -> purgeAll(store, type, rules));
    PlanLog.log("purgeAll", () -> plan);
    return plan;
  }

  /** Repeats while triggers insert rows. Returns the first round's plan, as a preview does. */
  private Plan purgeAll(Store store, Class<?> type, Rules rules) {
    Plan first = remove(store, () -> RemoveRequest.ofAll(store, type, rules));
    Plan last = first;
    for (int round = 1; mayHaveFiredTriggers(store, last); round++) {
      if (round == MOST_ROUNDS) {
        Log.LOGGER.log(
            System.Logger.Level.WARNING,
            "purgeAll has left rows of {0}, because a trigger inserts some for each that is"
                + " deleted.",
            type.getName());
        break;
      }
      last = remove(store, () -> RemoveRequest.ofAll(store, type, rules).withoutSoftDeleted(store));
    }
    return first;
  }

  private static boolean mayHaveFiredTriggers(Store store, Plan plan) {
    return plan.steps().stream()
        .map(step -> store.model().type(step.entityType()))
        .anyMatch(store.schema()::hasTriggers);
  }

  @Override
  public EntityPersister onRemove(Class<?> referrer, String attribute, RemoveAction action) {
    present(action, "action");
    Association association = association("onRemove", present(referrer, "referrer"), attribute);
    return with(Settings.of(Rules.of(referrer, association, action)));
  }

  @Override
  public EntityPersister ignoring(Class<?> type, String attribute) {
    Association association = association("ignoring", present(type, "type"), attribute);
    return with(Settings.of(Ignored.of(type, association)));
  }

  @Override
  public <T> EntityPersister withRecipe(Class<T> type, IntFunction<? extends T> recipe) {
    return with(Settings.of(Recipes.of(present(type, "type"), present(recipe, "recipe"))));
  }

  @Override
  public EntityPersister withValue(Class<?> type, String attribute, IntFunction<?> value) {
    GivenValues.checkName(model(), present(type, "type"), present(attribute, "attribute"));
    return with(Settings.of(Recipes.ofValue(type, attribute, present(value, "value"))));
  }

  @Override
  public EntityPersister sharing(Class<?>... types) {
    List<Class<?>> all = Arrays.asList(present(types, "types"));
    Arguments.allPresent(all, "types");
    all.forEach(model()::typesOf);
    return with(Settings.sharing(all));
  }

  @Override
  public EntityPersister reusing(Object... entities) {
    List<Object> all =
        Arguments.allPresent(Arrays.asList(present(entities, "entities")), "entities");
    all.forEach(model()::typeOf);
    return with(Settings.reusing(all));
  }

  @Override
  public Preview preview() {
    return new GraphPreview(source, settings());
  }

  @Override
  public Fixture fixture() {
    return new GraphFixture(source, application, own, new FixtureRows(), /* injected= */ false);
  }

  @Override
  public Fixture checkpoint() {
    settings(); // so that rows which the application makes to reuse are older
    Function<Store, FixtureRows> note =
        store -> FixtureRows.fromNowOn(store, origin(source, store));
    FixtureRows rows = CallRunner.flushAndRead("checkpoint", source, note);
    return new GraphFixture(source, application, own, rows, /* injected= */ false);
  }

  @Override
  public Snapshot snapshot() {
    settings(); // so that the copy has the rows which the application makes to reuse
    return GraphSnapshot.take(source);
  }

  static Origin origin(EntityManagerSource source, Store store) {
    EntityManager em = source.get();
    return Origin.of(em, Providers.of(em), store);
  }

  /** Called when all that a create will save is known, and nothing is written yet. */
  void beforeCreate(Store store, Save save) {}

  /** Called before each save is written. The result runs after the write, in its transaction. */
  Runnable beforeSave(String operation, Store store, Save save) {
    return () -> {};
  }

  /** Called after each write that may have deleted rows, inside its transaction. */
  void removed(Store store, Changes changes) {}

  final Settings settings() {
    return application == null ? own : application.get().and(own);
  }

  /** A persister of the same kind, with further settings. */
  GraphPersister with(Settings more) {
    return new GraphPersister(source, application, own.and(more));
  }

  private Model model() {
    return Providers.of(source.get()).model();
  }

  private Association association(String call, Class<?> owner, String attribute) {
    Function<EntityType, List<Association>> plainKeys =
        type -> CallRunner.read(call, source, store -> store.schema().plainKeys(type));
    return model().association(owner, present(attribute, "attribute"), plainKeys);
  }

  final Plan remove(String operation, Function<Store, RemoveRequest> request) {
    Plan plan =
        CallRunner.write(operation, source, store -> remove(store, () -> request.apply(store)));
    PlanLog.log(operation, () -> plan);
    return plan;
  }

  private Plan remove(Store store, Supplier<RemoveRequest> request) {
    Removal removal = Removal.prepare(store, request);
    Changes changes = removal.changes();
    store.write(changes);
    removal.afterWrite();
    removed(store, changes);
    return PlanBuilder.summary(store, changes);
  }

  final Save write(String operation, Store store, Save save) {
    Changes changes = save.changes();
    write(operation, store, save, changes);
    PlanLog.log(operation, () -> PlanBuilder.summary(store, changes));
    return save;
  }

  private void write(String operation, Store store, Save save, Changes changes) {
    Runnable saved = beforeSave(operation, store, save);
    store.write(changes);
    if (save.afterWrite()) {
      store.write(Changes.NONE);
    }
    saved.run();
  }
}
