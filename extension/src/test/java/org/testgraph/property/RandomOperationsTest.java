package org.testgraph.property;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.testgraph.Plan.Action.DELETE;
import static org.testgraph.Plan.Action.INSERT;
import static org.testgraph.Plan.Action.UNLINK;
import static org.testgraph.testing.Attributes.get;
import static org.testgraph.testing.Attributes.set;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterContainer;
import org.testgraph.Fixture;
import org.testgraph.Plan;
import org.testgraph.RemoveBlockedException;
import org.testgraph.property.CompanyModel.Member;
import org.testgraph.property.CompanyModel.Org;
import org.testgraph.property.CompanyModel.Team;
import org.testgraph.property.World.Outcome;
import org.testgraph.property.World.RowId;
import org.testgraph.property.World.Tie;
import org.testgraph.testing.Unit;

/**
 * Runs random operations on random graphs, and compares the database and each plan with {@link
 * World}. {@code -Djqwik.tries.default=5000} runs more of them.
 */
class RandomOperationsTest {
  private static final Unit unit = new Unit(CompanyModel.class);

  private Random random;
  private World world;

  @AfterContainer
  static void close() {
    unit.close();
  }

  @Property(seed = "2024", shrinking = ShrinkingMode.OFF)
  void theDatabaseTheObjectsAndTheCacheFollowTheRules(@ForAll Random source) {
    random = source;
    unit.reset();
    List<Runnable> operations =
        List.of(
            this::persist,
            this::remove,
            this::remove,
            this::removeByHook,
            this::purgeAll,
            this::merge,
            this::create,
            this::fixture);
    for (int step = 0; step < 7; step++) {
      world = World.read(unit);
      (step < 2 || world.versions().isEmpty() ? operations.get(0) : pick(operations)).run();
      if (random.nextInt(4) == 0) {
        unit.judge();
      }
      if (random.nextBoolean()) {
        unit.em().clear();
      }
    }
    unit.judge();
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private void inEitherTransaction(Runnable call) {
    if (random.nextBoolean()) {
      unit.inTransaction(call);
    } else {
      call.run();
    }
  }

  private void assertRowsAndTies() {
    World actual = World.read(unit);
    assertThat(actual.versions().keySet())
        .containsExactlyInAnyOrderElementsOf(world.versions().keySet());
    assertThat(actual.ties()).containsExactlyInAnyOrderElementsOf(world.ties());
  }

  private void persist() {
    RandomGraph graph = new RandomGraph(unit, world, random, true);
    if (graph.roots.size() == 1) {
      assertThat(unit.persister().preview().persist(graph.roots.get(0)).count(INSERT, Object.class))
          .isEqualTo(graph.created.size());
    }
    inEitherTransaction(() -> unit.persister().persistAll(graph.roots));
    graph.addTo(world);
    assertRowsAndTies();
  }

  private void remove() {
    List<RowId> rows =
        Stream.generate(() -> pick(world.rows(Object.class))).limit(1 + random.nextInt(2)).toList();
    List<Object> entities = rows.stream().map(row -> RandomGraph.any(unit, row, random)).toList();
    boolean purge = rows.size() == 1 && random.nextBoolean();
    Outcome expected = world.outcome(rows, purge);
    if (rows.size() == 1) {
      assertPlan(
          purge
              ? unit.persister().preview().purge(entities.get(0))
              : unit.persister().preview().remove(entities.get(0)),
          expected);
    }
    assertRemoval(
        expected,
        () ->
            assertPlan(
                purge
                    ? unit.persister().purge(entities.get(0))
                    : unit.persister().removeAll(entities),
                expected));
  }

  private void purgeAll() {
    Class<?> type = random.nextInt(5) == 0 ? Object.class : pick(Relation.TYPES);
    Outcome expected = world.outcome(world.rows(type), true);
    assertRemoval(expected, () -> assertPlan(unit.persister().purgeAll(type), expected));
  }

  private void removeByHook() {
    List<RowId> rows = world.rows(random.nextBoolean() ? Org.class : Member.class);
    if (!rows.isEmpty()) {
      RowId row = pick(rows);
      assertRemoval(
          world.outcome(List.of(row), false),
          () -> {
            unit.em().remove(unit.em().find(row.type(), row.id()));
            if (!unit.em().getTransaction().isActive()) {
              unit.inTransaction(() -> {});
            }
          });
    }
  }

  private void assertRemoval(Outcome expected, Runnable call) {
    CompanyModel.removedMembers.set(0);
    if (expected.blocked()) {
      assertThatThrownBy(call::run).isInstanceOf(RemoveBlockedException.class);
    } else {
      inEitherTransaction(call);
      world.apply(expected);
      assertThat(CompanyModel.removedMembers)
          .hasValue((int) count(expected.deleted(), Member.class));
    }
    assertRowsAndTies();
    assertThat(World.read(unit).versions()).isEqualTo(world.versions());
  }

  private static void assertPlan(Plan plan, Outcome expected) {
    assertThat(plan.isBlocked()).as("%s", plan).isEqualTo(expected.blocked());
    for (Class<?> type : Relation.TYPES) {
      assertThat(plan.count(DELETE, type))
          .as("%s", plan)
          .isEqualTo(count(expected.deleted(), type));
      assertThat(expected.blocked() || plan.count(UNLINK, type) == count(expected.unlinked(), type))
          .as("%s", plan)
          .isTrue();
    }
  }

  private static long count(Set<RowId> rows, Class<?> type) {
    return rows.stream().filter(row -> row.type() == type).count();
  }

  private void merge() {
    if (world.rows(Team.class).isEmpty()) {
      return;
    }
    RowId row = pick(world.rows(Team.class));
    Team copy = (Team) unit.detached(RandomGraph.any(unit, row, random), "members");
    List<Member> dropped =
        copy.members.stream()
            .sorted(Comparator.comparing(member -> member.id))
            .filter(member -> random.nextBoolean())
            .toList();
    copy.members.removeAll(dropped);
    copy.members.forEach(member -> set(member, "name", "edited " + random.nextInt()));
    Member added = (Member) RandomGraph.instantiate(Member.class);
    copy.members.add(added);
    inEitherTransaction(() -> unit.persister().merge(copy));
    world.apply(world.outcome(dropped.stream().map(RowId::of).toList(), false));
    world.versions().put(RowId.of(added), 1L);
    world.ties().add(new Tie(RowId.of(added), Relation.TEAM, row));
    assertRowsAndTies();
    assertThat(World.read(unit).versions()).containsEntry(row, world.versions().get(row) + 1);
    assertThat(unit.rows("SELECT id, name FROM Member WHERE team_id = " + row.id()))
        .containsExactlyInAnyOrderElementsOf(
            copy.members.stream().map(member -> member.id + " " + member.name).toList());
  }

  private void create() {
    Class<?> type = pick(Relation.TYPES);
    inEitherTransaction(() -> expectCreated(unit.persister().create(type)));
    assertRowsAndTies();
  }

  private void expectCreated(Object entity) {
    assertThat(world.versions().put(RowId.of(entity), 1L)).isNull();
    Relation.of(entity.getClass()).stream()
        .filter(Relation::required)
        .forEach(
            relation -> {
              Object target = get(entity, relation.attribute);
              world.ties().add(new Tie(RowId.of(entity), relation, RowId.of(target)));
              expectCreated(target);
            });
  }

  private void fixture() {
    RandomGraph graph = new RandomGraph(unit, world, random, false);
    Fixture fixture = unit.persister().fixture();
    inEitherTransaction(() -> fixture.persistAll(graph.roots));
    if (random.nextBoolean()) {
      unit.em().clear();
    }
    inEitherTransaction(fixture::close);
    assertRowsAndTies();
  }
}
