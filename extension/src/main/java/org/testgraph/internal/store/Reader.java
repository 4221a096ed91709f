package org.testgraph.internal.store;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Lookup;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.ForeignKey;

/**
 * Reads the database in sets, as the current transaction sees it, without flushing. Rows that the
 * mapping hides are left out, unless a method says otherwise.
 */
public interface Reader extends LinkReader {

  /** Ends a read that has found more rows than {@link #upTo} allows. */
  final class TooMany extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public TooMany() {
      super(null, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    }
  }

  /** A reader whose reads of links, and of all rows of a type, stop at so many. */
  LinkReader upTo(int most);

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
