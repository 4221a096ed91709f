package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.remove.RemoveRequest.Scope;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.DeleteSteps;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.SoftDeletes;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Step.OldRow;
import org.testgraph.internal.store.Step.Unlink;

/**
 * What a removal does, row by row. Its links are those that an association shows, stored or not.
 *
 * @param deleted the rows that go, each after the row that led to it
 * @param unlinks the links between deleted rows and rows that stay
 * @param stored the links that the database has to the deleted rows
 * @param released the members that stay although the row that holds them goes
 * @param shown the links to deleted rows that inverse sides of other rows show
 * @param stillLinked the rows that keep their links to soft-deleted rows
 * @param checked the rows that need a lost link only for a CHECK constraint
 * @param contradicted for a fixture, the rows whose objects show other links than the database has
 * @param outside the steps for rows that no association leads to; they come before the deletes
 */
record RemovePlan(
    Schema schema,
    RemoveRequest request,
    SoftDeletes soft,
    Map<Row, OldRow> deleted,
    List<Unlink> unlinks,
    Map<Association, List<LinkEnds>> stored,
    List<RowLink> released,
    List<RowLink> shown,
    Set<Row> stillLinked,
    Set<Row> checked,
    Set<Row> contradicted,
    List<Step> outside,
    List<Changes.Blocker> blockers) {

  Changes changes() {
    return new Changes(steps(deleted), blockers);
  }

  /** The steps that delete some of the rows. */
  List<Step> steps(Map<Row, OldRow> rows) {
    List<Step> steps = new ArrayList<>(referrerChecks(rows.keySet()));
    steps.addAll(rows.isEmpty() ? List.of() : outside);
    if (request.scope() == Scope.FIXTURE) {
      steps.add(new Step.CleanUp(request.unheard().all()));
    }
    if (!shown.isEmpty()) {
      steps.add(new Step.RefreshHolders(shown));
    }
    steps.addAll(
        new DeleteSteps(schema, soft, stored, deleted::containsKey, Set.of()).of(rows, unlinks));
    return steps;
  }

  private List<Step> referrerChecks(Set<Row> rows) {
    List<Step> checks = new ArrayList<>();
    for (EntityType type :
        request.scope() == Scope.MAPPING ? Set.<EntityType>of() : deletedTypes()) {
      for (Association association : schema.databaseCascades(type)) {
        Set<Row> seen = new HashSet<>();
        stored
            .getOrDefault(association, List.of())
            .forEach(link -> seen.add(association.referrer(link)));
        List<Row> going =
            rows.stream()
                .filter(row -> row.type() == type && row.isStored() && !soft.isSoft(row))
                .toList();
        checks.add(new Step.CheckReferrers(association, going, seen));
      }
    }
    return checks;
  }

  /** The links to deleted rows whose owners stay. */
  List<RowLink> lost() {
    return linksOf(Unlink.Kind.OWNER_STAYS);
  }

  /** The links to deleted rows for which nothing is written. */
  List<RowLink> left() {
    return linksOf(Unlink.Kind.LEFT);
  }

  private List<RowLink> linksOf(Unlink.Kind kind) {
    List<RowLink> links = new ArrayList<>();
    for (Unlink unlink : unlinks) {
      for (LinkEnds link : unlink.kind() == kind ? unlink.links() : List.<LinkEnds>of()) {
        links.add(new RowLink(unlink.association(), link));
      }
    }
    return links;
  }

  /** The types of the rows that go. */
  Set<EntityType> deletedTypes() {
    Set<EntityType> types = new LinkedHashSet<>();
    deleted.keySet().forEach(row -> types.add(row.type()));
    return types;
  }
}
