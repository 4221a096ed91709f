package org.testgraph.internal;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityNotFoundException;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.Plan;
import org.testgraph.Preview;
import org.testgraph.RemoveAction;
import org.testgraph.internal.create.CreatePlanner;
import org.testgraph.internal.merge.Merge;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.plan.PlanBuilder;
import org.testgraph.internal.plan.PlanLog;
import org.testgraph.internal.remove.Removal;
import org.testgraph.internal.remove.RemoveRequest;
import org.testgraph.internal.remove.Rules;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Reference;
import org.testgraph.internal.store.Store;

/** The persister: it checks arguments, and hands each operation to its planner. */
public class GraphPersister implements EntityPersister, Serializable {
  private static final long serialVersionUID = 1L;

  /** Serializable in an injected persister, so that a passivating bean can have one. */
  final EntityManagerSource source;

  final Rules rules;

  public GraphPersister(EntityManagerSource source, Rules rules) {
    this.source = source;
    this.rules = rules;
  }

  public static EntityPersister of(EntityManager em) {
    Providers.of(Arguments.present(em, "em"));
    return new GraphPersister(() -> em, Rules.NONE);
  }

  @Override
  public EntityManager entityManager() {
    return source.get();
  }

  @Override
  public <T> T persist(T root) {
    persistAll(List.of(Arguments.present(root, "root")));
    return root;
  }

  @Override
  public void persistAll(Collection<?> roots) {
    List<Object> all = Arguments.allPresent(roots, "roots");
    CallRunner.write("persist", source, store -> save("persist", store, all, List.of()));
  }

  @Override
  public <T> T merge(T root) {
    Arguments.present(root, "root");
    return CallRunner.write(
        "merge", source, store -> Arguments.sameTypeAs(store.model(), root, merge(store, root)));
  }

  private Object merge(Store store, Object root) {
    Merge merge = Merge.prepare(store, root, rules);
    Changes changes = merge.changes();
    store.write(changes);
    finish(store, merge.save());
    if (merge.removal() != null) {
      merge.removal().afterWrite();
    }
    PlanLog.log("merge, removing", () -> PlanBuilder.summary(store, changes.inserts(false)));
    PlanLog.log("merge, inserting", () -> PlanBuilder.summary(store, changes.inserts(true)));
    return merge.managed();
  }

  @Override
  public <T> T create(Class<T> type) {
    return create(type, entity -> {});
  }

  @Override
  public <T> T create(Class<T> type, Consumer<? super T> values) {
    Arguments.present(type, "type");
    Arguments.present(values, "values");
    List<Object> roots =
        CallRunner.write(
            "create",
            source,
            store -> {
              CreatePlanner.Made made = CreatePlanner.make(store, type, values);
              return save("create", store, made.roots(), made.plainKeys());
            });
    return type.cast(roots.get(0));
  }

  @Override
  public <T> T reload(T entity) {
    Arguments.present(entity, "entity");
    return CallRunner.read(
        "reload",
        source,
        store -> Arguments.sameTypeAs(store.model(), entity, reload(store, entity)));
  }

  private static Object reload(Store store, Object entity) {
    Row row = store.rowOf(entity);
    Object managed = row.isStored() ? store.loader().refresh(row) : null;
    if (managed == null) {
      throw new EntityNotFoundException(
          "Cannot reload the %s with id %s: it has no row. It was removed, or never saved."
              .formatted(row.type(), store.idOf(entity)));
    }
    return managed;
  }

  @Override
  public Plan remove(Object entity) {
    return removeAll(List.of(Arguments.present(entity, "entity")));
  }

  @Override
  public Plan removeAll(Collection<?> entities) {
    List<Object> all = Arguments.allPresent(entities, "entities");
    return remove("remove", store -> RemoveRequest.of(store, all, rules, false));
  }

  @Override
  public Plan purge(Object entity) {
    List<Object> all = List.of(Arguments.present(entity, "entity"));
    return remove("purge", store -> RemoveRequest.of(store, all, rules, true));
  }

  @Override
  public Plan purgeAll(Class<?> type) {
    Arguments.present(type, "type");
    return remove("purgeAll", store -> RemoveRequest.ofAll(store, type, rules));
  }

  @Override
  public EntityPersister onRemove(Class<?> referrer, String attribute, RemoveAction action) {
    return new GraphPersister(source, rulesWith(referrer, attribute, action));
  }

  @Override
  public Preview preview() {
    return new GraphPreview(source, rules);
  }

  @Override
  public Fixture fixture() {
    return new GraphFixture(source, rules);
  }

  /** Called after each save, inside its transaction. */
  void saved(Store store, Save save) {}

  final Rules rulesWith(Class<?> referrer, String attribute, RemoveAction action) {
    return rules.with(
        Providers.of(source.get()).model(),
        type -> CallRunner.read("onRemove", source, store -> store.schema().plainKeys(type)),
        Arguments.present(referrer, "referrer"),
        Arguments.present(attribute, "attribute"),
        Arguments.present(action, "action"));
  }

  final Plan remove(String operation, Function<Store, RemoveRequest> request) {
    Plan plan =
        CallRunner.write(operation, source, store -> remove(store, () -> request.apply(store)));
    PlanLog.log(operation, () -> plan);
    return plan;
  }

  private static Plan remove(Store store, Supplier<RemoveRequest> request) {
    Removal removal = Removal.prepare(store, request);
    Changes changes = removal.changes();
    store.write(changes);
    removal.afterWrite();
    return PlanBuilder.summary(store, changes);
  }

  private List<Object> save(
      String operation, Store store, List<Object> roots, List<Reference> made) {
    Save save = new Save(store, roots, List.of(), Set.of(), made);
    Changes changes = save.changes();
    store.write(changes);
    finish(store, save);
    PlanLog.log(operation, () -> PlanBuilder.summary(store, changes));
    return roots;
  }

  private void finish(Store store, Save save) {
    if (save.afterWrite()) {
      store.write(Changes.NONE);
    }
    saved(store, save);
  }
}
