package org.testgraph.property;

import static org.testgraph.testing.Attributes.get;
import static org.testgraph.testing.Attributes.set;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.testgraph.property.World.RowId;
import org.testgraph.property.World.Tie;
import org.testgraph.testing.Unit;

/** Random new objects, tied to each other and to existing rows, each tie from a random side. */
final class RandomGraph {
  private static final AtomicLong ASSIGNED_IDS = new AtomicLong(1_000_000);

  private record Planned(Object from, Relation relation, Object to) {}

  final List<Object> created = new ArrayList<>();
  final List<Object> roots = new ArrayList<>();
  private final List<Planned> planned = new ArrayList<>();
  private final Set<Object> reachable = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Object> partnered = new HashSet<>();
  private final Unit unit;
  private final World world;
  private final Random random;

  RandomGraph(Unit unit, World world, Random random, boolean changesExistingRows) {
    this.unit = unit;
    this.world = world;
    this.random = random;
    IntStream.rangeClosed(0, random.nextInt(7))
        .forEach(i -> created.add(instantiate(pick(Relation.TYPES))));
    for (int next = 0; next < created.size(); next++) {
      Object entity = created.get(next);
      if (!reachable.contains(entity)) {
        roots.add(entity);
      }
      for (Relation relation : Relation.of(entity.getClass())) {
        if (relation.required() || random.nextInt(3) > 0) {
          tie(entity, relation, next);
        }
      }
    }
    if (changesExistingRows && !world.versions().isEmpty()) {
      retie(pick(world.rows(Object.class)));
    }
    Collections.shuffle(roots, random);
  }

  static Object instantiate(Class<?> type) {
    try {
      Object entity = type.getDeclaredConstructor().newInstance();
      if (type == CompanyModel.Member.class) {
        set(entity, "id", ASSIGNED_IDS.incrementAndGet());
      }
      return entity;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(type.getName(), e);
    }
  }

  /** An existing row as a managed, detached or id-only object. */
  static Object any(Unit unit, RowId row, Random random) {
    Object stub = instantiate(row.type());
    set(stub, "id", row.id());
    return switch (random.nextInt(3)) {
      case 0 -> stub;
      case 1 -> unit.detached(stub);
      default -> unit.managed(stub);
    };
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private void tie(Object from, Relation relation, int position) {
    List<Object> candidates = new ArrayList<>(world.rows(relation.to));
    created.stream().filter(relation.to::isInstance).forEach(candidates::add);
    if (relation == Relation.HOLDER) {
      candidates.removeIf(
          member ->
              partnered.contains(member)
                  || world.hasTie(tie -> tie.relation() == relation && tie.to().equals(member)));
    }
    if (candidates.isEmpty() && relation.required()) {
      candidates.add(instantiate(relation.to));
      created.addAll(candidates);
    }
    if (candidates.isEmpty()) {
      return;
    }
    Object choice = pick(candidates);
    if (relation == Relation.HOLDER) {
      partnered.add(choice);
    }
    Object to = choice instanceof RowId row ? any(unit, row, random) : choice;
    boolean managed = choice instanceof RowId && unit.em().contains(to);
    int sides = relation.inverse != null && (managed || to == choice) ? random.nextInt(3) : 0;
    if (sides != 1) {
      link(from, relation.attribute, to);
      if (created.indexOf(to) > position) {
        reachable.add(to);
      }
    }
    if (sides != 0) {
      link(to, relation.inverse, from);
      if (managed) {
        roots.add(to);
      }
    }
    planned.add(new Planned(from, relation, to));
  }

  /** Moves an existing row to a new object, or has a new object adopt one that has no owner. */
  private void retie(RowId row) {
    Relation relation = pick(Relation.of(row.type()));
    List<Object> targets =
        created.stream()
            .filter(relation.to::isInstance)
            .filter(target -> !partnered.contains(target))
            .toList();
    if (targets.isEmpty()) {
      return;
    }
    Object to = pick(targets);
    boolean free =
        relation.many()
            || !world.hasTie(tie -> tie.from().equals(row) && tie.relation() == relation);
    Object from = any(unit, row, random);
    if (free && relation.inverse != null && random.nextBoolean()) {
      link(to, relation.inverse, from);
    } else {
      from = unit.managed(from);
      link(from, relation.attribute, to);
      roots.add(from);
    }
    planned.add(new Planned(from, relation, to));
  }

  @SuppressWarnings("unchecked")
  private static void link(Object owner, String attribute, Object target) {
    if (get(owner, attribute) instanceof Collection<?> members) {
      ((Collection<Object>) members).add(target);
    } else {
      set(owner, attribute, target);
    }
  }

  /** Adds the graph to the reference, once its objects have their ids. */
  void addTo(World expected) {
    created.forEach(entity -> expected.versions().put(RowId.of(entity), 1L));
    for (Planned tie : planned) {
      RowId from = RowId.of(tie.from);
      expected
          .ties()
          .removeIf(
              old ->
                  !tie.relation.many()
                      && old.relation() == tie.relation
                      && old.from().equals(from));
      expected.ties().add(new Tie(from, tie.relation, RowId.of(tie.to)));
    }
  }
}
