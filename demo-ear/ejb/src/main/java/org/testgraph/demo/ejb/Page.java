package org.testgraph.demo.ejb;

import jakarta.persistence.EntityManager;
import java.util.List;

/** A slice of a list that is ordered by id. */
public record Page(int offset, int limit) {
  public static final Page FIRST = new Page(0, 100);
  public static final Page ALL = new Page(0, Integer.MAX_VALUE);

  <T> List<T> of(EntityManager em, Class<T> type) {
    return em.createQuery("SELECT e FROM " + type.getSimpleName() + " e ORDER BY e.id", type)
        .setFirstResult(offset)
        .setMaxResults(limit)
        .getResultList();
  }
}
