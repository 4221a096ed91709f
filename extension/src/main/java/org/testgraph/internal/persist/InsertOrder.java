package org.testgraph.internal.persist;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.PlainKey;
import org.testgraph.internal.model.support.Dependencies;
import org.testgraph.internal.model.support.Dependencies.Cut;
import org.testgraph.internal.store.Schema;

/**
 * Decides the order of the inserts: each row after the rows that it needs. A cycle is cut at an
 * optional link, or else at one whose column may be null, and that link is written after the
 * inserts.
 *
 * @param nodes the nodes to insert, in order
 * @param cuts the links that have to wait
 */
record InsertOrder(List<Node> nodes, List<NodeLink> cuts) {

  static InsertOrder of(Graph graph) {
    List<Node> nodes = new ArrayList<>();
    Map<EntityType, Integer> typeRanks = new HashMap<>();
    for (Node node : graph.nodes) {
      if (node.needsInsert()) {
        node.index = nodes.size();
        nodes.add(node);
        node.typeRank = typeRanks.computeIfAbsent(node.type, type -> typeRanks.size());
      }
    }
    Dependencies<NodeLink> dependencies = new Dependencies<>(nodes.size());
    for (NodeLink link : graph.owningLinks) {
      if (link.owner().needsInsert() && link.target().needsInsert() && graph.holds(link)) {
        addDependency(graph.store.schema(), link, dependencies);
      }
    }
    int[] levels =
        dependencies.levels(
            cycle -> {
              throw Refusals.requiredCycle(cycle);
            });
    // Rows of one type stay together within a level, so that their statements can share a batch.
    Comparator<Node> byLevel = Comparator.comparingInt(node -> levels[node.index]);
    nodes.sort(byLevel.thenComparingInt(node -> node.typeRank));
    List<NodeLink> cuts = new ArrayList<>(dependencies.cuts());
    cuts.removeIf(
        link ->
            link.association().is(Flag.SHARES_ID)
                || isToOneJoinRow(link.association())
                || isOnlyAWish(graph.store.schema(), link));
    return new InsertOrder(nodes, cuts);
  }

  private static void addDependency(
      Schema schema, NodeLink link, Dependencies<NodeLink> dependencies) {
    Association association = link.association();
    int owner = link.owner().index;
    int target = link.target().index;
    if (association.storage() == Storage.COLUMN) {
      Cut cut = cut(schema, link);
      boolean ownIdIsKnown =
          owner == target && !link.owner().type.has(EntityType.Trait.ID_AFTER_INSERT);
      if (cut == Cut.FREELY || !ownIdIsKnown) {
        dependencies.add(owner, target, link, cut);
      }
    } else if (association.storage() == Storage.ENTRY || isToOneJoinRow(association)) {
      dependencies.add(owner, target, link, Cut.FREELY);
    } else if (association.storage() == Storage.TARGET_COLUMN) {
      boolean required = schema.isNeededToInsert(association);
      if (required || association.keyAttributes() != null) {
        dependencies.add(target, owner, link, required ? Cut.NEVER : Cut.FREELY);
      }
    }
    // The provider writes join rows, and other keys in a target's row, after all the inserts.
  }

  private static Cut cut(Schema schema, NodeLink link) {
    Association association = link.association();
    if (association.plainKey() == null && !schema.isRequired(association)) {
      return Cut.FREELY;
    }
    return schema.canWait(association) || isOnlyAWish(schema, link) ? Cut.IF_NO_OTHER : Cut.NEVER;
  }

  /**
   * Whether a plain key in a cycle is inserted as it is: it may name another row than the one that
   * it looks like, or it cannot be null and its check may wait for the commit.
   */
  private static boolean isOnlyAWish(Schema schema, NodeLink link) {
    PlainKey key = link.association().plainKey();
    return key != null
        && (!link.owner().plainKeys.contains(link)
            || (key.constraint().deferrable() && !schema.canWait(link.association())));
  }

  /** Hibernate writes such a join row with the owner's row if possible, and else by an update. */
  private static boolean isToOneJoinRow(Association association) {
    return association.storage() == Storage.JOIN_TABLE && !association.is(Flag.MANY);
  }
}
