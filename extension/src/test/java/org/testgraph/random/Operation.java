package org.testgraph.random;

import static org.testgraph.random.RandomModel.pick;

import jakarta.persistence.CacheRetrieveMode;
import jakarta.persistence.CacheStoreMode;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.Plan;
import org.testgraph.random.RandomModel.EntitySpec;
import org.testgraph.random.RandomModel.KeyKind;
import org.testgraph.random.RandomModel.Kind;
import org.testgraph.random.RandomModel.Link;
import org.testgraph.random.RandomModel.Option;
import org.testgraph.testing.Attributes;

/**
 * One random call, in a persistence context that holds random objects. The same seed gives the same
 * call, by the persister or by hand.
 */
final class Operation {
  enum Call {
    REMOVE,
    PURGE,
    PURGE_ALL,
    HOOK,
    PERSIST,
    MERGE,
    FIXTURE
  }

  private final ModelUnit world;
  private final Random random;
  private final EntityManager em;
  private final HandWritten hand;
  private final Call call;
  private final boolean byHand;
  private final List<Object> made = new ArrayList<>();

  Operation(ModelUnit world, Call call, long seed, boolean byHand) {
    this.world = world;
    this.call = call;
    this.random = new Random(seed);
    this.em = world.unit.em();
    this.hand = new HandWritten(world, em);
    this.byHand = byHand;
  }

  /** Warms the cache, loads some objects with some of their associations, and edits a few. */
  Operation prepare() {
    if (random.nextBoolean()) {
      world.unit.warmCache();
    }
    for (int i = random.nextInt(3) * random.nextInt(4); i > 0; i--) {
      EntitySpec type = pick(random, world.model.types());
      Object entity = world.find(em, type, visibleRow(type));
      world.associations(type).stream()
          .filter(association -> random.nextBoolean())
          .forEach(association -> ModelUnit.targets(entity, association));
      if (random.nextInt(3) == 0 && call != Call.MERGE && call != Call.FIXTURE) {
        edit(entity, type);
      }
    }
    return this;
  }

  /** Leaves an unflushed change: a new name, and maybe another target for a one-way link. */
  private void edit(Object entity, EntitySpec type) {
    Attributes.set(entity, "name", Attributes.get(entity, "name") + "?");
    for (Link link : world.model.linksOf(type)) {
      if (link.kind() == Kind.MANY_TO_ONE && !link.is(Option.TWO_WAY) && random.nextBoolean()) {
        Object target = world.find(em, link.target(), visibleRow(link.target()));
        HandWritten.link(entity, link, target);
        HandWritten.completeLink(entity, link, target);
      }
    }
  }

  private int visibleRow(EntitySpec type) {
    return 1 + random.nextInt(type.hides() ? SeedRows.ROWS - 1 : SeedRows.ROWS);
  }

  /** Runs the call in a transaction, and returns its plan if it has one. */
  String run() {
    EntitySpec type = pick(random, world.model.types());
    int row = visibleRow(type);
    boolean managed = random.nextBoolean();
    EntityPersister persister = world.unit.persister();
    em.getTransaction().begin();
    Plan plan = null;
    switch (call) {
      case REMOVE, PURGE, HOOK -> {
        Object entity =
            managed || byHand || call == Call.HOOK
                ? world.find(em, type, row)
                : world.withId(type, row);
        if (byHand) {
          hand.remove(List.of(entity), call == Call.PURGE);
        } else if (call == Call.HOOK) {
          removeWithHook(entity);
        } else {
          plan = call == Call.PURGE ? persister.purge(entity) : persister.remove(entity);
        }
      }
      case PURGE_ALL -> {
        if (byHand) {
          hand.remove(hand.all(type), true);
        } else {
          plan = persister.purgeAll(world.javaType(type));
        }
      }
      case PERSIST -> {
        make(type, 0);
        if (byHand) {
          made.forEach(em::persist);
        } else {
          persister.persistAll(made);
        }
      }
      case MERGE -> merge(persister, type, row);
      case FIXTURE -> {
        try (Fixture fixture = persister.fixture()) {
          fixture.create(world.javaType(type));
          if (managed) {
            em.clear();
          }
        }
      }
    }
    em.getTransaction().commit();
    return plan == null ? "done" : counts(plan);
  }

  private String counts(Plan plan) {
    return world.model.types().stream()
        .map(world::javaType)
        .map(
            type ->
                plan.count(Plan.Action.DELETE, type) + "/" + plan.count(Plan.Action.UNLINK, type))
        .toList()
        .toString();
  }

  private void removeWithHook(Object entity) {
    Flavour.current()
        .withHook(
            em,
            () -> {
              em.remove(entity);
              em.flush();
            });
  }

  /** A new object, with links to stored objects, to earlier new ones and to further new ones. */
  private Object make(EntitySpec type, int depth) {
    int row = 11 + made.size();
    Object entity =
        type.key() == KeyKind.GENERATED ? world.blank(type, row) : world.withId(type, row);
    Attributes.set(entity, "name", SeedRows.name(type, row));
    made.add(entity);
    for (Link link : world.model.linksOf(type)) {
      if (link.is(Option.REQUIRED) || (depth < 3 && random.nextBoolean())) {
        Object target = target(link, depth);
        if (link.is(Option.SHARES_ID)) {
          Attributes.set(entity, "id", Attributes.get(target, "id"));
        }
        HandWritten.link(entity, link, target);
        if (byHand) {
          HandWritten.completeLink(entity, link, target);
        }
      }
    }
    return entity;
  }

  private Object target(Link link, int depth) {
    boolean shared = link.kind() == Kind.MANY_TO_ONE || link.kind() == Kind.MANY_TO_MANY;
    List<Object> earlier = made.stream().filter(world.javaType(link.target())::isInstance).toList();
    int choice = shared ? random.nextInt(3) : -1;
    // A plain key cannot name a row whose id is yet to be generated.
    choice = link.is(Option.PLAIN_KEY) && link.target().key() == KeyKind.GENERATED ? 0 : choice;
    if (choice == 0) {
      return world.find(em, link.target(), visibleRow(link.target()));
    }
    return choice == 1 && !earlier.isEmpty()
        ? pick(random, earlier)
        : make(link.target(), depth + 1);
  }

  /** Renames a root, and drops one member of one of its associations. */
  private void merge(EntityPersister persister, EntitySpec type, int row) {
    List<String> associations = world.associations(type);
    String association = associations.isEmpty() ? "" : pick(random, associations);
    Link link =
        world.model.links().stream()
            .filter(each -> association.equals(each.name()) || association.equals(each.inverse()))
            .findAny()
            .orElse(null);
    boolean inverse = link != null && association.equals(link.inverse());
    Object root;
    Object member;
    try (EntityManager other = world.unit.factory().createEntityManager()) {
      // Through the cache, EclipseLink can serve a partly cached entity with a link missing.
      other.setProperty("jakarta.persistence.cache.retrieveMode", CacheRetrieveMode.BYPASS);
      other.setProperty("jakarta.persistence.cache.storeMode", CacheStoreMode.BYPASS);
      root = world.find(byHand ? em : other, type, row);
      member =
          link == null
              ? null
              : ModelUnit.targets(root, association).stream()
                  .min(Comparator.comparing(each -> (String) Attributes.get(each, "name")))
                  .orElse(null);
    }
    Attributes.set(root, "name", SeedRows.name(type, row) + "!");
    // Dropping a link means more than these few lines do by hand if it is required, or if it is its
    // own way back or cascades along that.
    boolean owned = link != null && link.is(inverse ? Option.INVERSE_CASCADES : Option.CASCADES);
    if (member != null
        && !link.owner().equals(link.target())
        && !(owned && ownAlike(type, inverse ? link.owner() : link.target()))
        && !(link.is(Option.CASCADES)
            && (link.is(Option.INVERSE_CASCADES) || (inverse && link.is(Option.ORPHANS))))
        && (!link.is(Option.REQUIRED) || (inverse && owned))) {
      if (byHand && owned) {
        hand.remove(List.of(member), false);
      }
      if (!inverse) {
        HandWritten.unlink(root, link, member);
      } else if (link.kind() == Kind.ONE_TO_ONE) {
        Attributes.set(root, association, null);
      } else {
        ModelUnit.list(root, association).remove(member);
      }
      if (byHand && inverse && !owned) {
        if (ModelUnit.targets(member, link.name()).isEmpty()) {
          // EclipseLink has loaded it with the link missing, and would see no change to write.
          HandWritten.link(member, link, root);
          em.flush();
        }
        HandWritten.unlink(member, link, root);
      }
    }
    if (!byHand) {
      persister.merge(root);
    }
  }

  /**
   * Plain JPA cannot spare a row that the root still lists from the cascade of a dropped member.
   */
  private boolean ownAlike(EntitySpec root, EntitySpec member) {
    return world.model.linksOf(root).stream()
        .filter(link -> link.is(Option.CASCADES))
        .anyMatch(
            own ->
                world.model.linksOf(member).stream()
                    .anyMatch(
                        link -> link.is(Option.CASCADES) && link.target().equals(own.target())));
  }
}
