package org.testgraph.internal.hibernate.attribute;

import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.SingleSlot;
import org.testgraph.internal.model.support.Journal;

/** A to-one attribute. An unloaded proxy in it is a target like any other, and stays unloaded. */
public record ToOneSlot(MappedProperty property) implements SingleSlot {
  @Override
  public boolean isLoaded(Object owner) {
    return property.isFetched(owner);
  }

  @Override
  public @Nullable Object target(Object owner) {
    Object target = property.get(owner);
    return target == null ? null : HibernateProxies.ALL.resolve(target);
  }

  @Override
  public boolean isNull(Object owner) {
    return target(owner) == null && property.site(owner) != null;
  }

  @Override
  public void set(Object owner, @Nullable Object target, Journal journal) {
    Object present = target(owner);
    if (present != (target == null ? null : HibernateProxies.ALL.resolve(target))) {
      property.set(owner, target, journal);
    }
  }

  @Override
  public Object with(Object embeddable, @Nullable Object target, Journal journal) {
    if (embeddable instanceof Record && property.parent() == null) {
      return property.changedRecord(embeddable, target);
    }
    set(embeddable, target, journal);
    return embeddable;
  }
}
