package org.testgraph.demo.ejb;

import jakarta.ejb.ApplicationException;
import jakarta.persistence.EntityManager;

/** There is no row with the id that was asked for. */
@ApplicationException(rollback = true)
public class NoSuchRowException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private NoSuchRowException(Class<?> type, long id) {
    super("There is no " + type.getSimpleName() + " with id " + id + ". It may have been deleted.");
  }

  static <T> T findOrThrow(EntityManager em, Class<T> type, long id) {
    T entity = em.find(type, id);
    if (entity == null) {
      throw new NoSuchRowException(type, id);
    }
    return entity;
  }
}
