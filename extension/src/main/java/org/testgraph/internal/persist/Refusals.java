package org.testgraph.internal.persist;

import java.util.List;
import java.util.stream.Collectors;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;

/** The ways in which a graph is refused. Each names the place, the cause and the way out. */
final class Refusals {
  private Refusals() {}

  @SuppressWarnings("AnnotateFormatMethod") // that annotation is not on the class path
  private static GraphException refuse(Node node, String reason, Object... values) {
    return new GraphException("Cannot save " + node + ": " + reason.formatted(values));
  }

  static GraphException notAnEntity(Node node, Association association, Object target) {
    String reason =
        "%s holds a %s, which is not a %s entity of this unit. Use an entity class, and not a"
            + " subclass or proxy of one.";
    String wanted = association.target().getSimpleName();
    return refuse(node, reason, association, target.getClass().getName(), wanted);
  }

  static GraphException removed(Node node, Association association) {
    String reason =
        "%s refers to an entity that was removed. Clear the reference, or persist that entity"
            + " first.";
    return refuse(node, reason, association);
  }

  static GraphException removedRow(Node node, String id) {
    String reason =
        "the row with id %s is being removed. Flush first, to insert a new row with that id.";
    return refuse(node, reason, id);
  }

  static GraphException noRow(Node node, String id) {
    String reason =
        "it has the generated id %s, but there is no such row. Leave the id unset to insert it, or"
            + " use the id of an existing row.";
    return refuse(node, reason, id);
  }

  static GraphException sameId(Node first, Node second) {
    String reason =
        "another new object, %s, has the same id. Use one object for both, or give each its own"
            + " id.";
    return refuse(second, reason, first);
  }

  static GraphException detachedRoot(Node node, String id) {
    String reason =
        "it is not managed, and the row with id %s exists. Use merge to save changes to it.";
    return refuse(node, reason, id);
  }

  static GraphException otherType(Node node, String id, Object managed) {
    String reason = "the row with id %s is a %s. Use another id.";
    return refuse(node, reason, id, managed.getClass().getSimpleName());
  }

  static GraphException noId(Node node, String attribute) {
    String reason = "%s.%s is an assigned id, and is not set. Set it, or let create do so.";
    return refuse(node, reason, node.type, attribute);
  }

  static GraphException requiredIsNull(Node node, Association association) {
    String reason = "%s is required, and is null at %s.%s. Set it, or let create do so.";
    return refuse(node, reason, association, node.path(), association.name());
  }

  static GraphException requiredIsIgnored(Node node, Association association) {
    String reason =
        "%s is required, but is ignored, and has no saved row at %s.%s. Set it to a saved entity,"
            + " or do not ignore it.";
    return refuse(node, reason, association, node.path(), association.name());
  }

  static GraphException ignoredPositions(Side side) {
    String reason =
        "%s is ignored, but it stores the position of each member, and this call changes its"
            + " members. Do not ignore it.";
    return refuse(side.node(), reason, side.association());
  }

  static GraphException notListed(Node node, Association holder) {
    String reason =
        "the join column of %s is required. Add it to that collection, and save the %s.";
    return refuse(node, reason, holder, holder.owner().getSimpleName());
  }

  static GraphException otherOwner(NodeLink link, String owning) {
    String reason =
        "%s lists %s, but %s names another owner. Set both sides alike, or take it out of the"
            + " list.";
    return refuse(link.owner(), reason, link.association(), link.target(), owning);
  }

  static GraphException partnerTaken(NodeLink link, Association inverse) {
    String reason =
        "%s is one-to-one, and its target already has another partner in %s. Unlink or remove that"
            + " one first.";
    return refuse(link.owner(), reason, link.association(), inverse);
  }

  static GraphException cannotDisplace(NodeLink link, Association owning) {
    String reason =
        "%s was replaced, but the old value cannot do without %s. Remove the old one first, or use"
            + " merge.";
    return refuse(link.owner(), reason, link.association(), owning);
  }

  static GraphException notUpdatable(Node node, Association association) {
    String reason =
        "%s cannot be updated, so the row cannot get another owner. Make a new object instead.";
    return refuse(node, reason, association);
  }

  static GraphException unknownMapKey(Side side, Node member) {
    String reason = "it belongs in the map %s, and only that can tell its key. Put it in the map.";
    return refuse(member, reason, side.association());
  }

  static GraphException endlessHash(Side side) {
    String reason =
        "once both sides of %s are set, the hashCode of its members calls itself without end. Leave"
            + " associations out of hashCode and equals.";
    return refuse(side.node(), reason, side.association());
  }

  static GraphException columnHasTwoValues(
      Node node, String column, Association one, Association other) {
    String reason =
        "%s and %s share the column %s, and give it two values. Point both at rows that agree on"
            + " it.";
    return refuse(node, reason, one, other, column);
  }

  static GraphException keyDisagrees(Node node, Association association) {
    String reason =
        "%s and the basic attribute that maps the same column name different rows. Set just one of"
            + " them.";
    return refuse(node, reason, association);
  }

  static GraphException keyNamesNoRow(Node node, Association association, String id) {
    String reason =
        "the column of %s is set to %s, but there is no such %s. Use the id of an existing row, or"
            + " set the association.";
    return refuse(node, reason, association, id, association.target().getSimpleName());
  }

  static GraphException requiredCycle(List<NodeLink> cycle) {
    String links =
        cycle.stream()
            .limit(10)
            .map(link -> link.association().toString())
            .collect(Collectors.joining(" -> "));
    Node start = cycle.get(0).owner();
    String reason =
        "it is in a cycle of required links, %s%s -> %s, so no row can be inserted first. Make one"
            + " of these links optional, or point it at an existing row.";
    return refuse(start, reason, links, cycle.size() > 10 ? " -> ..." : "", start.type);
  }
}
