package org.testgraph.internal.persist;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.Row;

/** Reconciles the mappings of a foreign key that is mapped twice. */
final class DoubleMappedKeys {
  private final Graph graph;

  /** An association that is to follow its basic attributes, and the row that those name. */
  private record Named(Node node, Association association, Row row) {}

  private final List<Named> named = new ArrayList<>();

  DoubleMappedKeys(Graph graph) {
    this.graph = graph;
  }

  void reconcile() {
    for (Node node : List.copyOf(graph.nodes)) {
      for (Association association : node.type.associations()) {
        if (node.isWalked() && !graph.ignores(node, association)) {
          reconcile(node, association);
        }
      }
    }
    graph.lookup.ask(
        named.stream().map(Named::row).filter(row -> !graph.newRows.containsKey(row)).toList());
    named.forEach(each -> link(each.node, each.association, each.row));
  }

  private void reconcile(Node node, Association association) {
    KeyAttributes basics = association.keyAttributes();
    String sameAs = association.sameAs();
    if (sameAs != null) {
      followCopy(node, association, requireNonNull(node.type.association(sameAs)));
    } else if (basics != null
        && association.storage() == Storage.COLUMN
        && association.slot().isLoaded(node.entity)) {
      compare(node, association, basics);
    }
  }

  /** If just the read-only copy was set, the written association takes the copy's target. */
  private void followCopy(Node node, Association copy, Association written) {
    if (copy.slot().isLoaded(node.entity) && graph.isChanged(node, copy)) {
      Node target = graph.target(node, copy);
      boolean unset =
          node.needsInsert()
              ? graph.target(node, written) == null
              : !graph.isChanged(node, written);
      if (target != null && unset && written.target().isInstance(target.entity)) {
        graph.set(node, written, target);
      }
    }
  }

  private void compare(Node node, Association association, KeyAttributes basics) {
    Node target = graph.target(node, association);
    boolean basicsSet = basics.areSet(node.entity);
    boolean changed = graph.isChanged(node, association);
    if (target != null && basicsSet && basics.name(node.entity, target.entity)) {
      return;
    }
    if (target != null && changed) {
      if (node.needsInsert() && basicsSet && graph.store.context().keyOf(target.entity) != null) {
        throw Refusals.keyDisagrees(node, association);
      }
    } else if (changed && !node.needsInsert()) {
      graph.edits.clearKeyAttributes(new Side(node, association));
    } else if (node.needsInsert() || basics.areWritten()) {
      Object key = basics.key(node.entity);
      if (key != null) {
        Row row = new Row(graph.store.model().type(association.target()), key);
        named.add(new Named(node, association, row));
      } else if (target != null && (!basicsSet || isOverruled(node, association, basics))) {
        graph.set(node, association, null);
      }
    }
  }

  /** Whether the application has changed the basic attributes, so the link's target is stale. */
  private boolean isOverruled(Node node, Association association, KeyAttributes basics) {
    return !node.needsInsert()
        && basics.areWritten()
        && graph.store.tracking().hasUnflushedChange(node.entity, association);
  }

  private void link(Node node, Association association, Row row) {
    Node target = graph.newRows.get(row);
    Object managed = graph.lookup.managed(row);
    if (target == null && managed != null && !graph.isRemoved(managed)) {
      target = graph.nodeOf(managed, node, association);
    }
    if (target != null && association.target().isInstance(target.entity)) {
      graph.set(node, association, target);
    } else if (node.needsInsert()
        && !association.is(Flag.SHARES_ID)
        && node.type.rivalsOf(association).isEmpty()) {
      throw Refusals.keyNamesNoRow(node, association, graph.store.context().describe(row));
    } else if (!association.is(Flag.SHARES_ID)
        && graph.target(node, association) != null
        && isOverruled(node, association, requireNonNull(association.keyAttributes()))) {
      graph.set(node, association, null);
    }
  }
}
