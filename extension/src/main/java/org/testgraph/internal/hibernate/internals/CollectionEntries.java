package org.testgraph.internal.hibernate.internals;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.hibernate.collection.spi.AbstractPersistentCollection;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.engine.spi.CollectionEntry;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.event.internal.EvictVisitor;
import org.hibernate.event.spi.EventSource;
import org.hibernate.type.CollectionType;
import org.testgraph.internal.attribute.Entry;

/** Reads and changes what a session remembers of its collections. */
public record CollectionEntries(EventSource session) {
  public boolean has(PersistentCollection<?> wrapper) {
    return session.getPersistenceContextInternal().getCollectionEntry(wrapper) != null;
  }

  /** Takes a collection out of the session, so that no flush writes or removes its rows. */
  public void evict(Object owner, PersistentCollection<?> wrapper, CollectionType type) {
    new EvictVisitor(session, owner).evictCollection(wrapper, type);
  }

  /** Lets the update of a single entity come to the collection, although an earlier flush has. */
  public void markUnvisited(PersistentCollection<?> wrapper) {
    CollectionEntry entry = session.getPersistenceContextInternal().getCollectionEntry(wrapper);
    entry.setReached(false);
    entry.setProcessed(false);
  }

  /** Readies all collections for a flush, as Hibernate does at the start of one. */
  public void prepareForFlush() {
    session
        .getPersistenceContextInternal()
        .forEachCollectionEntry(
            (collection, entry) -> entry.preFlush(collection), /* concurrent= */ true);
  }

  /**
   * Refills a loaded wrapper behind its back. If the wrapped collection is unmodifiable, a fresh
   * collection replaces it.
   */
  public static List<Entry> refill(
      PersistentCollection<?> wrapper, List<Entry> entries, Supplier<Object> fresh) {
    // Any other wrapper has more state than its members, and only its own methods keep that right.
    PrivateField contents =
        Stream.of(
                PrivateField.BAG_MEMBERS,
                PrivateField.LIST_MEMBERS,
                PrivateField.SET_MEMBERS,
                PrivateField.MAP_ENTRIES)
            .filter(field -> field.isIn(wrapper))
            .findAny()
            .orElse(null);
    if (contents == null) {
      return Entry.fill(wrapper, entries);
    }
    try {
      return Entry.fill(requireNonNull(contents.read(wrapper)), entries);
    } catch (UnsupportedOperationException unmodifiable) {
      Object replacement = fresh.get();
      contents.write(wrapper, replacement);
      return Entry.fill(replacement, entries);
    }
  }

  /** Takes what a wrapper holds now as what is stored. */
  public static void markUnchanged(PersistentCollection<?> wrapper) {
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
      entry.setDoupdate(true); // only then does afterAction take a snapshot
      entry.afterAction(wrapper);
      entry.setDoupdate(false);
      wrapper.setSnapshot(entry.getLoadedKey(), entry.getRole(), snapshot);
    }
  }
}
