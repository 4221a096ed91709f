package org.testgraph.internal.hibernate.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.engine.spi.PersistenceContext;
import org.hibernate.event.spi.EventSource;
import org.hibernate.mapping.Collection;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.internals.CollectionEntries;
import org.testgraph.internal.hibernate.mapping.UnitMapping;

/** The wrappers that a session keeps for an entity's collections. */
public final class OwnedCollections {
  private OwnedCollections() {}

  /** The wrappers of a property that are in the session: the one it holds, and the one it held. */
  public static List<PersistentCollection<?>> of(
      EventSource session, Object entity, MappedProperty property) {
    PersistenceContext context = session.getPersistenceContextInternal();
    List<PersistentCollection<?>> wrappers = new ArrayList<>();
    for (Object held :
        Arrays.asList(
            property.isFetched(entity) ? property.get(entity) : null,
            LoadedState.get(context.getEntry(entity), property))) {
      if (held instanceof PersistentCollection<?> wrapper
          && new CollectionEntries(session).has(wrapper)
          && wrappers.stream().noneMatch(known -> known == wrapper)) {
        wrappers.add(wrapper);
      }
    }
    return wrappers;
  }

  /** Takes collections out of the session, so that no flush writes or removes their rows. */
  public static void evict(
      UnitMapping mapping, EventSource session, Object entity, Predicate<MappedProperty> wanted) {
    for (MappedProperty property : mapping.entityOf(entity).properties()) {
      if (property.value() instanceof Collection many && wanted.test(property)) {
        of(session, entity, property)
            .forEach(
                wrapper ->
                    new CollectionEntries(session)
                        .evict(entity, wrapper, many.getCollectionType()));
      }
    }
  }
}
