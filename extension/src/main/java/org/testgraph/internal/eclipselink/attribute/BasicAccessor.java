package org.testgraph.internal.eclipselink.attribute;

import java.util.List;
import org.eclipse.persistence.internal.descriptors.PersistenceEntity;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.support.Journal;

/** Reads and writes an attribute that is no association. */
public record BasicAccessor(MappedAttribute attribute) implements Attribute.Accessor {

  @Override
  public boolean isReachable(Object entity) {
    return attribute.site(entity) != null;
  }

  @Override
  public @Nullable Object get(Object entity) {
    return attribute.get(entity);
  }

  @Override
  public void set(Object entity, @Nullable Object value, Journal journal) {
    attribute.write(entity, value, journal);
    // A woven entity caches its key.
    if (entity instanceof PersistenceEntity woven) {
      woven._persistence_setId(null);
      journal.onUndo(() -> woven._persistence_setId(null));
    }
  }

  @Override
  public Object newEmbeddable() {
    return FieldAccess.construct(attribute.mapping().getReferenceDescriptor());
  }

  @Override
  public @Nullable Object newCollection(List<Object> elements) {
    CollectionMapping mapping = (CollectionMapping) attribute.mapping();
    if (mapping.getContainerPolicy().isMapPolicy() && !elements.isEmpty()) {
      return null;
    }
    Object collection = CollectionAttribute.newContainer(mapping, true);
    Entry.fill(collection, elements.stream().map(element -> new Entry(null, element)).toList());
    return collection;
  }
}
