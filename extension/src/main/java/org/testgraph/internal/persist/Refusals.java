package org.testgraph.internal.persist;

import java.util.List;
import java.util.stream.Collectors;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;

/**
 * The ways in which a graph is refused. Each message names the place, the cause and the way out.
 */
final class Refusals {
  private Refusals() {}

  private static GraphException refuse(Node node, String reason) {
    return new GraphException("Cannot save " + node + ": " + reason);
  }

  static GraphException notAnEntity(Node node, Association association, Object target) {
    return refuse(
        node,
        "%s holds a %s, which is not a %s entity of this unit. Use an entity class, and not a subclass or proxy of one."
            .formatted(
                association, target.getClass().getName(), association.target().getSimpleName()));
  }

  static GraphException removed(Node node, Association association) {
    return refuse(
        node,
        association
            + " refers to an entity that was removed. Clear the reference, or persist that entity"
            + " first.");
  }

  static GraphException removedRow(Node node, String id) {
    return refuse(
        node,
        "the row with id "
            + id
            + " is being removed. Flush first, to insert a new row with that id.");
  }

  static GraphException noRow(Node node, String id) {
    return refuse(
        node,
        "it has the generated id "
            + id
            + ", but there is no such row. Leave the id unset to insert it, or use the id of an"
            + " existing row.");
  }

  static GraphException sameId(Node first, Node second) {
    return refuse(
        second,
        "another new object, "
            + first
            + ", has the same id. Use one object for both, or give each its own id.");
  }

  static GraphException detachedRoot(Node node, String id) {
    return refuse(
        node,
        "it is not managed, and the row with id "
            + id
            + " exists. Use merge to save changes to it.");
  }

  static GraphException otherType(Node node, String id, Object managed) {
    return refuse(
        node,
        "the row with id %s is a %s. Use another id."
            .formatted(id, managed.getClass().getSimpleName()));
  }

  static GraphException noId(Node node, String attribute) {
    return refuse(
        node,
        "%s.%s is an assigned id, and is not set. Set it, or let create do so."
            .formatted(node.type, attribute));
  }

  static GraphException requiredIsNull(Node node, Association association) {
    return refuse(
        node,
        "%s is required, and is null at %s.%s. Set it, or let create do so."
            .formatted(association, node.path(), association.name()));
  }

  static GraphException notListed(Node node, Association holder) {
    return refuse(
        node,
        "the join column of %s is required. Add it to that collection, and save the %s."
            .formatted(holder, holder.owner().getSimpleName()));
  }

  static GraphException otherOwner(Edge edge, String owning) {
    return refuse(
        edge.owner(),
        "%s lists %s, but %s names another owner. Set both sides alike, or take it out of the list."
            .formatted(edge.association(), edge.target(), owning));
  }

  static GraphException partnerTaken(Edge edge, Association inverse) {
    return refuse(
        edge.owner(),
        "%s is one-to-one, and its target already has another partner in %s. Unlink or remove that one first."
            .formatted(edge.association(), inverse));
  }

  static GraphException cannotDisplace(Edge edge, Association owning) {
    return refuse(
        edge.owner(),
        "%s was replaced, but the old value cannot do without %s. Remove the old one first, or use merge."
            .formatted(edge.association(), owning));
  }

  static GraphException notUpdatable(Node node, Association association) {
    return refuse(
        node,
        association
            + " cannot be updated, so the row cannot get another owner. Make a new object"
            + " instead.");
  }

  static GraphException unknownMapKey(Side side, Node member) {
    return refuse(
        member,
        "it belongs in the map %s, and only that can tell its key. Put it in the map."
            .formatted(side.association()));
  }

  static GraphException endlessHash(Side side) {
    return refuse(
        side.node(),
        "once both sides of %s are set, the hashCode of its members calls itself without end. Leave associations out of hashCode and equals."
            .formatted(side.association()));
  }

  static GraphException columnHasTwoValues(
      Node node, String column, Association one, Association other) {
    return refuse(
        node,
        "%s and %s share the column %s, and give it two values. Point both at rows that agree on it."
            .formatted(one, other, column));
  }

  static GraphException keyDisagrees(Node node, Association association) {
    return refuse(
        node,
        association
            + " and the basic attribute that maps the same column name different rows. Set just one"
            + " of them.");
  }

  static GraphException keyNamesNoRow(Node node, Association association, String id) {
    return refuse(
        node,
        "the column of %s is set to %s, but there is no such %s. Use the id of an existing row, or set the association."
            .formatted(association, id, association.target().getSimpleName()));
  }

  static GraphException requiredCycle(List<Edge> cycle) {
    String links =
        cycle.stream()
            .limit(10)
            .map(edge -> edge.association().toString())
            .collect(Collectors.joining(" -> "));
    Node start = cycle.get(0).owner();
    return refuse(
        start,
        "it is in a cycle of required links, %s%s -> %s, so no row can be inserted first. Make one of these links optional, or point it at an existing row."
            .formatted(links, cycle.size() > 10 ? " -> ..." : "", start.type));
  }
}
