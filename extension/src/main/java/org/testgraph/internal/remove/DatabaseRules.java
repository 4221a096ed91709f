package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.testgraph.RemoveAction;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.PlainKey;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.EntityTables.Inheritance;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.KeyConstraint.OnDelete;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.remove.RemoveRequest.Scope;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.SoftDeletes;
import org.testgraph.internal.store.Spared;

/**
 * Decides the links over which the schema has the say: those of plain keys, and all that lead to a
 * row that only the database's cascade takes. It never deletes a row that the database would have
 * let stay, had the removal gone by the mapping alone.
 */
record DatabaseRules(
    Model model, Schema schema, RemoveRequest request, Verdicts verdicts, SoftDeletes soft) {
  private static final String REQUIRED =
      "%s is required or not updatable, and the database's own rule cannot see to these rows.";

  /** Decides a link whose target goes; false if the link is left to the table of rules. */
  boolean judgeReferrer(Association association, LinkEnds link, @Nullable RemoveAction rule) {
    if (verdicts.goesByDatabase(link.target())) {
      return rule != RemoveAction.RESTRICT
          && (follows(association, link) || judgePlainKey(association, link, rule));
    }
    return judgePlainKey(association, link, rule);
  }

  private boolean judgePlainKey(
      Association association, LinkEnds link, @Nullable RemoveAction rule) {
    PlainKey key = association.plainKey();
    if (key == null || rule != null) {
      return false;
    }
    KeyConstraint constraint = key.constraint();
    if (soft.isSoft(link.target())) {
      verdicts.keepLink(link.owner());
    } else if (constraint.onDelete() != OnDelete.RESTRICT) {
      return follows(association, link);
    } else if (association.isUnknownToObjects() && request.scope() != Scope.FIXTURE) {
      String reason =
          "the column %%s refers to it by the constraint %s, and no attribute maps that column. Map"
              + " it, or remove these rows first.";
      String name = constraint.name().replace("%", "%%");
      verdicts.block(link.owner(), association, link, reason.formatted(name));
    } else if (constraint.deferrable() && request.scope() != Scope.FIXTURE) {
      verdicts.leaveAlone(
          association, link); // the row that it names may come back before the commit
    } else {
      return false;
    }
    return true;
  }

  /** Decides a link if the database's cascade takes its owner; false for any other link. */
  boolean judgeMember(Association association, LinkEnds link) {
    if (!verdicts.goesByDatabase(link.owner()) || !link.target().isStored()) {
      return false;
    }
    if (association.storage() == Storage.TARGET_COLUMN) {
      return follows(association, link);
    }
    verdicts.release(association, link);
    return true;
  }

  /** Treats a link's referrer as the database would; false if the database would refuse. */
  private boolean follows(Association association, LinkEnds link) {
    KeyConstraint constraint = schema.constraint(association);
    OnDelete onDelete = constraint == null ? null : constraint.onDelete();
    if (onDelete == OnDelete.RESTRICT && !requireNonNull(constraint).deferrable()) {
      return false;
    }
    if (association.isForeignKey() && !schema.knowsConstraints(association)) {
      verdicts.leaveToDatabase(association, link);
      return true;
    }
    Row referrer = association.referrer(link);
    boolean spared = request.spared().spares(referrer, association.referenced(link));
    boolean partly =
        onDelete == OnDelete.CASCADE
            && association.isForeignKey()
            && isInSecondaryTable(association, referrer.type());
    if (onDelete == OnDelete.CASCADE && association.isForeignKey() && !partly && !spared) {
      verdicts.deleteByDatabase(association, link);
      if (!soft.leavesKeyBehind(association, link)) {
        return true;
      }
    }
    boolean canLose = !association.isForeignKey() || schema.canBeUnlinked(association);
    boolean nulls = onDelete == OnDelete.SET_NULL && !schema.nullable(association).isEmpty();
    if (soft.isSoft(association.referenced(link))) {
      verdicts.keepLink(referrer);
    } else if ((partly && !canLose)
        || (association.plainKey() != null
            && referrer.isStored()
            && (nulls || onDelete == OnDelete.SET_DEFAULT))) {
      verdicts.leaveToDatabase(association, link);
    } else if (!canLose) {
      boolean older = spared && request.scope() == Scope.FIXTURE;
      String wayOut = older ? Spared.WAY_OUT : " Point them elsewhere, or remove them first.";
      verdicts.block(referrer, association, link, REQUIRED + wayOut);
    } else if (association.storage() == Storage.TARGET_COLUMN) {
      verdicts.release(association, link);
    } else {
      verdicts.unlink(association, link);
    }
    return true;
  }

  /** Whether the link's table only adds to an entity, and is not the main table of a class. */
  private boolean isInSecondaryTable(Association association, EntityType referrer) {
    Table table = association.tableFromReferrer().table();
    int tables = referrer.tables().ids().size();
    for (Class<?> each = referrer.javaType().getSuperclass();
        referrer.root().isAssignableFrom(each);
        each = each.getSuperclass()) {
      EntityType above = model.find(each);
      if (above != null && above.tables().ids().stream().noneMatch(id -> id.table().is(table))) {
        return referrer.tables().inheritance() == Inheritance.TABLE_PER_CLASS
            ? !table.is(referrer.tables().id().table())
            : tables > above.tables().ids().size() + 1;
      }
      tables = above == null ? tables : above.tables().ids().size();
    }
    return !table.is(referrer.tables().id().table());
  }
}
