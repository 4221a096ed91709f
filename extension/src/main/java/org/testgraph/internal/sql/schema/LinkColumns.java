package org.testgraph.internal.sql.schema;

import java.util.List;
import java.util.function.Predicate;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.StoredColumn;

/**
 * What the real columns of a link allow.
 *
 * @param nullable those to null to take the link out
 * @param refuseNull whether the link cannot be taken out that way
 * @param needValue whether an insert fails unless the object has the link
 * @param canWait whether all that an insert without the link would leave null may be null
 */
record LinkColumns(List<Column> nullable, boolean refuseNull, boolean needValue, boolean canWait) {

  static LinkColumns of(Association association, Catalog catalog) {
    Predicate<Column> refuses =
        column -> catalog.column(column).filter(StoredColumn::refusesNull).isPresent();
    if (association.storage() == Storage.INVERSE) {
      return new LinkColumns(List.of(), false, false, false);
    }
    LinkTable table = association.tableFromReferrer();
    List<Column> columns = table.target().columns().columns();
    if (!association.isForeignKey()) {
      // Only a reference inside an element can be null in a row that is there.
      boolean required =
          association.storage() == Storage.ENTRY
              && !association.name().endsWith(".key")
              && columns.stream().anyMatch(refuses);
      return new LinkColumns(table.nullable(), required, required, false);
    }
    if (association.is(Flag.NOT_NULL_COLUMN)) {
      List<Column> own =
          columns.stream()
              .filter(
                  column ->
                      table.owner().columns().columns().stream()
                          .noneMatch(id -> id.name().equalsIgnoreCase(column.name())))
              .toList();
      List<Column> free =
          own.stream()
              .filter(column -> catalog.column(column).filter(StoredColumn::takesNull).isPresent())
              .toList();
      return new LinkColumns(
          free,
          true,
          false,
          !free.isEmpty() && free.equals(own) && !association.is(Flag.PART_OF_ID));
    }
    List<Column> free = table.nullable().stream().filter(refuses.negate()).toList();
    // An association nulls all the columns that it writes; basic attributes can be nulled one by
    // one.
    boolean refuse =
        association.is(Flag.READ_ONLY) ? free.isEmpty() : free.size() < table.nullable().size();
    boolean known =
        free.stream()
            .allMatch(column -> catalog.column(column).filter(StoredColumn::takesNull).isPresent());
    return new LinkColumns(
        free, refuse, refuse && isInserted(association, catalog), !refuse && known);
  }

  /** A column that the provider leaves out of the insert is for a default or a trigger to fill. */
  private static boolean isInserted(Association association, Catalog catalog) {
    KeyAttributes basics = association.keyAttributes();
    if (association.is(Flag.READ_ONLY)) {
      return basics != null && basics.areWritten();
    }
    return (association.storage() == Storage.COLUMN && !association.is(Flag.OMITS_NULL))
        ? !association.is(Flag.LEFT_OUT_OF_INSERT)
        : !association.is(Flag.LEFT_OUT_OF_INSERT)
            && association.tableFromReferrer().nullable().stream()
                .flatMap(column -> catalog.column(column).stream())
                .anyMatch(column -> column.refusesNull() && !column.hasDefault());
  }
}
