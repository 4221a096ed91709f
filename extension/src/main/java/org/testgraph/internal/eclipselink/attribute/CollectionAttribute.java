package org.testgraph.internal.eclipselink.attribute;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.changetracking.CollectionChangeTracker;
import org.eclipse.persistence.exceptions.DescriptorException;
import org.eclipse.persistence.indirection.IndirectCollection;
import org.eclipse.persistence.indirection.IndirectContainer;
import org.eclipse.persistence.internal.indirection.DatabaseValueHolder;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Container;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.model.support.Journal;

/** Reads and rewrites the collection or map in one attribute, as a list of entries. */
public record CollectionAttribute(MappedAttribute attribute, AbstractSession session)
    implements Container {

  public CollectionMapping mapping() {
    return (CollectionMapping) attribute.mapping();
  }

  @Override
  public boolean isMap() {
    return mapping().getContainerPolicy().isMapPolicy();
  }

  /** Weaving also puts a lazy collection into a new object, but with no query behind it. */
  @Override
  public boolean isProvidersOwn(Object entity) {
    return attribute.raw(entity) instanceof IndirectContainer<?> lazy
        && (!mapping().usesIndirection()
            || lazy.getValueHolder() instanceof DatabaseValueHolder<?>);
  }

  @Override
  public @Nullable Object get(Object entity) {
    return attribute.get(entity);
  }

  @Override
  public boolean isOrdered() {
    return mapping().getListOrderField() != null;
  }

  @Override
  public boolean isLoaded(Object entity) {
    return attribute.isLoaded(entity);
  }

  @Override
  public @Nullable List<Object> deferredAdditions(Object entity) {
    return attribute.raw(entity) instanceof IndirectCollection<?, ?> lazy
            && lazy.hasDeferredChanges()
        ? new ArrayList<>(lazy.getAddedElements())
        : null;
  }

  @Override
  public boolean hasOwnKeys() {
    return mapping().getContainerPolicy().isMappedKeyMapPolicy();
  }

  @Override
  public @Nullable Object keyOf(Object member) {
    try {
      return mapping().getContainerPolicy().keyFrom(member, session);
    } catch (DescriptorException failure) {
      if (failure.getErrorCode() != DescriptorException.INTERNAL_ERROR_ACCESSING_PKFIELD) {
        throw failure;
      }
      // An id class cannot hold, in a primitive, a part of the id that is still unknown.
      return null;
    }
  }

  @Override
  public boolean isEntity(Object key) {
    ClassDescriptor descriptor = session.getDescriptor(key);
    return descriptor != null && !descriptor.isDescriptorTypeAggregate();
  }

  @Override
  public List<Entry> rewrite(Object entity, List<Entry> entries, Journal journal) {
    if (attribute.isInRecord()) {
      Object replacement = newContainer(mapping(), true);
      List<Entry> left = Entry.fill(replacement, entries);
      attribute.write(entity, replacement, journal);
      return left;
    }
    Object site = attribute.makeSite(entity, journal);
    if (site != entity && FieldAccess.listener(site) != null) {
      startTracking(site, journal);
    }
    Object container = FieldAccess.value(mapping(), site);
    // A getter that hands out copies shows itself by giving another object each time.
    if (container != null && container == FieldAccess.value(mapping(), site)) {
      List<Entry> before = Entry.allIn(container);
      FieldAccess.touch(entity, journal);
      try {
        List<Entry> left = refill(site, container, entries);
        journal.onUndo(() -> refill(site, container, before));
        return left;
      } catch (UnsupportedOperationException unmodifiable) { // The collection is replaced below.
      } catch (StackOverflowError endlessHash) {
        refill(site, container, before);
        throw endlessHash;
      }
    }
    Object replacement = newContainer(mapping(), FieldAccess.listener(site) == null);
    List<Entry> left = Entry.fill(replacement, entries);
    FieldAccess.write(entity, site, mapping(), replacement, journal);
    return left;
  }

  /**
   * Changes the contents behind the back of a lazy collection, then reports the whole edit as one
   * change.
   */
  private List<Entry> refill(Object site, Object container, List<Entry> entries) {
    boolean tracked = FieldAccess.listener(site) != null;
    // Change tracking loses positions, keys and changes in an embeddable unless told of each step.
    if (tracked
        && container instanceof IndirectCollection<?, ?>
        && (isMap() || isOrdered() || !attribute.path().isEmpty())) {
      return TrackedCollections.rewrite(container, entries);
    }
    Object before = tracked ? mapping().getContainerPolicy().cloneFor(container) : null;
    List<Entry> left = Entry.fill(delegate(container), entries);
    FieldAccess.announce(site, mapping(), before, container);
    return left;
  }

  @Override
  public void rehash(Object entity, UnaryOperator<Entry> rekey) {
    Object container = attribute.raw(entity);
    if (!(container instanceof Set<?> || container instanceof Map<?, ?>)
        || !attribute.isLoaded(entity)) {
      return;
    }
    List<Entry> entries = Entry.allIn(container).stream().map(rekey).toList();
    if (!Entry.areFindable(container, entries)) {
      try {
        Entry.fill(delegate(container), entries);
      } catch (UnsupportedOperationException unmodifiable) {
        rewrite(entity, entries, new Journal());
      }
    }
  }

  /** EclipseLink tracks a woven embeddable's attributes, but not its collections' contents. */
  private void startTracking(Object site, Journal journal) {
    Object held = FieldAccess.value(mapping(), site);
    Object container =
        held instanceof CollectionChangeTracker ? held : newContainer(mapping(), false);
    if (container instanceof CollectionChangeTracker tracker) {
      if (container != held) {
        Entry.fill(container, Entry.allIn(held));
        mapping().setAttributeValueInObject(site, container);
        journal.onUndo(() -> mapping().setAttributeValueInObject(site, held));
      }
      tracker.setTrackedAttributeName(mapping().getAttributeName());
      tracker._persistence_setPropertyChangeListener(FieldAccess.listener(site));
    }
  }

  public static Object newContainer(CollectionMapping mapping, boolean plain) {
    Class<?> declared = mapping.getAttributeAccessor().getAttributeClass();
    return Stream.of(new ArrayList<>(), new LinkedHashSet<>(), new LinkedHashMap<>())
        .filter(candidate -> plain && declared != null && declared.isInstance(candidate))
        .map(Object.class::cast)
        .findFirst()
        .orElseGet(() -> mapping.getContainerPolicy().containerInstance());
  }

  private static Object delegate(Object container) {
    return container instanceof IndirectCollection<?, ?> lazy
        ? lazy.getDelegateObject()
        : container;
  }
}
