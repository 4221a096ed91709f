package org.testgraph.internal.store;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Lookup;
import org.testgraph.internal.model.Tie;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.Table;

/**
 * The mapping, with what the database's own schema adds to it. A question may read metadata, so ask
 * only where the answer matters. Where the schema is unknown, the answers are the mapping's.
 */
public interface Schema {

  /** Whether the link's columns refuse null, even for a moment. */
  boolean refusesNull(Association association);

  /** Whether a new row cannot be saved unless its object has the link. */
  boolean isNeededToInsert(Association association);

  /** Whether a required link's columns may be null until the other inserts are done. */
  boolean canWait(Association association);

  /** The columns to null to take a link out; empty if there are none, or if its whole row goes. */
  List<Column> nullable(Association association);

  /** Whether the database says that join rows or elements must go before their owner. */
  boolean mustGoFirst(ForeignKey part);

  /** Whether the constraints of the link's table are known, as those behind a view are not. */
  boolean knowsConstraints(Association association);

  /** The constraint on the link's foreign key, if the database is known to have one. */
  @Nullable KeyConstraint constraint(Association association);

  /** Whether the database must be rid of a row's link to itself before it deletes that row. */
  boolean minds(Association selfReference);

  /** Whether the table is a view that only shows rows, and is not the way to write them. */
  boolean isView(Table table);

  /** Whether the link's table is known to have CHECK constraints. */
  boolean hasChecks(Association association);

  /** Whether a trigger may supply a link that only the database requires. */
  boolean mayBeFilled(Association association);

  /** The type's attributes, with the limits of their real columns. */
  List<Attribute> attributes(EntityType type);

  /** The foreign keys that the type's basic attributes hold, as associations. */
  List<Association> plainKeys(EntityType type);

  List<Lookup> lookups(EntityType type);

  /** The further columns by which keys tie the type's rows to the targets of their links. */
  List<Tie> ties(EntityType type);

  /**
   * The associations that can refer to a row of this type: mapped ones, and the plain keys that the
   * database enforces.
   */
  List<Association> referrers(EntityType type);

  /** The keys to the type that the database enforces in tables whose rows are no entities. */
  List<KeyConstraint> keysFromOutside(EntityType type);

  /** The associations by whose keys the database deletes other entities along with the type's. */
  List<Association> databaseCascades(EntityType type);

  /** Whether one of the type's tables is known to have a trigger on DELETE. */
  boolean hasDeleteTrigger(EntityType type);

  /** Whether a trigger may run when rows of the type, or their parts, are deleted or updated. */
  boolean hasTriggers(EntityType type);

  /**
   * The tables whose rows a purge might take along.
   *
   * @param types one for each table of entities
   * @param unmapped the primary keys of the tables that no entity maps
   */
  record Dependents(Set<EntityType> types, Set<Key> unmapped) {}

  /** {@code cascading} has the names of the associations that a persister's rule makes cascade. */
  Dependents dependents(Set<EntityType> purged, Set<String> cascading);

  /** The dependent tables for a checkpoint, which notes the entities' rows itself. */
  Dependents unmappedDependents();

  /** The associations whose foreign keys, join rows or entries can name a row of this type. */
  default Stream<Association> keysTo(EntityType type) {
    return Stream.concat(
        referrers(type).stream()
            .filter(
                link ->
                    link.storage() != Storage.INVERSE && link.storage() != Storage.TARGET_COLUMN),
        type.associations().stream().filter(link -> link.storage() == Storage.TARGET_COLUMN));
  }

  default boolean isRequired(Association association) {
    return association.is(Flag.REQUIRED)
        || (!association.is(Flag.SHARES_ID) && refusesNull(association));
  }

  /** Whether the row that holds the link can stay when the link goes. */
  default boolean canBeUnlinked(Association association) {
    return !association.is(Flag.NOT_UPDATABLE) && !isRequired(association);
  }

  /** Whether the owner can lose a target. In a target's column, the link goes with that target. */
  default boolean canLoseTarget(Association association) {
    return association.is(Flag.MANY) || canBeUnlinked(association);
  }

  /** Whether a row whose link names itself can never be deleted. */
  default boolean isStuckOnItself(Association association) {
    return minds(association) && nullable(association).isEmpty();
  }

  /** Whether the links are stored by no table, and only shown by a view. */
  default boolean isInView(Association association) {
    return association.storage() != Storage.INVERSE
        && isView(association.tableFromReferrer().table());
  }
}
