package org.testgraph.internal.eclipselink;

import java.util.List;
import org.eclipse.persistence.internal.descriptors.PersistenceEntity;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Journal;

/** Reads and writes an attribute that is no association. */
record LeafAccessor(Leaf leaf) implements Attribute.Accessor {

  @Override
  public boolean isReachable(Object entity) {
    return leaf.site(entity) != null;
  }

  @Override
  public @Nullable Object get(Object entity) {
    Fields.fetch(entity, leaf.top());
    Object site = leaf.site(entity);
    return site == null ? null : Fields.value(leaf.mapping(), site);
  }

  @Override
  public void set(Object entity, @Nullable Object value, Journal journal) {
    leaf.write(entity, value, journal);
    // A woven entity caches its key.
    if (entity instanceof PersistenceEntity woven) {
      woven._persistence_setId(null);
      journal.onUndo(() -> woven._persistence_setId(null));
    }
  }

  @Override
  public Object newEmbeddable() {
    return Fields.construct(leaf.mapping().getReferenceDescriptor());
  }

  @Override
  public @Nullable Object newCollection(List<Object> elements) {
    Container container = new Container(leaf);
    if (container.isMap() && !elements.isEmpty()) {
      return null;
    }
    Object collection = container.newContainer(true);
    Container.fill(
        collection, elements.stream().map(element -> new Container.Entry(null, element)).toList());
    return collection;
  }
}
