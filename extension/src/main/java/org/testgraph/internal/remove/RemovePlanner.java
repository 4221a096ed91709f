package org.testgraph.internal.remove;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.RemoveAction;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.LinkReader;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.SoftDeletes;
import org.testgraph.internal.store.Spared;
import org.testgraph.internal.store.Store;

/**
 * Decides what happens to each row around a removal. It goes outward in waves, with one query for
 * each association and wave, and it changes nothing. It loads only what the provider alone can
 * tell.
 */
final class RemovePlanner {
  private static final String RESTRICTED =
      "%s has the rule RESTRICT. Remove these rows first, or change the rule with onRemove.";
  private static final String WAY_OUT =
      "Use purge, give it the rule CASCADE, or remove these rows first.";

  private final Store store;
  private final RemoveRequest request;
  private final LinkFinder links;
  private final SoftDeletes soft;
  private final Verdicts verdicts;
  private final Schema schema;
  private final DatabaseRules databaseRules;
  private final CheckedLinks checkedLinks;
  private final LinkRules rules;
  private final LinkReader reader;

  private RemovePlanner(Store store, RemoveRequest request, LinkReader reader) {
    this.reader = reader;
    this.rules = new LinkRules(store, request);
    this.store = store;
    this.request = request;
    this.links = new LinkFinder(store, request, reader);
    this.soft = new SoftDeletes(store.shortcuts(), request.erased(), new HashSet<>());
    this.verdicts = new Verdicts(store, request, links, soft);
    this.schema = store.schema();
    this.checkedLinks = new CheckedLinks(store, request.purge());
    this.databaseRules = new DatabaseRules(store.model(), schema, request, verdicts, soft);
  }

  static RemovePlan plan(Store store, RemoveRequest request, LinkReader reader) {
    return new RemovePlanner(store, request, reader).plan();
  }

  private RemovePlan plan() {
    request.extent().wholeTypes().forEach(type -> reader.all(type).forEach(verdicts::deleteRoot));
    request.roots().forEach(verdicts::deleteRoot);
    for (List<Row> wave = verdicts.nextWave(); !wave.isEmpty(); wave = verdicts.nextWave()) {
      Row.byType(wave).forEach(this::expand);
    }
    Row.byType(verdicts.deleted.keySet())
        .forEach(new EntitiesOnParts(store, verdicts, soft)::deleteAlong);
    // Last, because most inverse sides turn out to belong to rows that go too.
    Row.byType(verdicts.deleted.keySet()).forEach(this::findInverseSides);
    return verdicts.toPlan();
  }

  private void expand(EntityType type, List<Row> rows) {
    type.checkReferencesKnown();
    if (!request.erased().containsAll(rows)) {
      type.checkWritable();
    }
    for (Association referrer : request.referrers(schema, type)) {
      if (referrer.storage() != Storage.INVERSE) {
        noteRulesForFlagged(type, referrer);
        LinkReader.Found found = links.to(referrer, rows);
        List<LinkEnds> certain =
            new RivalLinks(store, request, verdicts).certain(referrer, found.visible());
        List<LinkEnds> lost = certain.stream().filter(link -> !soft.isSoft(link.target())).toList();
        Set<Row> needy = checkedLinks.referrersThatNeed(referrer, type, lost);
        verdicts.checked.addAll(needy);
        certain.forEach(link -> judgeReferrer(referrer, link, needy.contains(link.owner())));
        if (referrer.storage() != Storage.TARGET_COLUMN) { // that link goes with the deleted row
          found.hidden().forEach(link -> judgeHidden(referrer, link));
        }
      } else if (rules.hasSay(referrer)) {
        links.holders(referrer, rows).forEach(link -> judgeReferrer(referrer, link, false));
      }
    }
    for (Association association : type.associations()) {
      if (association.storage() == Storage.TARGET_COLUMN || association.is(Flag.CASCADE_REMOVE)) {
        expandMembers(association, rows);
      }
    }
  }

  private void expandMembers(Association association, List<Row> holders) {
    boolean cascades = association.is(Flag.CASCADE_REMOVE);
    List<LinkEnds> stored = List.of();
    if (association.storage() == Storage.TARGET_COLUMN) {
      LinkReader.Found found = links.storedFrom(association, holders);
      found.hidden().forEach(link -> judgeHidden(association, link));
      stored = found.visible();
    }
    if (!store.shortcuts().followsKeys(association)) {
      // A cascade takes the members that the provider shows. The others only lose their holder.
      Set<LinkEnds> shown = new LinkedHashSet<>(links.loadedFrom(association, holders));
      shown.forEach(link -> judgeMember(association, link, cascades));
      stored.stream()
          .filter(link -> !shown.contains(link))
          .forEach(link -> judgeMember(association, link, false));
    } else if (association.mappedBy() != null) {
      // Stored members were judged as referrers, by their own side of the link.
      links
          .unsavedMembers(association, holders)
          .forEach(link -> judgeMember(association, link, cascades));
    } else {
      links.from(association, holders).forEach(link -> judgeMember(association, link, cascades));
    }
  }

  private void judgeHidden(Association association, LinkEnds link) {
    if (!soft.isSoft(association.referenced(link)) && !schema.isInView(association)) {
      // Asking lets a fixture find out whether the row is newer than its own.
      request.spared().spares(association.referrer(link), association.referenced(link));
      verdicts.blockers.addHidden(association.referrer(link), association);
    }
  }

  /** Notes the rules by association, as the flush may find further links to a flagged row. */
  private void noteRulesForFlagged(EntityType type, Association referrer) {
    if (store.shortcuts().isSoftDeleted(type)
        && referrer.storage() != Storage.TARGET_COLUMN
        && schema.canLoseTarget(referrer)) {
      store.model().concreteTypes(referrer.owner()).stream()
          .filter(owner -> request.rules().find(owner, referrer) == RemoveAction.SET_NULL)
          .forEach(owner -> soft.rules().add(new SoftDeletes.Rule(owner, referrer)));
    }
  }

  /** What becomes of a link whose target goes. */
  private enum Fate {
    GOES_WITH_OWNER,
    RESTRICTED,
    KEPT,
    UNLINKED,
    BLOCKS
  }

  /** Judges a link whose target goes. With {@code checked}, a CHECK constraint needs the link. */
  private void judgeReferrer(Association association, LinkEnds link, boolean checked) {
    Row owner = link.owner();
    RemoveAction rule = ruleFor(association, link);
    Association cascading =
        rule == null
            ? rules.cascadingInverse(association, owner.type(), link.target().type())
            : null;
    boolean onlyUnlinks = rule == null ? cascading == null : rule == RemoveAction.SET_NULL;
    if ((onlyUnlinks && schema.isInView(association))
        || databaseRules.judgeReferrer(association, link, rule)) {
      return;
    }
    boolean canLose =
        (schema.canLoseTarget(association) && !checked) || association.storage() == Storage.ENTRY;
    boolean ownerGoes =
        !request.spared().spares(owner, link.target())
            && rules.takesOwner(rule, cascading, canLose);
    Fate fate = fateOf(association, link, rule, ownerGoes, canLose);

    if (ownerGoes) {
      verdicts.deleteOwner(
          association, link, cascading == null ? association : cascading, rule != null);
    }
    switch (fate) {
      case GOES_WITH_OWNER -> {}
      case RESTRICTED -> verdicts.block(owner, association, link, RESTRICTED);
      case KEPT -> verdicts.keepLink(owner);
      case UNLINKED -> verdicts.unlink(association, link);
      case BLOCKS -> block(owner, association, link, WAY_OUT);
    }
  }

  /** The table of rules for a link whose target goes. The first rule that fits decides. */
  private Fate fateOf(
      Association via,
      LinkEnds link,
      @Nullable RemoveAction rule,
      boolean ownerGoes,
      boolean canLose) {
    if (ownerGoes && (via.storage() != Storage.COLUMN || !soft.leavesKeyBehind(via, link))) {
      return Fate.GOES_WITH_OWNER;
    }
    if (rule == RemoveAction.RESTRICT) {
      return Fate.RESTRICTED;
    }
    if (soft.isSoft(link.target())) {
      return via.storage() == Storage.INVERSE || rule == RemoveAction.SET_NULL
          ? Fate.UNLINKED
          : Fate.KEPT;
    }
    return canLose ? Fate.UNLINKED : Fate.BLOCKS;
  }

  /** The application's rule for a link, if any. Refuses a rule or a link that cannot be served. */
  private @Nullable RemoveAction ruleFor(Association association, LinkEnds link) {
    RemoveAction rule = request.rules().find(link.owner().type(), association);
    Rules.check(schema, association, rule);
    if (store.shortcuts().hasFlaggedLinks(association)
        && (rule != null || !soft.isSoft(link.target()))
        && !request.erased().contains(link.owner())) {
      throw new GraphException(
          "%s is mapped with @SoftDelete on its join rows, which stay, so TestGraph can neither delete the %s that they name nor apply a rule to them. Delete those join rows with SQL first."
              .formatted(association, link.target().type()));
    }
    return rule;
  }

  /** The rules for a link whose owner goes, and that cascades or is a column of the member. */
  private void judgeMember(Association association, LinkEnds link, boolean cascades) {
    if ((!cascades && schema.isInView(association))
        || databaseRules.judgeMember(association, link)) {
      return;
    }
    Row member = link.target();
    Association owning = association.owningSide(member.type());
    List<Association> sides =
        owning != null && member.isStored()
            ? List.of(owning)
            : member.type().inversesOf(association, link.owner().type());
    boolean isTaken =
        cascades
            && !rules.isRuledByMember(member.type(), sides)
            && !request.moved().contains(member);
    boolean inColumn = association.storage() == Storage.TARGET_COLUMN;

    if (!request.spared().spares(member, link.owner()) && rules.takesMember(association, isTaken)) {
      verdicts.deleteMember(association, link);
      if (!inColumn || !soft.leavesKeyBehind(association, link)) {
        return;
      }
    }
    if (rules.needsHolder(association) && !soft.isSoft(link.owner())) {
      block(member, association, link, "Use purge, or remove these rows first.");
    } else {
      verdicts.release(association, link);
    }
  }

  private void block(Row row, Association via, LinkEnds link, String wayOut) {
    Row from = row.equals(link.owner()) ? link.target() : link.owner();
    if (request.scope() != RemoveRequest.Scope.FIXTURE || !request.spared().spares(row, from)) {
      String cause =
          schema.isRequired(via)
              ? "%s is required. "
              : schema.canBeUnlinked(via)
                  ? "A CHECK constraint requires %s in these rows. "
                  : "%s is not updatable. ";
      verdicts.block(row, via, link, cause + wayOut);
    } else if (isLookUp(via)) {
      verdicts.leaveAlone(via, link);
    } else {
      String cause =
          "%s is required, and these rows were there before the fixture saved the row that they"
              + " hang on.";
      verdicts.block(row, via, link, cause + Spared.WAY_OUT);
    }
  }

  /** Whether the association is a read-only collection whose members need no holder. */
  private boolean isLookUp(Association association) {
    return association.storage() == Storage.TARGET_COLUMN
        && association.is(Flag.READ_ONLY)
        && schema.knowsConstraints(association)
        && schema.constraint(association) == null;
  }

  private void findInverseSides(EntityType type, List<Row> rows) {
    for (Association inverse : type.referrers()) {
      Association owning = inverse.owningSide(type);
      if (owning != null) {
        List<Row> unknown =
            rows.stream().filter(row -> !verdicts.followsTarget(row, owning)).toList();
        if (!unknown.isEmpty()) {
          links.holders(inverse, unknown).forEach(link -> verdicts.unlink(inverse, link));
          // An unflushed move leaves the stored holder's cached list just as stale.
          List<Row> moved =
              unknown.stream()
                  .filter(row -> row.isStored() && links.objects.find(row) != null)
                  .toList();
          store.reader().linksFrom(owning, moved).visible().stream()
              .filter(link -> link.target().type().declaresOrInherits(inverse))
              .forEach(link -> verdicts.unlink(inverse, link.reversed()));
        }
      }
    }
  }
}
