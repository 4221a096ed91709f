package org.testgraph.internal.eclipselink.attribute;

import java.util.List;
import java.util.Set;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.eclipse.persistence.sessions.DatabaseRecord;

/**
 * Tells which columns a mapping writes. A DatabaseField cannot tell this, because all mappings of a
 * column share one field, which has the settings of the first mapping.
 */
public final class WrittenColumns {
  private WrittenColumns() {}

  public static List<DatabaseField> onInsert(MappedAttribute attribute, AbstractSession session) {
    DatabaseRecord row = new DatabaseRecord();
    if (!attribute.isReadOnly()) {
      attribute.mapping().writeInsertFieldsIntoRow(row, session);
    }
    return row.getFields();
  }

  public static boolean isUpdated(
      MappedAttribute attribute, DatabaseField column, AbstractSession session) {
    if (attribute.isReadOnly()) {
      return false;
    }
    if (attribute.mapping() instanceof OneToOneMapping association) {
      return ((Set<?>) PrivateFields.get(PrivateFields.UPDATABLE_FIELDS, association))
          .contains(column);
    }
    if (attribute.mapping() instanceof AbstractDirectMapping basic) {
      DatabaseRecord row = new DatabaseRecord();
      basic.writeUpdateFieldsIntoRow(row, session);
      return !row.isEmpty();
    }
    return column.isUpdatable();
  }
}
