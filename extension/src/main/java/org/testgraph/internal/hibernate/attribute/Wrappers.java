package org.testgraph.internal.hibernate.attribute;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.hibernate.collection.spi.AbstractPersistentCollection;
import org.hibernate.collection.spi.PersistentBag;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.collection.spi.PersistentList;
import org.hibernate.collection.spi.PersistentMap;
import org.hibernate.collection.spi.PersistentSet;
import org.hibernate.engine.spi.CollectionEntry;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Entry;

/** Changes what Hibernate's collection wrappers hold, behind their backs. */
final class Wrappers {
  private Wrappers() {}

  /**
   * Refills a loaded wrapper. If the wrapped collection is unmodifiable, a fresh collection
   * replaces it.
   */
  static List<Entry> refill(
      PersistentCollection<?> wrapper, List<Entry> entries, Supplier<Object> fresh) {
    MemberAccess contents = contentsOf(wrapper.getClass());
    if (contents == null) {
      return Entry.fill(wrapper, entries);
    }
    try {
      return Entry.fill(requireNonNull(contents.peek(wrapper)), entries);
    } catch (UnsupportedOperationException unmodifiable) {
      Object replacement = fresh.get();
      contents.write(wrapper, replacement);
      return Entry.fill(replacement, entries);
    }
  }

  /**
   * The field with a wrapper's members. It is null for a wrapper that has more state than its
   * members, because only the wrapper's own methods keep that state right.
   */
  private static @Nullable MemberAccess contentsOf(Class<?> wrapper) {
    for (Class<?> known :
        List.of(
            PersistentBag.class, PersistentList.class, PersistentSet.class, PersistentMap.class)) {
      for (Field field :
          known.isAssignableFrom(wrapper) ? known.getDeclaredFields() : new Field[0]) {
        if ((Collection.class.isAssignableFrom(field.getType()) || field.getType() == Map.class)
            && !field.getName().startsWith("provided")) {
          field.setAccessible(true);
          return new MemberAccess(
              field, /* getter= */ null, /* reader= */ null, /* writer= */ null);
        }
      }
    }
    return null;
  }

  /** Takes what a wrapper holds now as what is stored. */
  static void markUnchanged(PersistentCollection<?> wrapper) {
    SharedSessionContractImplementor session =
        wrapper instanceof AbstractPersistentCollection<?> own ? own.getSession() : null;
    CollectionEntry entry =
        session == null
            ? null
            : session.getPersistenceContextInternal().getCollectionEntry(wrapper);
    if (entry != null && entry.getLoadedPersister() != null) {
      Serializable snapshot = wrapper.getSnapshot(entry.getLoadedPersister());
      entry.setCurrentKey(entry.getLoadedKey());
      entry.setCurrentPersister(entry.getLoadedPersister());
      entry.setDoupdate(true); // only then does the next call take a snapshot
      entry.afterAction(wrapper);
      entry.setDoupdate(false);
      wrapper.setSnapshot(entry.getLoadedKey(), entry.getRole(), snapshot);
    }
  }
}
