package org.testgraph.internal.hibernate.state;

import java.util.ArrayList;
import java.util.List;
import org.hibernate.Hibernate;
import org.hibernate.annotations.TenantId;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.Component;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.attribute.Values;
import org.testgraph.internal.hibernate.mapping.EntityMapping;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Store;

/** Copies basics, embeddables and element collections onto a managed object, where they differ. */
public record ValueCopy(UnitMapping mapping, Values values, Journal journal, boolean onlyAdd)
    implements Store.ValueCopier {
  @Override
  public void copy(Object from, Object to) {
    for (MappedProperty property : statedBy(from)) {
      if (property.value() instanceof Collection) {
        values.elementsOf(property).merge(from, to, onlyAdd, journal);
      } else {
        copyValue(property, property.get(from), to);
      }
    }
  }

  /**
   * Copies one value. The parts of an embeddable are copied afterwards, as properties of their own,
   * except that a record is copied whole.
   */
  private void copyValue(MappedProperty property, @Nullable Object value, Object to) {
    Object present = property.get(to);
    if (value != null && property.isEmbeddable()) {
      if (present == null
          || (value instanceof Record
              && !values.areEqual(
                  values.copyOf(value, property.value()), present, property.value()))) {
        property.set(
            to, values.copyOfEmbeddable(value, present, (Component) property.value()), journal);
      }
    } else if (!values.areEqual(value, present, property.value())) {
      property.set(to, values.copyOf(value, property.value()), journal);
    }
  }

  @Override
  public List<String> differences(Object first, Object other, Object managed) {
    List<String> names = new ArrayList<>();
    for (MappedProperty each : statedBy(other)) {
      boolean inNullEmbeddable = each.isFetched(first) && each.site(first) == null;
      if (wouldChange(each, other, inNullEmbeddable || isStated(each, first) ? first : managed)) {
        names.add(each.name());
      }
    }
    return names;
  }

  private boolean wouldChange(MappedProperty property, Object from, Object base) {
    if (property.site(base) == null) {
      return false;
    }
    if (property.value() instanceof Collection) {
      return values.elementsOf(property).wouldChange(from, base, onlyAdd);
    }
    return property.isEmbeddable()
        ? (property.get(from) == null) != (property.get(base) == null)
        : !values.areEqual(property.get(from), property.get(base), property.value());
  }

  private List<MappedProperty> statedBy(Object entity) {
    EntityType type = mapping.model().typeOf(entity);
    EntityMapping own = mapping.entity(type);
    return own.properties().stream()
        .filter(
            each ->
                type.association(each.name()) == null
                    && isCopied(own, each)
                    && isStated(each, entity))
        .toList();
  }

  private static boolean isCopied(EntityMapping entity, MappedProperty property) {
    if (entity.isInId(property)
        || entity.isVersion(property)
        || property.annotation(TenantId.class) != null) {
      return false;
    }
    return property.value() instanceof Collection
        || property.isEmbeddable()
        || (property.isUpdated() && entity.persister().isMutable());
  }

  private static boolean isStated(MappedProperty property, Object entity) {
    if (!property.isFetched(entity) || property.site(entity) == null) {
      return false;
    }
    return !(property.value() instanceof Collection)
        || (property.get(entity) != null && Hibernate.isInitialized(property.get(entity)));
  }
}
