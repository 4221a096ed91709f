package org.testgraph.internal.store;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Lookup;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.ForeignKey;

/**
 * Reads the database in sets, as the current transaction sees it, without flushing. Rows that the
 * mapping hides are left out, unless a method says otherwise.
 */
public interface Reader {
  /** The links that a query found, by whether the mapping hides the row at their far end. */
  record Found(List<LinkEnds> visible, List<LinkEnds> hidden) {}

  /**
   * Runs reads that a removal relies on. They see past the transaction's snapshot where its writes
   * do.
   */
  <T> T latest(Supplier<T> reads);

  /** Notes that the call's snapshot is no older than the call, so planning need take no lock. */
  void noteOwnTransaction();

  /** Whether other reads than the {@link #latest} may miss rows that a write would find. */
  boolean hasSnapshot();

  /** Whether a plain query may miss rows that were committed before this call began. */
  boolean missesCommits();

  /**
   * The row that has these values in its id's columns; null if one of the values is.
   *
   * @param discriminator tells the row's type within the hierarchy, unless it is null
   */
  @Nullable Row rowWith(EntityType type, Object[] id, @Nullable Object discriminator);

  /** Those of the rows that exist, each with its concrete type. */
  List<Row> existing(Collection<Row> rows);

  /** Maps each asked row to the found row that has the same key in another spelling. */
  Map<Row, Row> otherSpellings(Collection<Row> asked, Collection<Row> found);

  /**
   * For each row whose id the database holds in another form, such as padded, the row with that
   * form. It makes no query for an id that has just one form, such as a whole number.
   */
  Forms storedForms(Collection<Row> rows);

  /**
   * How the database holds some ids.
   *
   * @param rounded the rows that are not found by their ids, which have a time or a fraction in
   *     them
   */
  record Forms(Map<Row, Row> others, List<Row> rounded) {}

  /** Those of the rows that exist, but that the mapping hides. */
  List<Row> hidden(Collection<Row> rows);

  /** The rows whose objects have another version. All are of one type, and as a query read them. */
  Set<Row> withOtherVersions(Collection<Row> rows);

  /** The rows of exactly this type. */
  List<Row> all(EntityType type);

  /** The keys of all rows, hidden and flagged too, in each table that entities are stored in. */
  List<TableRows> everyRow();

  /**
   * The keys in one table. If several hierarchies map a table, the one that knows most comes first.
   *
   * @param type the top of the hierarchy, or the class that has the table to itself
   * @param ofOthers the keys of the rows that are parts of another entity, and go with that
   * @param unreadable the text of each id that the mapping cannot read, as {@link #textOf} gives it
   * @param count how many rows it has, also those whose id is null
   */
  record TableRows(
      EntityType type,
      List<Object> keys,
      Set<Object> ofOthers,
      List<List<String>> unreadable,
      int count) {}

  /** The keys that tables have now, hidden rows' too. It takes no lock, and waits for none. */
  List<TableKeys> keysIn(Schema.Dependents tables);

  /** The values of a row's key, in the form that {@link TableKeys} has them. */
  Object looseKey(Row row);

  /**
   * What decides the rows that row-level security shows.
   *
   * @param viewpoint stands for the role and its settings; empty if no policy applies
   * @param horizon marks the moment
   */
  record Sight(String viewpoint, long horizon) implements Serializable {}

  Sight sight();

  /** Whether the type's table has row-level security. */
  boolean isSecured(EntityType type);

  /** Whether any of the rows, all of one table, existed at that moment but was not shown. */
  boolean anyWasHidden(Sight then, List<Row> rows);

  /** The text of each column of a row's key. */
  List<String> textOf(Row row);

  /** Tells one database and schema from another, as far as the connection can. */
  String place();

  /** The stored links of an owning association that lead to one of the targets. */
  Found linksTo(Association association, Collection<Row> targets);

  /** The stored links of an association, owning or inverse, that start at one of the owners. */
  Found linksFrom(Association association, Collection<Row> owners);

  /**
   * Those of the rows that a CHECK constraint would refuse once they have lost the links.
   *
   * @param lost foreign keys in one table; just the constraints that name the last one count
   * @param onlyOnNulls whether to pass over the constraints that are about more than which columns
   *     are null
   */
  Set<Row> failingChecks(List<Association> lost, List<Row> referrers, boolean onlyOnNulls);

  /** The rows of an entity on a join table that name one of the rows by the key. */
  List<Row> alsoEntities(EntityType type, ForeignKey key, List<Row> named);

  /** The row, if there is one, that an object's plain key names. */
  List<Row> named(Association plainKey, Object holder);

  /** A look-up's values in its first row that suits the object; empty if no row does. */
  List<Object> firstValues(Lookup lookup, Object holder);

  /**
   * Follows the foreign keys that are no associations, from rows that are really deleted.
   *
   * @param goes tells whether a row is deleted too
   * @param spared tells whether a row must stay, and so blocks a cascade of the database's
   * @param clearsWay whether to delete the rows that no entity stands for, where those would block
   */
  Deletes.Unmapped outsideMapping(
      Collection<Row> deleted, Predicate<Row> goes, Spared spared, boolean clearsWay);
}
