package org.testgraph;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityNotFoundException;
import jakarta.persistence.OptimisticLockException;
import java.util.Collection;
import java.util.function.Consumer;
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
   * @throws GraphException naming the attribute to set, if no valid value can be made for it
   */
  <T> T create(Class<T> type, Consumer<? super T> values);

  /**
   * Reads the entity's row from the database, past the persistence context and the shared cache.
   *
   * @return the managed instance, whose unflushed changes are discarded
   * @throws EntityNotFoundException if there is no such row
   */
  <T> T reload(T entity);

  /**
   * Removes a managed, detached or id-only entity and what it cascades to, and unlinks whatever
   * refers to them.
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

  /** Returns a view that plans as this persister does, and writes nothing. */
  Preview preview();

  /** Returns a new fixture with this persister's EntityManager and rules. */
  Fixture fixture();
}
