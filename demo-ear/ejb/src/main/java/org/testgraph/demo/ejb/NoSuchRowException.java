package org.testgraph.demo.ejb;

import jakarta.ejb.ApplicationException;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import org.jspecify.annotations.Nullable;

/** There is no row with the id that was asked for. */
@ApplicationException(rollback = true)
public class NoSuchRowException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private NoSuchRowException(Class<?> type, long id) {
    super("There is no " + type.getSimpleName() + " with id " + id + ". It may have been deleted.");
  }

  static <T> T findOrThrow(EntityManager em, Class<T> type, long id) {
    return orThrow(em.find(type, id), type, id);
  }

  /** Reads past the shared cache, and waits for any other transaction that has locked the row. */
  static <T> T lockOrThrow(EntityManager em, Class<T> type, long id) {
    return orThrow(em.find(type, id, LockModeType.PESSIMISTIC_WRITE), type, id);
  }

  private static <T> T orThrow(@Nullable T entity, Class<T> type, long id) {
    if (entity == null) {
      throw new NoSuchRowException(type, id);
    }
    return entity;
  }
}
