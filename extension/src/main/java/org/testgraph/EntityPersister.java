package org.testgraph;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityNotFoundException;
import jakarta.persistence.OptimisticLockException;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.testgraph.internal.Arguments;
import org.testgraph.internal.GraphPersister;

/**
 * Saves whole entity graphs and removes entities together with every reference to them, whatever
 * the mapping's cascades.
 *
 * <pre>{@code
 * @Inject @TestGraph EntityPersister persister;   // or EntityPersister.of(entityManager)
 *
 * Child child = new Child("Ada", new Parent("Byron"));
 * persister.persist(child);                       // inserts the parent, then the child
 * persister.remove(child.getParent());            // the child stays, with no parent
 * }</pre>
 *
 * <p>A call joins the caller's transaction or, with none, runs in one of its own, and has flushed
 * when it returns. It plans before it writes: a {@link GraphException} means that nothing was
 * written, the objects are as they were and the transaction is still usable. An argument that is
 * null or no entity gets an {@link IllegalArgumentException}.
 *
 * <p>A persister remembers nothing, and is as thread-safe as its EntityManager.
 */
public interface EntityPersister {

  /** Returns a persister that works in the persistence context of {@code em}. It needs no CDI. */
  static EntityPersister of(EntityManager em) {
    return GraphPersister.of(em);
  }

  /** Returns the EntityManager that this persister works with. */
  EntityManager entityManager();

  /**
   * Saves everything reachable from {@code root}, and makes both sides of each association agree.
   * New objects are inserted. A detached or id-only object is a reference to its row: the managed
   * instance takes its place, and none of its state is copied.
   *
   * @return {@code root} itself, with its id set
   * @throws GraphException if the graph cannot be saved, or {@code root} is detached
   */
  <T> T persist(T root);

  /** Saves the graphs of all the roots as one, by the rules of {@link #persist}. */
  void persistAll(Collection<?> roots);

  /**
   * Saves an aggregate that was edited while detached, or rebuilt from a DTO. It copies the state
   * of the root and of what the root owns, inserts new objects, and removes or unlinks the members
   * that were dropped.
   *
   * @return the managed copy of {@code root}
   * @throws OptimisticLockException if a version is stale
   * @throws RemoveBlockedException if a dropped member can be neither removed nor unlinked
   */
  <T> T merge(T root);

  /** Makes and saves a valid row of {@code type}, with all the rows that it requires. */
  <T> T create(Class<T> type);

  /**
   * Makes an instance, lets {@code values} set what matters to the caller, fills what is required
   * and still unset, and saves it.
   *
   * @throws GraphException if no valid value can be made for an attribute, with the path to it and
   *     the {@link #withRecipe} call that would give it one
   */
  <T> T create(Class<T> type, Consumer<? super T> values);

  /**
   * Makes {@code count} entities as {@link #create(Class, Consumer)} does, each with ancestors of
   * its own, and saves them in one flush.
   *
   * @param values gets each entity with its index, from 0
   * @return the entities, in the order of their indexes
   */
  default <T> List<T> createAll(Class<T> type, int count, ObjIntConsumer<? super T> values) {
    throw Arguments.unsupported(this, "createAll");
  }

  /** Makes {@code count} entities as {@link #create(Class)} does, and saves them in one flush. */
  default <T> List<T> createAll(Class<T> type, int count) {
    return createAll(type, count, (entity, index) -> {});
  }

  /**
   * Fills what is required and still unset in an object that a builder or a constructor has made,
   * and saves it.
   *
   * @return {@code draft} itself
   * @throws GraphException as {@link #create(Class, Consumer)} does, or if the draft is saved
   *     already
   */
  default <T> T createFrom(T draft) {
    throw Arguments.unsupported(this, "createFrom");
  }

  /**
   * Reads the entity's row from the database, past the persistence context and the shared cache.
   *
   * @return the managed instance, whose unflushed changes are discarded
   * @throws EntityNotFoundException if there is no such row
   */
  <T> T reload(T entity);

  /**
   * Removes a managed, detached or id-only entity and what it cascades to, and unlinks whatever
   * refers to them. Past the number of rows in the unit property {@code testgraph.large-removal},
   * plain rows go by a condition, and their versions are not checked.
   *
   * @return what was done; an empty plan if the entity has no row
   * @throws RemoveBlockedException if a row that stays requires one that would go, or a hidden row
   *     refers to one
   * @throws OptimisticLockException if another transaction changes a row between the plan and the
   *     write
   */
  Plan remove(Object entity);

  /** Removes the entities as one, so that they do not block each other. */
  Plan removeAll(Collection<?> entities);

  /** Removes the entity as {@link #remove} does, with every row that cannot exist without it. */
  Plan purge(Object entity);

  /** Purges every row of {@code type} and its subtypes; {@code Object.class} is the whole unit. */
  Plan purgeAll(Class<?> type);

  /**
   * Returns a new persister with one more rule, which wins over {@link OnRemove} and the mapping.
   *
   * @param referrer the entity that has the association
   * @param attribute the association's name, dotted if it is in an embeddable; or that of a basic
   *     attribute which holds a foreign key
   * @param action what happens to a referrer when the entity that it refers to is removed
   * @throws IllegalArgumentException if {@code referrer} has no such association
   * @throws GraphException for {@link RemoveAction#SET_NULL} on a required association
   */
  EntityPersister onRemove(Class<?> referrer, String attribute, RemoveAction action);

  /**
   * Returns a new persister with one more recipe. Wherever {@link #create} needs an entity, an
   * embeddable or a basic value of that type, as the root or in any ancestor, it calls the recipe
   * with 1, 2 and so on, and then fills what is still missing. The call's own values win.
   *
   * <pre>{@code
   * persister.withRecipe(Money.class, n -> Money.euros(n)).create(Invoice.class);
   * }</pre>
   */
  default <T> EntityPersister withRecipe(Class<T> type, IntFunction<? extends T> recipe) {
    throw Arguments.unsupported(this, "withRecipe");
  }

  /**
   * Returns a new persister with one more value. Wherever {@link #create} makes that type or a
   * subtype, it gives the attribute the value for 1, 2 and so on, even if the attribute is
   * optional, private, final or an association. The value wins over a recipe, and over a callback
   * or a generator that would overwrite it. What the call's own values or its draft have set wins
   * over it.
   *
   * <pre>{@code
   * persister.withValue(Invoice.class, "createdAt", n -> lastYear).create(Line.class);
   * }</pre>
   *
   * @param type an entity, or a supertype of entities
   * @param attribute its name, dotted if it is in an embeddable
   * @throws IllegalArgumentException if {@code type} has no such attribute
   */
  default EntityPersister withValue(Class<?> type, String attribute, IntFunction<?> value) {
    throw Arguments.unsupported(this, "withValue");
  }

  /**
   * Returns a new persister whose {@link #create} makes at most one ancestor of each of these types
   * in one call. If a given or reused entity already leads to one, it takes that and makes none.
   *
   * @throws IllegalArgumentException if no entity has one of the types
   */
  default EntityPersister sharing(Class<?>... types) {
    throw Arguments.unsupported(this, "sharing");
  }

  /**
   * Returns a new persister whose {@link #create} takes one of these entities wherever it needs an
   * ancestor that the entity can be. A fixture does not delete them, unless it made them.
   */
  default EntityPersister reusing(Object... entities) {
    throw Arguments.unsupported(this, "reusing");
  }

  /**
   * Returns a new persister that leaves one association alone: {@link #persist}, {@link #merge} and
   * {@link #create} neither follow nor change it, and {@code merge} keeps its stored links. New
   * objects that it alone leads to are not saved, whatever its cascades. They are taken out of it,
   * keep their own side, and can be saved later.
   *
   * @param type the entity that has the association; it holds for subclasses too
   * @param attribute the association's name, as for {@link #onRemove}
   * @throws IllegalArgumentException if {@code type} has no such association
   */
  default EntityPersister ignoring(Class<?> type, String attribute) {
    throw Arguments.unsupported(this, "ignoring");
  }

  /** Returns a view that plans as this persister does, and writes nothing. */
  Preview preview();

  /** Returns a new fixture with this persister's EntityManager and rules. */
  Fixture fixture();

  /**
   * Returns a new fixture that notes which rows exist now. Its {@code close()} deletes every newer
   * row of the unit, whoever inserted it and even if it is hidden or flagged. Older rows are
   * spared, and changes to them are not undone. It is not for tests that share a database at the
   * same time.
   *
   * @throws GraphException if the unit has more rows than one call may handle
   */
  default Fixture checkpoint() {
    throw Arguments.unsupported(this, "checkpoint");
  }

  /**
   * Flushes, and copies every table in the unit's schemas, mapped or not. Left alone are the tables
   * of Flyway, Liquibase and id generators, and those that the unit property {@code
   * testgraph.snapshot.exclude} names.
   *
   * @throws GraphException if there are more rows than {@code testgraph.max-entities}, or row-level
   *     security applies to the user
   */
  default Snapshot snapshot() {
    throw Arguments.unsupported(this, "snapshot");
  }

  /**
   * Makes one row for each link that can lead to the entity, and goes on from each row that a
   * {@link #purge} would delete. Optional links, join rows, elements and foreign keys in basic
   * attributes count too. Each row has just that one link to the entity, so a hand-written delete
   * fails if it forgets any link. The entity's own collections get members, so its version may go
   * up.
   *
   * @return the new rows. Each foreign key from a table that no entity maps is a blocker in this
   *     plan, and so is each subclass with keys of its own for which a one-to-one has no room.
   * @throws GraphException if the entity has no row, or if a row cannot be made as by {@link
   *     #create(Class)}; then no row is made. A link that {@link #ignoring} names gets no row.
   */
  default Plan createReferrers(Object entity) {
    throw Arguments.unsupported(this, "createReferrers");
  }

  /**
   * Compares the mapping with the real schema, and saves and reads back two rows of each entity:
   * one with only the required values, and one with all. It does that in an EntityManager and in
   * transactions of its own, which it rolls back. The entities' callbacks run, and this persister's
   * recipes apply.
   *
   * @param type an entity class or a supertype of some; {@code Object.class} for the whole unit
   * @return what was found, in the order of the subjects
   * @throws GraphException if the schema cannot be read
   */
  default List<Finding> checkMapping(Class<?> type) {
    throw Arguments.unsupported(this, "checkMapping");
  }
}
