package org.testgraph.internal.sql;

import java.util.List;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Inventory;
import org.testgraph.internal.store.Inventory.TableRows;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.Store;
import org.testgraph.internal.store.TableKeys;

/** Takes the inventory with plain SQL. */
record SqlInventory(Store store, Database database) implements Inventory {
  @Override
  public List<TableRows> everyRow() {
    return new AllRows(store, database).read();
  }

  @Override
  public List<TableKeys> keysIn(Schema.Dependents tables) {
    return new KeyCensus(database).of(tables);
  }

  @Override
  public Object looseKey(Row row) {
    return TableKeys.looseKey(database.columnValues(row.key()));
  }

  @Override
  public Sight sight() {
    return new RowSecurity(database).sight();
  }

  @Override
  public boolean isSecured(EntityType type) {
    return database.catalog().hasRowSecurity(type.tables().id().table());
  }

  @Override
  public boolean anyWasHidden(Sight then, List<Row> rows) {
    return new RowSecurity(database).anyWrittenBefore(then.horizon(), rows);
  }

  @Override
  public List<String> textOf(Row row) {
    return database.columnValues(row.key()).stream().map(SqlInventory::textOfColumn).toList();
  }

  static String textOfColumn(Object value) {
    return value instanceof byte[] ? Row.exactText(value) : value.toString();
  }

  @Override
  public String place() {
    return database.catalog().place();
  }
}
