package org.testgraph.internal.eclipselink.attribute;

import jakarta.persistence.EntityNotFoundException;
import jakarta.persistence.PersistenceException;
import java.beans.PropertyChangeEvent;
import java.beans.PropertyChangeListener;
import java.lang.reflect.InvocationTargetException;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.changetracking.ChangeTracker;
import org.eclipse.persistence.indirection.IndirectContainer;
import org.eclipse.persistence.indirection.ValueHolderInterface;
import org.eclipse.persistence.internal.descriptors.changetracking.ObjectChangeListener;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.queries.FetchGroupTracker;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.attribute.Constructors;
import org.testgraph.internal.model.support.Journal;

/** Reads and writes single attributes through their mappings, and tells woven change tracking. */
public final class FieldAccess {
  private FieldAccess() {}

  /** Runs the class's own constructor; EclipseLink's woven shortcut skips field initializers. */
  public static Object construct(ClassDescriptor descriptor) {
    Class<?> type = descriptor.getJavaClass();
    try {
      return Constructors.of(type).newInstance();
    } catch (InvocationTargetException e) {
      throw new PersistenceException(
          "The constructor of " + type.getName() + " failed", e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new GraphException(
          "Cannot make a %s: it has no constructor without arguments. Set the attribute that holds it yourself."
              .formatted(type.getSimpleName()));
    }
  }

  /** Goes to the accessor, because the mapping's own getter replaces a null collection. */
  static @Nullable Object read(DatabaseMapping mapping, Object site) {
    return mapping.getAttributeAccessor().getAttributeValueFromObject(site);
  }

  static boolean isInstantiated(@Nullable Object raw) {
    if (raw instanceof IndirectContainer<?> container) {
      return container.isInstantiated();
    }
    return !(raw instanceof ValueHolderInterface<?> holder) || holder.isInstantiated();
  }

  /** The attribute's value, out of its value holder. */
  public static @Nullable Object value(DatabaseMapping mapping, Object site) {
    Object raw = read(mapping, site);
    return raw instanceof ValueHolderInterface<?> holder ? holder.getValue() : raw;
  }

  public static boolean isFetched(Object entity, DatabaseMapping mapping) {
    return !(entity instanceof FetchGroupTracker tracker)
        || tracker._persistence_isAttributeFetched(mapping.getAttributeName());
  }

  /** Loads an attribute that a fetch group left out, as in an object from {@code getReference}. */
  public static void fetch(Object entity, DatabaseMapping mapping) {
    if (entity instanceof FetchGroupTracker tracker && !isFetched(entity, mapping)) {
      String failure =
          tracker
              ._persistence_getFetchGroup()
              .onUnfetchedAttribute(tracker, mapping.getAttributeName());
      if (failure != null) {
        throw new EntityNotFoundException(failure);
      }
    }
  }

  /** Sets an attribute of {@code site}, which is {@code entity} or an embeddable in it. */
  public static void write(
      Object entity,
      Object site,
      DatabaseMapping mapping,
      @Nullable Object value,
      Journal journal) {
    Object old = value(mapping, site);
    if (old != value) {
      touch(entity, journal);
      journal.onUndo(() -> assign(site, mapping, value, old));
      assign(site, mapping, old, value);
    }
  }

  private static void assign(
      Object site, DatabaseMapping mapping, @Nullable Object old, @Nullable Object value) {
    if (read(mapping, site) instanceof ValueHolderInterface<?>) {
      mapping.setRealAttributeValueInObject(site, value);
    } else {
      mapping.setAttributeValueInObject(site, value);
    }
    announce(site, mapping, old, value);
  }

  /** Notes a coming change. After an undo, an entity that had no tracked changes has none again. */
  static void touch(Object entity, Journal journal) {
    if (journal.touch(entity)
        && listener(entity) instanceof ObjectChangeListener listener
        && !listener.hasChanges()) {
      journal.onUndo(() -> listener.clearChanges(true));
    }
  }

  static void announce(
      Object site, DatabaseMapping mapping, @Nullable Object old, @Nullable Object value) {
    PropertyChangeListener listener = listener(site);
    if (listener != null) {
      listener.propertyChange(
          new PropertyChangeEvent(site, mapping.getAttributeName(), old, value));
    }
  }

  public static @Nullable PropertyChangeListener listener(Object site) {
    return site instanceof ChangeTracker tracker
        ? tracker._persistence_getPropertyChangeListener()
        : null;
  }
}
