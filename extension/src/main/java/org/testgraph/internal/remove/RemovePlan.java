package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.internal.flush.DeleteOrder;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.remove.RemoveRequest.Scope;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Deletes;
import org.testgraph.internal.store.Deletes.CleanUp;
import org.testgraph.internal.store.Preparation;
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
    Deletes.Unmapped outside,
    List<Changes.Blocker> blockers) {

  Changes changes() {
    return Changes.deleting(Preparation.NONE, deletes(deleted)).blockedBy(blockers);
  }

  /** The steps that delete some of the rows. */
  Deletes deletes(Map<Row, OldRow> rows) {
    CleanUp cleanUp =
        request.scope() != Scope.FIXTURE
            ? CleanUp.NO
            : request.unheard().all() ? CleanUp.UNHEARD : CleanUp.YES;
    Deletes.Unmapped unmapped = rows.isEmpty() ? Deletes.Unmapped.NONE : outside;
    Deletes.Facts facts = new Deletes.Facts(cleanUp, soft.rules(), List.of(), shown);
    DeleteOrder.Given given =
        new DeleteOrder.Given(referrerChecks(rows.keySet()), unmapped, unlinks, facts);
    return new DeleteOrder(schema, soft, stored, deleted::containsKey, Set.of()).of(rows, given);
  }

  private List<Step.CheckReferrers> referrerChecks(Set<Row> rows) {
    List<Step.CheckReferrers> checks = new ArrayList<>();
    for (EntityType type :
        request.scope() == Scope.MAPPING ? Set.<EntityType>of() : deletedTypes()) {
      for (Association association : schema.databaseCascades(type)) {
        Set<Row> seen = new HashSet<>();
        List<LinkEnds> links = stored.getOrDefault(association, List.of());
        links.forEach(link -> seen.add(association.referrer(link)));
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
    return Groups.flat(unlinks, each -> each.kind() == kind ? each.rowLinks().toList() : List.of());
  }

  /** The types of the rows that go. */
  Set<EntityType> deletedTypes() {
    Set<EntityType> types = new LinkedHashSet<>();
    deleted.keySet().forEach(row -> types.add(row.type()));
    return types;
  }
}
