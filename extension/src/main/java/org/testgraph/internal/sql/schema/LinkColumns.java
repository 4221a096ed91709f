package org.testgraph.internal.sql.schema;

import java.util.ArrayList;
import java.util.List;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.sql.catalog.Catalog;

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
              && columns.stream().anyMatch(catalog::refusesNull);
      return new LinkColumns(table.nullable(), required, required, false);
    }
    if (association.is(Flag.NOT_NULL_COLUMN)) {
      List<Column> own = new ArrayList<>(columns);
      for (Column id : table.owner().columns().columns()) {
        own.removeIf(column -> id.name().equalsIgnoreCase(column.name()));
      }
      List<Column> free = own.stream().filter(catalog::takesNull).toList();
      boolean canWait = !free.isEmpty() && free.equals(own) && !association.is(Flag.PART_OF_ID);
      return new LinkColumns(free, /* refuseNull= */ true, /* needValue= */ false, canWait);
    }
    List<Column> free =
        table.nullable().stream().filter(column -> !catalog.refusesNull(column)).toList();
    // An association nulls all the columns that it writes; basic attributes are nulled singly.
    boolean refuse =
        association.is(Flag.READ_ONLY) ? free.isEmpty() : free.size() < table.nullable().size();
    boolean known = free.stream().allMatch(catalog::takesNull);
    return new LinkColumns(
        free, refuse, refuse && isInserted(association, catalog), !refuse && known);
  }

  /** A column that the provider leaves out of the insert is for a default or a trigger to fill. */
  private static boolean isInserted(Association association, Catalog catalog) {
    KeyAttributes basics = association.keyAttributes();
    if (association.is(Flag.READ_ONLY)) {
      return basics != null && basics.areWritten();
    }
    if (association.is(Flag.LEFT_OUT_OF_INSERT)) {
      return false;
    }
    return (association.storage() == Storage.COLUMN && !association.is(Flag.OMITS_NULL))
        || association.tableFromReferrer().nullable().stream()
            .flatMap(column -> catalog.column(column).stream())
            .anyMatch(column -> column.refusesNull() && !column.hasDefault());
  }
}
