package org.testgraph.internal.eclipselink.state;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.testgraph.internal.eclipselink.attribute.AttributeValues;
import org.testgraph.internal.eclipselink.attribute.FieldAccess;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.attribute.WrittenColumns;
import org.testgraph.internal.eclipselink.mapping.EntityMapping;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Store;

/** Copies basics, embeddables and element collections onto a managed object, where they differ. */
public record ValueCopy(
    Store store, UnitMapping unit, UnitOfWorkImpl uow, AttributeValues values, boolean onlyAdd)
    implements Store.ValueCopier {

  @Override
  public void copy(Object from, Object to) {
    for (MappedAttribute attribute : statedBy(from)) {
      FieldAccess.fetch(to, attribute.top());
      if (!attribute.isInRecord() || attribute.mapping() instanceof CollectionMapping) {
        copy(attribute, from, to);
      }
    }
  }

  @Override
  public List<String> differences(Object first, Object other, Object managed) {
    List<String> names = new ArrayList<>();
    for (MappedAttribute each : statedBy(other)) {
      boolean inNullEmbeddable = each.isLoaded(first) && each.site(first) == null;
      if (wouldChange(each, other, inNullEmbeddable || isStated(each, first) ? first : managed)) {
        names.add(each.name());
      }
    }
    return names;
  }

  private boolean wouldChange(MappedAttribute attribute, Object from, Object base) {
    FieldAccess.fetch(base, attribute.top());
    if (attribute.site(base) == null) {
      return false;
    }
    DatabaseMapping mapping = attribute.mapping();
    if (mapping instanceof CollectionMapping) {
      return values.elementsOf(attribute).wouldChange(from, base, onlyAdd);
    }
    return mapping instanceof AggregateObjectMapping
        ? (attribute.raw(from) == null) != (attribute.raw(base) == null)
        : !mapping.compareObjects(attribute.site(from), attribute.site(base), uow);
  }

  private List<MappedAttribute> statedBy(Object entity) {
    EntityMapping type = unit.entityOf(entity);
    return type.attributes().stream()
        .filter(attribute -> isCopied(type, attribute) && isStated(attribute, entity))
        .toList();
  }

  private static boolean isStated(MappedAttribute attribute, Object entity) {
    return attribute.isLoaded(entity)
        && attribute.site(entity) != null
        && !(attribute.mapping() instanceof CollectionMapping && attribute.raw(entity) == null);
  }

  private boolean isCopied(EntityMapping type, MappedAttribute attribute) {
    DatabaseMapping mapping = attribute.mapping();
    if (attribute.isReadOnly() || attribute.isAssociation()) {
      return false;
    }

    if (mapping instanceof AbstractDirectMapping basic) {
      DatabaseField field = basic.getField();
      return WrittenColumns.isUpdated(attribute, field, uow)
          && type.keyIndex(field) < 0
          && !type.isVersion(field);
    }
    return !mapping.isPrimaryKeyMapping();
  }

  private void copy(MappedAttribute attribute, Object from, Object to) {
    DatabaseMapping mapping = attribute.mapping();
    Object source = requireNonNull(attribute.site(from));
    Object value = FieldAccess.value(mapping, source);
    Object site = attribute.makeSite(to, store.journal());
    Object present = mapping instanceof CollectionMapping ? null : FieldAccess.value(mapping, site);
    if (mapping instanceof CollectionMapping) {
      values.elementsOf(attribute).merge(from, to, onlyAdd, store.journal());
    } else if (mapping instanceof AggregateObjectMapping embedded && value != null) {
      Object copy =
          value.getClass().isRecord()
              ? values.copyOfRecord(value, present, embedded)
              : present != null && present.getClass() == value.getClass()
                  ? present
                  : values.copyOf(value, mapping);
      FieldAccess.write(to, site, mapping, copy, store.journal());
    } else {
      if (value == present && AttributeValues.canBeEditedInPlace(value, mapping)) {
        readAnew(to, attribute);
      }
      if (!mapping.compareObjects(source, site, uow)) {
        FieldAccess.write(to, site, mapping, values.copyOf(value, mapping), store.journal());
      }
    }
  }

  /**
   * EclipseLink shares a date, an array or a converted value between an object, its copies and the
   * cache. An edit in place shows in all of them, so only the database still has the old value.
   */
  private void readAnew(Object entity, MappedAttribute attribute) {
    Row row = store.rowOf(entity);
    for (Object stored :
        row.isStored() ? EntityLoader.readValue(unit, uow, row, attribute) : List.of()) {
      new UnflushedChanges(unit, uow, store.journal()).setAsLoaded(entity, attribute, stored);
      store.evict(row);
    }
  }
}
