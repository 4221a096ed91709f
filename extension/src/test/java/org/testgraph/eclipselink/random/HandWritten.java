package org.testgraph.eclipselink.random;

import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.testgraph.eclipselink.random.RandomModel.EntitySpec;
import org.testgraph.eclipselink.random.RandomModel.Kind;
import org.testgraph.eclipselink.random.RandomModel.Link;
import org.testgraph.eclipselink.random.RandomModel.Option;
import org.testgraph.testing.Attributes;

/** What a careful developer would write with plain JPA to get the rows that the manual promises. */
record HandWritten(ModelUnit world, EntityManager em) {
  List<Object> all(EntitySpec type) {
    return new ArrayList<>(
        em.createQuery("SELECT e FROM " + type.name() + " e", Object.class).getResultList());
  }

  /** Sets the owning side, as any caller of the persister would too. */
  static void link(Object owner, Link link, Object target) {
    if (link.isMany()) {
      ModelUnit.list(owner, link.name()).add(target);
    } else {
      Attributes.set(owner, link.name(), target);
    }
  }

  /** Sets what else maps a link that {@link #link} has set. */
  static void completeLink(Object owner, Link link, Object target) {
    if (link.is(Option.MAPPED_TWICE)) {
      Attributes.set(owner, link.name() + "Id", Attributes.get(target, "id"));
    }
    if (link.is(Option.TWO_WAY) && link.kind() == Kind.ONE_TO_ONE) {
      Attributes.set(target, link.inverse(), owner);
    } else if (link.is(Option.TWO_WAY)) {
      ModelUnit.list(target, link.inverse()).add(owner);
    }
  }

  static void unlink(Object owner, Link link, Object target) {
    if (link.isMany()) {
      ModelUnit.list(owner, link.name()).remove(target);
    } else {
      Attributes.set(owner, link.name(), null);
    }
    if (link.is(Option.MAPPED_TWICE)) {
      Attributes.set(owner, link.name() + "Id", null);
    }
  }

  void remove(List<Object> roots, boolean purge) {
    Set<Object> gone = new LinkedHashSet<>(roots);
    for (int size = -1; size != gone.size(); ) {
      size = gone.size();
      forEachLink(
          (owner, link, target) -> {
            if (gone.contains(target)
                && (link.is(Option.RULE_CASCADE)
                    || link.is(Option.INVERSE_CASCADES)
                    || (purge && link.is(Option.REQUIRED)))) {
              gone.add(owner);
            }
            if (gone.contains(owner) && link.is(Option.CASCADES)) {
              gone.add(target);
            }
          });
    }
    forEachLink(
        (owner, link, target) -> {
          boolean keyStays = !gone.contains(owner) || (link.owner().isSoft() && !link.isMany());
          if (gone.contains(target)
              && !link.target().isSoft()
              && keyStays
              && !link.is(Option.REQUIRED)) {
            unlink(owner, link, target);
          }
        });
    em.flush();
    gone.forEach(em::remove);
  }

  private interface LinkAction {
    void accept(Object owner, Link link, Object target);
  }

  private void forEachLink(LinkAction action) {
    for (Link link : world.model.links()) {
      for (Object owner : all(link.owner())) {
        ModelUnit.targets(owner, link.name()).forEach(target -> action.accept(owner, link, target));
      }
    }
  }
}
