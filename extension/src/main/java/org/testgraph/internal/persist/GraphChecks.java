package org.testgraph.internal.persist;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.store.Store;

/** Refuses a graph that the mapping makes impossible to save. */
final class GraphChecks {
  private final Graph graph;
  private final Store store;

  /** Refusals that wait, because a PrePersist callback may still set what is missing. */
  private final Map<Node, List<Association>> postponed = new HashMap<>();

  GraphChecks(Graph graph) {
    this.graph = graph;
    this.store = graph.store;
  }

  void check() {
    checkHolders();
    Map<List<Object>, Node> derivedIds = new HashMap<>();
    for (Node node : List.copyOf(graph.nodes)) {
      if (node.needsInsert()) {
        node.type.checkWritable();
        checkRequired(node);
        checkListed(node);
        if (node.row == null && !node.type.has(EntityType.Trait.GENERATED_ID)) {
          checkId(node, derivedIds);
        }
      } else if (node.state == Node.State.MANAGED) {
        checkRequired(node);
      }
    }
  }

  boolean hasPostponed(Node node) {
    return postponed.containsKey(node);
  }

  /** Throws the postponed refusal of a node whose callbacks have left the association null. */
  void recheck(Node node) {
    for (Association association : postponed.getOrDefault(node, List.of())) {
      if (association.slot().isNull(node.entity)) {
        throw missing(node, association);
      }
    }
  }

  private void checkRequired(Node node) {
    for (Association association : node.type.associations()) {
      if (isMissing(node, association)
          && !(node.needsInsert() && store.schema().mayBeFilled(association))) {
        if (!graph.awaitsCallbacks(node)) {
          throw missing(node, association);
        }
        Groups.add(postponed, node, association);
      }
    }
  }

  private GraphException missing(Node node, Association association) {
    return graph.ignores(node, association)
        ? Refusals.requiredIsIgnored(node, association)
        : Refusals.requiredIsNull(node, association);
  }

  private boolean isMissing(Node node, Association association) {
    Slot slot = association.slot();
    if (association.storage() == Storage.ENTRY) {
      return slot.isLoaded(node.entity) && slot.isNull(node.entity) && isNeeded(node, association);
    }
    if (association.is(Flag.MANY)
        || !slot.isLoaded(node.entity)
        || graph.target(node, association) != null
        || !isNeeded(node, association)) {
      return false;
    }
    KeyAttributes basics = association.keyAttributes();
    if (basics != null
        && basics.areWritten()
        && !association.is(Flag.SHARES_ID)
        && basics.areSet(node.entity)) {
      return false;
    }
    if (node.type.rivalsOf(association).stream()
        .filter(rival -> rival.slot().isLoaded(node.entity))
        .anyMatch(rival -> graph.target(node, rival) != null)) {
      return false;
    }
    if (association.is(Flag.DECLARED_OPTIONAL)
        && node.type.sharesJoinColumns()
        && node.type.referrers().stream()
            .anyMatch(holder -> node.type.linksWithin(holder).contains(association))) {
      // Only its holder's join column says NOT NULL, and this member may have no holder.
      return false;
    }
    boolean hasPlace =
        slot.isNull(node.entity)
            || (graph.ignores(node, association) && slot.target(node.entity) != null)
            || store.schema().refusesNull(association)
            || association.is(Flag.PART_OF_ID);
    return hasPlace && graph.isChanged(node, association);
  }

  private boolean isNeeded(Node node, Association association) {
    return (node.needsInsert() || association.is(Flag.READ_ONLY))
        ? store.schema().isNeededToInsert(association)
        : store.schema().isRequired(association);
  }

  /** Whether the attribute is unset, and is to get its value from the target of a plain key. */
  private static boolean isCopied(Node node, Attribute attribute) {
    return attribute.valueIn(node.entity) == null
        && node.plainKeys.stream()
            .anyMatch(
                key ->
                    requireNonNull(key.association().plainKey()).attributes().contains(attribute));
  }

  /** A member of a unidirectional one-to-many has room for one holder. */
  private void checkHolders() {
    Map<Association, List<NodeLink>> adopted = new LinkedHashMap<>();
    for (NodeLink link : graph.owningLinks) {
      if (link.association().storage() == Storage.TARGET_COLUMN) {
        Node member = link.target();
        for (NodeLink other : member.listedBy) {
          if (other.association().equals(link.association()) && other.owner() != link.owner()) {
            throw Refusals.otherOwner(link, "its join column");
          }
        }
        member.listedBy = Stream.concat(member.listedBy.stream(), Stream.of(link)).toList();
        if (!member.needsInsert()
            && (link.owner().needsInsert() || !store.schema().canBeUnlinked(link.association()))) {
          Groups.add(adopted, link.association(), link);
        }
      }
    }
    adopted.forEach(this::checkAdopted);
  }

  private void checkAdopted(Association association, List<NodeLink> links) {
    Map<Row, NodeLink> byMember = new LinkedHashMap<>();
    links.forEach(link -> byMember.put(store.rowOf(link.target().entity), link));
    for (LinkEnds stored : store.reader().linksTo(association, byMember.keySet()).visible()) {
      NodeLink link = requireNonNull(byMember.get(stored.target()));
      Object holder = store.context().find(stored.owner());
      if (holder == link.owner().entity) {
        continue;
      }
      if (!store.schema().canBeUnlinked(association)) {
        throw Refusals.notUpdatable(link.target(), association);
      }
      if (holder == null
          || association.slot().targets(holder).stream().anyMatch(m -> m == link.target().entity)) {
        throw Refusals.otherOwner(link, "its join column");
      }
    }
  }

  private void checkListed(Node node) {
    for (Association referrer : node.type.referrers()) {
      if (referrer.storage() == Storage.TARGET_COLUMN
          && store.schema().isNeededToInsert(referrer)
          && !graph.awaitsCallbacks(node)
          && !node.type.fillsColumnsOf(referrer)) {
        KeyAttributes basics = referrer.keyAttributes();
        boolean named = basics != null && basics.areWritten() && basics.areSet(node.entity);
        if (!named
            && node.listedBy.stream().noneMatch(link -> link.association().equals(referrer))
            && !store.schema().mayBeFilled(referrer)) {
          throw Refusals.notListed(node, referrer);
        }
      }
    }
  }

  /** An id that is not known yet must follow from associations, and not the same way twice. */
  private void checkId(Node node, Map<List<Object>, Node> seen) {
    List<Object> parts = new ArrayList<>(List.of(node.type.root()));
    boolean shared =
        node.type.associations().stream()
            .anyMatch(a -> a.is(Flag.SHARES_ID) && graph.target(node, a) != null);
    for (Attribute attribute : node.type.attributes()) {
      if (attribute.role() == Attribute.Role.ASSIGNED_ID && !shared && !isCopied(node, attribute)) {
        Object value = attribute.accessor().get(node.entity);
        if (value == null) {
          if (graph.awaitsCallbacks(node)) {
            return;
          }
          throw Refusals.noId(node, attribute.name());
        }
        parts.add(value);
      }
    }
    int assignedParts = parts.size();
    for (Association association : node.type.associations()) {
      if (association.is(Flag.PART_OF_ID) || association.is(Flag.SHARES_ID)) {
        Node target = graph.target(node, association);
        if (target != null) {
          parts.add(target);
        }
      }
    }
    for (NodeLink key : node.plainKeys) {
      if (requireNonNull(key.association().plainKey()).attributes().stream()
          .anyMatch(Attribute::isId)) {
        parts.add(key.target());
      }
    }
    for (NodeLink listing : node.listedBy) {
      if (listing.association().is(Flag.NOT_UPDATABLE)) {
        parts.add(listing.owner());
      }
    }
    if (parts.size() == assignedParts && store.context().keyOf(node.entity) == null) {
      if (graph.awaitsCallbacks(node)) {
        return;
      }
      Stream<String> ids =
          node.type.attributes().stream().filter(Attribute::isId).map(Attribute::name);
      throw Refusals.noId(node, ids.collect(Collectors.joining(", ")));
    }
    Node same = seen.putIfAbsent(parts, node);
    if (same != null) {
      throw Refusals.sameId(same, node);
    }
  }
}
