package org.testgraph.internal.hibernate.state;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.hibernate.bytecode.enhance.spi.LazyPropertyInitializer;
import org.hibernate.engine.spi.EntityEntry;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.internals.Entries;

/** What a session remembers of an entity as it was loaded or last flushed. */
public final class LoadedState {
  /** Stands for a value that the session does not remember. */
  public static final Object UNKNOWN = new Object();

  private LoadedState() {}

  /** Where a property is in an array of all the entity's values, or -1. */
  public static int index(EntityEntry entry, MappedProperty property) {
    return Arrays.asList(entry.getPersister().getPropertyNames()).indexOf(property.top().name());
  }

  /** {@link #UNKNOWN} for an id, for a read-only entity, and for what has not been fetched. */
  public static @Nullable Object get(@Nullable EntityEntry entry, MappedProperty property) {
    @Nullable Object[] state = entry == null ? null : Entries.loadedValues(entry);
    int index = entry == null ? -1 : index(entry, property);
    if (state == null || index < 0) {
      return UNKNOWN;
    }
    Object top = state[index];
    return top == LazyPropertyInitializer.UNFETCHED_PROPERTY ? UNKNOWN : property.in(top);
  }

  public static void set(EntityEntry entry, MappedProperty property, @Nullable Object value) {
    if (get(entry, property) != UNKNOWN) {
      @Nullable Object[] state = requireNonNull(Entries.loadedValues(entry));
      int index = index(entry, property);
      state[index] = property.setIn(state[index], value);
    }
  }

  /** Sets a property in the object too, so that it counts as unchanged. */
  public static void setAsLoaded(
      EntityEntry entry, Object entity, MappedProperty property, @Nullable Object value) {
    property.setUntracked(entity, value);
    set(entry, property, value);
  }
}
