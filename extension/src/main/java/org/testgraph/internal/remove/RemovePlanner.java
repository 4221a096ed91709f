package org.testgraph.internal.remove;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.RemoveAction;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Store;

/**
 * Decides what happens to each row around a removal. It goes outward in waves, with one query for
 * each association and wave, and it loads no entity and changes nothing.
 */
public final class RemovePlanner {
  private final Store store;
  private final RemoveRequest request;
  private final Links links;
  private final Verdicts verdicts;

  private RemovePlanner(Store store, RemoveRequest request) {
    this.store = store;
    this.request = request;
    this.links = new Links(store);
    this.verdicts = new Verdicts(store, request, links.residents());
  }

  public static RemovePlan plan(Store store, RemoveRequest request) {
    return new RemovePlanner(store, request).plan();
  }

  private RemovePlan plan() {
    request.roots().forEach(root -> verdicts.delete(root, null, null));
    for (List<Row> wave = verdicts.nextWave(); !wave.isEmpty(); wave = verdicts.nextWave()) {
      Row.byType(wave).forEach(this::expand);
    }
    // Last, because most inverse sides turn out to belong to rows that go too.
    Row.byType(verdicts.deleted()).forEach(this::findInverseSides);
    return verdicts.toPlan(links.stored());
  }

  private void expand(EntityType type, List<Row> rows) {
    type.checkRemovable();
    for (Association referrer : type.referrers()) {
      if (referrer.storage() != Storage.INVERSE) {
        links.to(referrer, rows).forEach(link -> judgeReferrer(referrer, link));
      } else if (hasSay(referrer)) {
        links.holders(referrer, rows).forEach(link -> judgeReferrer(referrer, link));
      }
    }
    for (Association association : type.associations()) {
      boolean cascades = association.is(Flag.CASCADE_REMOVE);
      if (association.storage() == Storage.TARGET_COLUMN) {
        links
            .stored()
            .add(
                association,
                store
                    .reader()
                    .linksFrom(association, rows.stream().filter(Row::isStored).toList()));
        links.from(association, rows).forEach(link -> judgeMember(association, link));
      } else if (cascades && association.mappedBy() != null) {
        // Stored members were judged above, by their own side of the link.
        links.unsavedMembers(association, rows).forEach(link -> judgeMember(association, link));
      } else if (cascades) {
        links.from(association, rows).forEach(link -> judgeMember(association, link));
      }
    }
  }

  /** Whether an inverse side can do more than lose a member. */
  private boolean hasSay(Association inverse) {
    return inverse.rule() != null
        || !inverse.canLoseTarget()
        || request.rules().rules().stream()
            .anyMatch(rule -> rule.attribute().equals(inverse.name()));
  }

  /** The table of rules, for a link whose target goes. The first that fits decides. */
  private void judgeReferrer(Association association, Link link) {
    RemoveAction rule = request.rules().find(link.owner().type(), association);
    Association cascading = rule == null ? cascadingInverse(association, link) : null;
    boolean spared = request.spared().contains(link.owner());
    if (rule == RemoveAction.RESTRICT) {
      verdicts.block(
          link.owner(),
          association,
          "%s has the rule RESTRICT. Remove these rows first, or change the rule with onRemove.");
    } else if (rule == RemoveAction.CASCADE && !spared) {
      verdicts.deleteOwner(association, link, association);
    } else if (cascading != null && !spared) {
      verdicts.deleteOwner(association, link, cascading);
    } else if (association.canLoseTarget() || association.storage() == Storage.ENTRY) {
      verdicts.unlink(association, link);
    } else if (request.purge() && !spared) {
      verdicts.deleteOwner(association, link, association);
    } else {
      block(
          link.owner(),
          association,
          "Use purge, give it the rule CASCADE, or remove these rows first.");
    }
  }

  /**
   * The rules for a link whose owner goes, where that cascades or holds its members by their
   * column.
   */
  private void judgeMember(Association association, Link link) {
    Row member = link.target();
    boolean ruledByMember =
        member.type().inversesOf(association, link.owner().type()).stream()
            .anyMatch(inverse -> request.rules().find(member.type(), inverse) != null);
    if (association.is(Flag.CASCADE_REMOVE)
        && !ruledByMember
        && !request.spared().contains(member)) {
      verdicts.delete(member, association, link.owner());
    } else if (association.storage() != Storage.TARGET_COLUMN || association.canBeUnlinked()) {
      verdicts.release(association, link);
    } else if (request.purge() && !request.spared().contains(member)) {
      verdicts.delete(member, association, link.owner());
    } else {
      block(member, association, "Use purge, or remove these rows first.");
    }
  }

  private void block(Row row, Association via, String wayOut) {
    if (request.spared().contains(row)) {
      verdicts.block(
          row,
          via,
          "%s is required, and these rows were there before the fixture. Point them elsewhere, or"
              + " remove them, before closing it.");
    } else {
      verdicts.block(
          row,
          via,
          via.is(Flag.REQUIRED) ? "%s is required. " + wayOut : "%s is not updatable. " + wayOut);
    }
  }

  private static @Nullable Association cascadingInverse(Association association, Link link) {
    for (Association inverse : link.target().type().inversesOf(association, link.owner().type())) {
      if (inverse.is(Flag.CASCADE_REMOVE)) {
        return inverse;
      }
    }
    return null;
  }

  private void findInverseSides(EntityType type, List<Row> rows) {
    for (Association inverse : type.referrers()) {
      Association owning = inverse.owningSide(type);
      if (owning != null) {
        List<Row> unknown =
            rows.stream().filter(row -> !verdicts.followsTarget(row, owning)).toList();
        if (!unknown.isEmpty()) {
          links.holders(inverse, unknown).forEach(link -> verdicts.show(inverse, link));
          // An unflushed move leaves the stored holder's cached list just as stale.
          List<Row> moved =
              unknown.stream()
                  .filter(row -> row.isStored() && links.residents().find(row) != null)
                  .toList();
          store.reader().linksFrom(owning, moved).stream()
              .filter(link -> link.target().type().declaresOrInherits(inverse))
              .forEach(link -> verdicts.show(inverse, link.reversed()));
        }
      }
    }
  }
}
