package org.testgraph.internal.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.testgraph.Plan;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;

/** Folds rows into the steps of a {@link Plan}, one for each action, type and association. */
public final class PlanBuilder {
  private static final int IDS_SHOWN = 5;

  /** A step in the making. It hangs under the step that first led to it. */
  public static final class Group {
    private final List<Group> children = new ArrayList<>();
    private final List<String> ids = new ArrayList<>();
    private final Key key;
    private long count;

    private Group(Key key) {
      this.key = key;
    }

    private void add(@Nullable Supplier<String> id) {
      count++;
      if (id != null && ids.size() < IDS_SHOWN) {
        ids.add(id.get());
      }
    }
  }

  /** What the rows of a group share; {@code kind} is an action, or the reason for blocking. */
  private record Key(Object kind, EntityType type, @Nullable Association via) {
    String viaName() {
      return via == null ? "" : via.toString();
    }
  }

  private final Map<Key, Group> groups = new HashMap<>();
  private final Map<Key, Group> blockers = new LinkedHashMap<>();
  private final List<Group> roots = new ArrayList<>();
  private final Map<Class<?>, Long> repeatedUnlinks = new HashMap<>();

  public Group add(
      Plan.Action action,
      EntityType type,
      @Nullable Association via,
      @Nullable Group cause,
      @Nullable Supplier<String> id) {
    Key key = new Key(action, type, via);
    Group group = groups.get(key);
    if (group == null) {
      group = new Group(key);
      groups.put(key, group);
      (cause == null ? roots : cause.children).add(group);
    }
    group.add(id);
    return group;
  }

  /** Notes that a row was added to a second UNLINK step, so that it is counted once. */
  public void repeatedUnlink(EntityType type) {
    repeatedUnlinks.merge(type.javaType(), 1L, Long::sum);
  }

  public void block(
      EntityType type, Association via, String reason, @Nullable Supplier<String> id) {
    blockers.computeIfAbsent(new Key(reason, type, via), Group::new).add(id);
  }

  public Plan build() {
    List<Plan.Step> steps = new ArrayList<>();
    roots.forEach(root -> flatten(root, 0, steps));
    List<Plan.Blocker> blocking = new ArrayList<>();
    blockers.forEach(
        (key, group) ->
            blocking.add(
                new Summary.BlockerData(
                    key.type.javaType(),
                    key.viaName(),
                    group.count,
                    List.copyOf(group.ids),
                    (String) key.kind)));
    return new Summary(List.copyOf(steps), List.copyOf(blocking), Map.copyOf(repeatedUnlinks));
  }

  private static void flatten(Group group, int depth, List<Plan.Step> steps) {
    Key key = group.key;
    steps.add(
        new Summary.StepData(
            (Plan.Action) key.kind,
            key.type.javaType(),
            key.viaName(),
            group.count,
            List.copyOf(group.ids),
            depth));
    group.children.forEach(child -> flatten(child, depth + 1, steps));
  }
}
