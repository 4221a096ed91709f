package org.testgraph.random;

import jakarta.persistence.EntityManager;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.RandomModel.Kind;
import org.testgraph.random.RandomModel.Link;
import org.testgraph.random.RandomModel.Option;
import org.testgraph.testing.Attributes;
import org.testgraph.testing.Provider;

/** What a careful developer would write with plain JPA to get the rows that the manual promises. */
record HandWritten(ModelUnit world, EntityManager em) {
  List<Object> all(EntitySpec type) {
    return em
        .createQuery("SELECT e FROM " + type.name() + " e", Object.class)
        .getResultList()
        .stream()
        .map(Provider.current()::unproxy)
        .toList();
  }

  /** Sets the owning side, as any caller of the persister would too. */
  static void link(Object owner, Link link, Object target) {
    if (link.is(Option.PLAIN_KEY)) {
      link.target()
          .keyColumns("")
          .forEach(id -> Attributes.set(owner, link.name() + "_" + id, Attributes.get(target, id)));
    } else if (link.isMany()) {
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
    if (link.is(Option.PLAIN_KEY)) {
      link.columns().forEach(attribute -> Attributes.set(owner, attribute, null));
    } else if (link.isMany()) {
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
                    || (link.is(Option.CASCADES_BY_DDL) && !link.target().isSoft())
                    || (purge
                        && link.is(Option.REQUIRED)
                        && !(link.is(Option.PLAIN_KEY) && link.target().isSoft())))) {
              gone.add(owner);
            }
            if (gone.contains(owner) && link.is(Option.CASCADES)) {
              gone.add(target);
            }
          });
    }
    forEachLink(
        (owner, link, target) -> {
          boolean keyStays =
              !gone.contains(owner)
                  || link.is(Option.PLAIN_KEY)
                  || (link.owner().isSoft() && !link.isMany());
          if (gone.contains(target)
              && !link.target().isSoft()
              && keyStays
              && !link.is(Option.REQUIRED)) {
            unlink(owner, link, target);
          }
        });
    em.flush();
    // The provider does not order deletes by plain keys, but a required link leads to an earlier
    // type.
    boolean byType =
        world.model.links().stream()
            .anyMatch(link -> link.is(Option.PLAIN_KEY) && link.is(Option.REQUIRED));
    for (int i = byType ? world.model.types().size() - 1 : -1; i >= 0; i--) {
      gone.stream()
          .filter(world.javaType(world.model.types().get(i))::isInstance)
          .filter(em::contains)
          .forEach(em::remove);
      em.flush();
    }
    gone.stream().filter(em::contains).forEach(em::remove);
    em.flush();
    if (gone.stream().anyMatch(em::contains)) {
      throw new IllegalStateException("The cascade of a row that stays has undone a remove.");
    }
  }

  private interface LinkAction {
    void accept(Object owner, Link link, Object target);
  }

  private void forEachLink(LinkAction action) {
    for (Link link : world.model.links()) {
      for (Object owner : all(link.owner())) {
        targets(owner, link).forEach(target -> action.accept(owner, link, target));
      }
    }
  }

  private List<Object> targets(Object owner, Link link) {
    return !link.is(Option.PLAIN_KEY)
        ? ModelUnit.targets(owner, link.name())
        : all(link.target()).stream()
            .filter(
                target ->
                    Attributes.get(target, "id").equals(Attributes.get(owner, link.name() + "_id")))
            .toList();
  }
}
