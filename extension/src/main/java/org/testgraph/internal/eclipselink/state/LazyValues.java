package org.testgraph.internal.eclipselink.state;

import org.eclipse.persistence.indirection.IndirectContainer;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.indirection.QueryBasedValueHolder;
import org.eclipse.persistence.internal.indirection.UnitOfWorkValueHolder;
import org.eclipse.persistence.internal.sessions.AbstractRecord;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.mappings.ForeignReferenceMapping;
import org.eclipse.persistence.mappings.UnidirectionalOneToManyMapping;
import org.eclipse.persistence.queries.ReadQuery;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.attribute.PrivateFields;
import org.testgraph.internal.eclipselink.mapping.EntityMapping;
import org.testgraph.internal.eclipselink.mapping.LinkFields;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.model.Association;

/** Changes where an association that is not loaded yet will get its value. */
public final class LazyValues {
  private LazyValues() {}

  /**
   * A managed object's lazy association copies its value from the original in the shared cache, if
   * the original has loaded it. This gives the association a query of its own instead, so that it
   * stays lazy and reads the database.
   */
  static void bypassCache(
      UnitMapping mapping, UnitOfWorkImpl uow, Object entity, Association association) {
    EntityMapping type = mapping.entityOf(entity);
    MappedAttribute attribute = mapping.attribute(association);
    LinkFields table = mapping.findTable(association);
    Object raw = attribute.raw(entity);
    Object holder =
        raw instanceof IndirectContainer<?> container && !container.isInstantiated()
            ? container.getValueHolder()
            : raw;
    if (!(holder instanceof UnitOfWorkValueHolder<?> lazy)
        || lazy.isInstantiated()
        || table == null) {
      return;
    }
    AbstractRecord row = type.descriptor().getObjectBuilder().buildRowForTranslation(entity, uow);
    for (DatabaseField field : table.owner().referenced()) {
      if (row.get(field) == null) { // The column is outside the id, or two attributes map it.
        row.put(field, type.value(entity, field));
      }
    }
    ReadQuery query = ((ForeignReferenceMapping) attribute.mapping()).getSelectionQuery();
    PrivateFields.set(
        PrivateFields.WRAPPED_VALUE_HOLDER,
        lazy,
        new QueryBasedValueHolder<>(query, entity, row, uow));
  }

  /**
   * Empties an unloaded or null association that a removed object owns. A flush would load such
   * associations recursively, although the plan has handled their rows, and would fail on a null
   * collection.
   */
  public static void emptyIfOwned(Object entity, MappedAttribute attribute) {
    if (attribute.mapping() instanceof ForeignReferenceMapping mapping
        && attribute.isAssociation()
        && (mapping.isPrivateOwned() || mapping instanceof UnidirectionalOneToManyMapping)
        && attribute.site(entity) != null
        && (!attribute.isLoaded(entity)
            || (mapping instanceof CollectionMapping && attribute.raw(entity) == null))) {
      Object empty =
          mapping instanceof CollectionMapping many
              ? many.getContainerPolicy().containerInstance()
              : mapping.getIndirectionPolicy().nullValueFromRow();
      mapping.setAttributeValueInObject(attribute.site(entity), empty);
    }
  }
}
