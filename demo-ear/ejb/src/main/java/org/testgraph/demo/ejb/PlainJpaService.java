package org.testgraph.demo.ejb;

import jakarta.annotation.Resource;
import jakarta.ejb.SessionContext;
import jakarta.ejb.Stateless;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.testgraph.demo.domain.Child;
import org.testgraph.demo.domain.Parent;

/** Tries the same work without TestGraph, to show the error. It always rolls back. */
@Stateless
public class PlainJpaService {
  @PersistenceContext EntityManager em;
  @Resource SessionContext context;

  /** Returns the error, if there is one. */
  public Optional<String> trySave(String name, List<String> childNames) {
    return attempt(
        () -> {
          Parent parent = new Parent(name);
          for (String each : childNames) {
            Child child = new Child(each);
            parent.getChildren().add(child);
          }
          em.persist(parent);
          em.flush();
          if (!parent.getChildren().stream().allMatch(em::contains)) {
            throw new IllegalStateException(
                "The demo found the children unsaved. Hibernate skips them with no error, because"
                    + " the relationship is not marked cascade PERSIST.");
          }
        });
  }

  /** Returns the error, if there is one. The query sends what em.remove would without the hook. */
  public Optional<String> tryDelete(long id) {
    NoSuchRowException.findOrThrow(em, Parent.class, id);
    return attempt(
        () ->
            em.createQuery("DELETE FROM Parent p" + " WHERE p.id = :id")
                .setParameter("id", id)
                .executeUpdate());
  }

  private Optional<String> attempt(Runnable work) {
    try {
      work.run();
      return Optional.empty();
    } catch (IllegalStateException | PersistenceException failure) {
      Throwable cause = failure;
      while (cause.getCause() != null && !(cause instanceof SQLException)) {
        cause = cause.getCause();
      }
      return Optional.of(cause.getClass().getSimpleName() + ": " + cause.getMessage());
    } finally {
      context.setRollbackOnly();
    }
  }
}
