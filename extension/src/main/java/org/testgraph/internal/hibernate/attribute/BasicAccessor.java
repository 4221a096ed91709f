package org.testgraph.internal.hibernate.attribute;

import java.util.List;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.Value;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.support.Journal;

/** Reads and writes an attribute that is no association. */
public record BasicAccessor(MappedProperty property) implements Attribute.Accessor {
  @Override
  public boolean isReachable(Object entity) {
    return property.parent() == null || property.site(entity) != null;
  }

  @Override
  public @Nullable Object get(Object entity) {
    return property.get(entity);
  }

  @Override
  public void set(Object entity, @Nullable Object value, Journal journal) {
    property.set(entity, value, journal);
  }

  @Override
  public Object newEmbeddable() {
    Value value =
        property.value() instanceof org.hibernate.mapping.Collection many
            ? many.getElement()
            : property.value();
    return MemberAccess.construct(((Component) value).getComponentClass());
  }

  @Override
  public @Nullable Object newCollection(List<Object> elements) {
    CollectionProperty container = new CollectionProperty(property);
    if (container.isMap() && !elements.isEmpty()) {
      return null;
    }
    Object collection = container.newContainer();
    Entry.fill(collection, elements.stream().map(element -> new Entry(null, element)).toList());
    return collection;
  }
}
