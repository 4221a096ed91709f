package org.testgraph.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.testgraph.Plan;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.plan.Summary.BlockerData;
import org.testgraph.internal.plan.Summary.StepData;
import org.testgraph.internal.store.ByCondition;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.RowSet;
import org.testgraph.internal.store.RowSets;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Step.Cause;
import org.testgraph.internal.store.Step.NewRow;
import org.testgraph.internal.store.Step.OldRow;
import org.testgraph.internal.store.Step.Unlink;
import org.testgraph.internal.store.Store;

/** Folds {@link Changes} into a {@link Plan}: one step for each action, type and association. */
public final class PlanBuilder {
  private static final int IDS_SHOWN = 5;

  /** What the rows of a group share; {@code kind} is an action, or the reason for blocking. */
  private record Shared(Object kind, EntityType type, @Nullable Association via) {}

  /** A step in the making. It hangs under the step that first led to it. */
  private static final class Group {
    final List<Group> children = new ArrayList<>();
    final List<String> ids = new ArrayList<>();
    final Shared shared;
    long count;

    Group(Shared shared) {
      this.shared = shared;
    }

    String via() {
      return Objects.toString(shared.via, "");
    }
  }

  /** An inserted or deleted row. One that is still to be inserted has no id to show. */
  private record Entry(Cause cause, Plan.Action action, EntityType type, @Nullable Row row) {}

  private final Store store;
  private final Map<Shared, Group> groups = new LinkedHashMap<>();
  private final List<Group> roots = new ArrayList<>();
  private final Map<Row, Group> deleted = new HashMap<>();
  private final Map<Class<?>, Long> repeatedUnlinks = new HashMap<>();

  private PlanBuilder(Store store) {
    this.store = store;
  }

  /** Summarises the changes of one planner. */
  public static Plan summary(Store store, Changes changes) {
    PlanBuilder builder = new PlanBuilder(store);
    List<Unlink> unlinks =
        changes.allDeletes().unlinks().stream().filter(Unlink::isInPlan).toList();
    builder.addRows(changes.saves().inserts(), changes.allDeletes().batches(), !unlinks.isEmpty());
    builder.addDeletes(changes.byCondition());
    builder.addUnlinks(unlinks);
    builder.addUnlinks(changes.byCondition());
    return builder.summary(changes.blockers());
  }

  /** Summarises rows that were inserted, each with a cause. */
  public static Plan ofInserts(Store store, List<NewRow> rows, List<Changes.Blocker> blockers) {
    PlanBuilder builder = new PlanBuilder(store);
    builder.addRows(rows, List.of(), /* areCauses= */ false);
    return builder.summary(blockers);
  }

  private Plan summary(List<Changes.Blocker> blockers) {
    List<Plan.Step> steps = new ArrayList<>();
    roots.forEach(root -> flatten(root, 0, steps));
    return new Summary(
        List.copyOf(steps), new PlanBuilder(store).blockers(blockers), Map.copyOf(repeatedUnlinks));
  }

  private void addRows(List<NewRow> inserts, List<Step.Delete> deletes, boolean areCauses) {
    List<Entry> entries = new ArrayList<>();
    for (NewRow row : inserts) {
      if (row.cause() != null) {
        entries.add(
            new Entry(row.cause(), Plan.Action.INSERT, store.model().typeOf(row.entity()), null));
      }
    }
    for (Step.Delete delete : deletes) {
      for (OldRow row : delete.rows()) {
        entries.add(
            new Entry(requireNonNull(row.cause()), Plan.Action.DELETE, delete.type(), row.row()));
      }
    }
    entries.sort(Comparator.comparingInt(entry -> entry.cause.number()));
    List<Group> byNumber = new ArrayList<>();
    for (Entry entry : entries) {
      Group parent = entry.cause.parent() == Cause.ROOT ? null : byNumber.get(entry.cause.parent());
      Group group = add(new Shared(entry.action, entry.type, entry.cause.via()), parent, entry.row);
      byNumber.add(group);
      if (areCauses && entry.row != null) {
        deleted.put(entry.row, group);
      }
    }
  }

  /** A row that loses links of several associations is in each of their steps, and counts once. */
  private void addUnlinks(List<Unlink> unlinks) {
    Map<Row, List<Association>> lost = new HashMap<>();
    for (Unlink unlink : unlinks) {
      for (LinkEnds link : unlink.links()) {
        Row row = unlink.stays(link);
        List<Association> earlier = lost.computeIfAbsent(row, r -> new ArrayList<>());
        if (!earlier.contains(unlink.association())) {
          earlier.add(unlink.association());
          Shared shared = new Shared(Plan.Action.UNLINK, row.type(), unlink.association());
          add(shared, deleted.get(unlink.goes(link)), row);
          if (earlier.size() > 1) {
            repeatedUnlinks.merge(row.type().javaType(), 1L, Long::sum);
          }
        }
      }
    }
  }

  private void addDeletes(ByCondition steps) {
    steps.deletes().stream()
        .sorted(Comparator.comparingInt(write -> write.rows.set().ancestors().size()))
        .forEach(write -> add(Plan.Action.DELETE, write));
  }

  private void addUnlinks(ByCondition steps) {
    for (ByCondition.Write write : steps.unlinks()) {
      add(Plan.Action.UNLINK, write);
      write.shown.forEach(
          tally -> repeatedUnlinks.merge(tally.type().javaType(), tally.count(), Long::sum));
      write.fresh.forEach(
          tally -> repeatedUnlinks.merge(tally.type().javaType(), -tally.count(), Long::sum));
    }
    repeatedUnlinks.values().removeIf(count -> count == 0);
  }

  private void add(Plan.Action action, ByCondition.Write write) {
    RowSet.Way way = write.rows.set().way();
    for (RowSets.Tally tally : write.shown) {
      if (tally.count() > 0) {
        add(
            new Shared(action, tally.type(), way == null ? null : way.shownAs()),
            way == null ? null : groupOf(way.parent()),
            tally.count(),
            tally.first());
      }
    }
  }

  /** The step that has rows of the set, or else any that deletes rows of its hierarchy. */
  private @Nullable Group groupOf(RowSet set) {
    Association via = set.way() == null ? null : set.way().shownAs();
    return groups.values().stream()
        .filter(
            group ->
                group.shared.kind == Plan.Action.DELETE
                    && group.shared.type.root() == set.type().root())
        .min(Comparator.comparing(group -> !Objects.equals(group.shared.via, via)))
        .orElse(null);
  }

  private List<Plan.Blocker> blockers(List<Changes.Blocker> found) {
    List<Plan.Blocker> blockers = new ArrayList<>();
    for (Changes.Blocker blocker : found) {
      if (blocker instanceof Changes.BlockingRow each) {
        Shared shared = new Shared(each.reason(), each.row().type(), each.via());
        add(shared, null, each.hidden() ? null : each.row());
      } else if (blocker instanceof Changes.BlockingTable each) {
        String via = each.key().table().label() + "." + each.key().name();
        blockers.add(new BlockerData(Object.class, via, each.count(), List.of(), each.reason()));
      } else if (blocker instanceof Changes.UnfilledLink each) {
        blockers.add(
            new BlockerData(
                each.type().javaType(), each.via().toString(), 0, List.of(), each.reason()));
      }
    }
    for (Group group : roots) {
      String reason = (String) group.shared.kind;
      Class<?> type = group.shared.type.javaType();
      blockers.add(new BlockerData(type, group.via(), group.count, List.copyOf(group.ids), reason));
    }
    return List.copyOf(blockers);
  }

  private Group add(Shared shared, @Nullable Group parent, @Nullable Row row) {
    return add(shared, parent, 1, row == null ? List.of() : List.of(row));
  }

  private Group add(Shared shared, @Nullable Group parent, long count, List<Row> first) {
    Group group = groups.computeIfAbsent(shared, Group::new);
    if (group.count == 0) {
      (parent == null ? roots : parent.children).add(group);
    }
    group.count += count;
    for (int i = 0; i < first.size() && group.ids.size() < IDS_SHOWN; i++) {
      group.ids.add(store.context().describe(first.get(i)));
    }
    return group;
  }

  private static void flatten(Group group, int depth, List<Plan.Step> steps) {
    Plan.Action action = (Plan.Action) group.shared.kind;
    Class<?> type = group.shared.type.javaType();
    steps.add(new StepData(action, type, group.via(), group.count, List.copyOf(group.ids), depth));
    group.children.forEach(child -> flatten(child, depth + 1, steps));
  }
}
