package org.testgraph.internal.hibernate.attribute;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.ToOne;
import org.hibernate.mapping.Value;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Elements;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.attribute.ValueTypes;
import org.testgraph.internal.model.Slot;

/** Copies and compares what attributes hold: basic values, embeddables and elements. */
public record Values(SessionFactoryImplementor factory, Slot.Replacement references)
    implements ValueTypes<Value> {
  @Override
  public @Nullable Object copyOf(@Nullable Object value, @Nullable Value mapping) {
    if (value == null || mapping == null) {
      return value;
    }
    if (isEntity(mapping)) {
      return references.of(HibernateProxies.ALL.resolve(value));
    }
    return mapping instanceof Component component && MappedProperty.isOpen(component)
        ? copyOfEmbeddable(value, /* present= */ null, component)
        : mapping.getType().deepCopy(value, factory);
  }

  /**
   * A copy of {@code value} with the collections of {@code present}, whose members are copied
   * separately.
   */
  public Object copyOfEmbeddable(Object value, @Nullable Object present, Component mapping) {
    Map<MappedProperty, @Nullable Object> parts = new LinkedHashMap<>();
    for (MappedProperty part : partsOf(mapping)) {
      Object stated = part.get(value);
      Object held = present == null ? null : part.get(present);
      if (part.value() instanceof org.hibernate.mapping.Collection) {
        parts.put(part, held != null ? held : new CollectionProperty(part).newContainer());
      } else {
        parts.put(
            part,
            stated != null && part.isEmbeddable()
                ? copyOfEmbeddable(stated, held, (Component) part.value())
                : copyOf(stated, part.value()));
      }
    }
    if (value instanceof Record) {
      Map<String, @Nullable Object> byName = new HashMap<>();
      parts.forEach((part, each) -> byName.put(part.name(), each));
      return RecordCopier.with(value.getClass(), value, byName);
    }
    Object copy = MemberAccess.construct(mapping.getComponentClass());
    parts.forEach((part, each) -> part.access().write(copy, each));
    return copy;
  }

  private static List<MappedProperty> partsOf(Component mapping) {
    return MappedProperty.within(mapping).stream().filter(part -> part.parent() == null).toList();
  }

  private static boolean isEntity(Value mapping) {
    return mapping instanceof ToOne || mapping instanceof org.hibernate.mapping.OneToMany;
  }

  public Elements<Value> elementsOf(MappedProperty collection) {
    CollectionProperty container = new CollectionProperty(collection);
    return new Elements<>(
        container, container.keyMapping(), container.mapping().getElement(), this);
  }

  /** Collections inside embeddables are not compared. */
  @Override
  public boolean areEqual(@Nullable Object one, @Nullable Object other, @Nullable Value mapping) {
    if (one == null || other == null || mapping == null) {
      return one == other;
    }
    if (isEntity(mapping)) {
      return HibernateProxies.ALL.resolve(one) == HibernateProxies.ALL.resolve(other);
    }
    if (mapping instanceof Component component && MappedProperty.isOpen(component)) {
      return partsOf(component).stream()
          .allMatch(
              part ->
                  part.value() instanceof org.hibernate.mapping.Collection
                      || areEqual(part.get(one), part.get(other), part.value()));
    }
    return one == other || mapping.getType().isEqual(one, other, factory);
  }
}
