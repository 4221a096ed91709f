package org.testgraph.internal.eclipselink.attribute;

import java.util.Collections;
import org.eclipse.persistence.indirection.ValueHolderInterface;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.attribute.SingleSlot;
import org.testgraph.internal.model.support.Journal;

/** A one-to-one or many-to-one attribute. */
public record ToOneSlot(MappedAttribute attribute) implements SingleSlot {

  @Override
  public boolean isLoaded(Object owner) {
    return attribute.isLoaded(owner);
  }

  @Override
  public @Nullable Object target(Object owner) {
    FieldAccess.fetch(owner, attribute.top());
    Object site = attribute.site(owner);
    if (site == null) {
      return null;
    }
    Object raw = FieldAccess.read(attribute.mapping(), site);
    // Through the mapping, which also brings a woven field in line with its value holder.
    return raw instanceof ValueHolderInterface<?>
        ? attribute.mapping().getRealAttributeValueFromAttribute(raw, site, null)
        : raw;
  }

  @Override
  public boolean isNull(Object owner) {
    return target(owner) == null && attribute.site(owner) != null;
  }

  @Override
  public void set(Object owner, @Nullable Object target, Journal journal) {
    if (target(owner) != target) {
      attribute.write(owner, target, journal);
    }
  }

  @Override
  public Object with(Object embeddable, @Nullable Object target, Journal journal) {
    if (embeddable instanceof Record && attribute.path().isEmpty()) {
      return RecordCopier.with(
          embeddable.getClass(), embeddable, Collections.singletonMap(attribute.name(), target));
    }
    set(embeddable, target, journal);
    return embeddable;
  }
}
