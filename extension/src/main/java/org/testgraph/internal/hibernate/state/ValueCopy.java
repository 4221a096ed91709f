package org.testgraph.internal.hibernate.state;

import java.util.ArrayList;
import java.util.List;
import org.hibernate.Hibernate;
import org.hibernate.annotations.TenantId;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.Component;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.hibernate.attribute.CollectionProperty;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.attribute.Values;
import org.testgraph.internal.hibernate.mapping.EntityMapping;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.support.Journal;

/** Copies basics, embeddables and element collections onto a managed object, where they differ. */
public record ValueCopy(UnitMapping mapping, Values values, Journal journal, boolean onlyAdd) {
  public void copy(Object from, Object to) {
    for (MappedProperty property : statedBy(from)) {
      if (property.value() instanceof Collection) {
        CollectionProperty container = new CollectionProperty(property, null);
        List<Entry> present = container.entries(to);
        List<Entry> wanted = wanted(container, from, present);
        if (!values.areSame(container, wanted, present)) {
          container.rewrite(to, wanted, journal);
        }
      } else {
        copyValue(property, property.get(from), to);
      }
    }
  }

  /** The parts of an embeddable follow it, and a record has them already. */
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

  public List<String> differences(Object first, Object other, Object managed) {
    List<String> names = new ArrayList<>();
    for (MappedProperty property : statedBy(other)) {
      Object base =
          isStated(property, first) || (property.isFetched(first) && property.site(first) == null)
              ? first
              : managed;
      if (property.site(base) != null && !agree(property, other, base)) {
        names.add(property.name());
      }
    }
    return names;
  }

  private boolean agree(MappedProperty property, Object other, Object base) {
    if (property.value() instanceof Collection) {
      CollectionProperty container = new CollectionProperty(property, null);
      List<Entry> present = values.copyOfEntries(container, base);
      return values.areSame(container, wanted(container, other, present), present);
    }
    return property.isEmbeddable()
        ? (property.get(other) == null) == (property.get(base) == null)
        : values.areEqual(property.get(other), property.get(base), property.value());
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

  /** The entries that the collection is to have, if it has {@code present} now. */
  private List<Entry> wanted(CollectionProperty container, Object from, List<Entry> present) {
    List<Entry> stated = values.copyOfEntries(container, from);
    return !onlyAdd || container.isProvidersOwn(from)
        ? stated
        : Entry.union(
            present, stated, (one, other) -> values.takePlaceOfEachOther(container, one, other));
  }
}
