package org.testgraph.demo.ejb;

import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import org.testgraph.EntityPersister;
import org.testgraph.Plan;
import org.testgraph.TestGraph;
import org.testgraph.demo.domain.Child;
import org.testgraph.demo.domain.Parent;

/** Saves and deletes parents, whose mapping has no cascades. */
@Stateless
public class ParentService {
  @Inject @TestGraph EntityPersister persister;
  @PersistenceContext EntityManager em;

  public Parent create(String name, List<String> childNames) {
    Parent parent = new Parent(name);
    for (String each : childNames) {
      Child child = new Child(each);
      parent.getChildren().add(child);
    }
    return persister.persist(parent);
  }

  public Parent find(long id) {
    return withChildren(NoSuchRowException.findOrThrow(em, Parent.class, id));
  }

  /** Hibernate loads nothing once the transaction has ended. */
  private static Parent withChildren(Parent parent) {
    parent.getChildren().forEach(child -> {});
    return parent;
  }

  public List<Parent> parents(Page page) {
    return page.of(em, Parent.class).stream().map(ParentService::withChildren).toList();
  }

  public List<Child> children(Page page) {
    return page.of(em, Child.class);
  }

  /** The latest parents, the newest first. */
  public List<Parent> latest(int limit) {
    return em
        .createQuery("SELECT p FROM Parent p ORDER BY p.id DESC", Parent.class)
        .setMaxResults(limit)
        .getResultList()
        .stream()
        .map(ParentService::withChildren)
        .toList();
  }

  /** The latest children that have no parent, the newest first. */
  public List<Child> latestWithoutParent(int limit) {
    return em.createQuery(
            "SELECT c FROM Child c WHERE c.parent IS NULL ORDER BY c.id DESC", Child.class)
        .setMaxResults(limit)
        .getResultList();
  }

  public Plan previewDelete(long id) {
    Parent parent = find(id);
    return persister.preview().remove(parent);
  }

  public Plan delete(long id) {
    Parent parent = lock(id);
    return persister.remove(parent);
  }

  /** Deletes with plain JPA, and lets the hook on Parent see to the children. */
  public Plan deleteThroughHook(long id) {
    Parent parent = lock(id);
    Plan plan = persister.preview().remove(parent);
    em.remove(parent);
    em.flush();
    return plan;
  }

  /** Parent has no version, so it takes a lock to keep two requests from deleting the same row. */
  private Parent lock(long id) {
    return NoSuchRowException.lockOrThrow(em, Parent.class, id);
  }
}
