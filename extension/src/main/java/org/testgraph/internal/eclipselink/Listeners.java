package org.testgraph.internal.eclipselink;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.DescriptorEventAdapter;
import org.eclipse.persistence.descriptors.DescriptorEventListener;
import org.eclipse.persistence.descriptors.DescriptorEventManager;
import org.eclipse.persistence.internal.jpa.metadata.listeners.EntityListener;

/** Tells whether anything listens for an entity's lifecycle events. */
final class Listeners {
  static final Set<String> PERSIST = Set.of("prePersist");
  static final Set<String> INSERT = Set.of("postInsert", "postWrite");
  static final Set<String> UPDATE =
      Set.of(
          "preUpdate",
          "preUpdateWithChanges",
          "aboutToUpdate",
          "postUpdate",
          "preWrite",
          "postWrite");
  static final Set<String> DELETE = Set.of("preRemove", "preDelete", "aboutToDelete", "postDelete");

  private Listeners() {}

  /** Whether the application listens for one of the events, named as the listener methods are. */
  static boolean exist(ClassDescriptor descriptor, Set<String> events) {
    DescriptorEventManager manager = descriptor.getEventManager();
    boolean selectors =
        Stream.of(
                manager.getPrePersistSelector(),
                manager.getPreRemoveSelector(),
                manager.getPreDeleteSelector(),
                manager.getAboutToDeleteSelector(),
                manager.getPostDeleteSelector(),
                manager.getPreUpdateSelector(),
                manager.getAboutToUpdateSelector(),
                manager.getPostUpdateSelector(),
                manager.getPostInsertSelector(),
                manager.getPreWriteSelector(),
                manager.getPostWriteSelector())
            .anyMatch(Objects::nonNull);
    return selectors
        || DescriptorEventListener.class.isAssignableFrom(descriptor.getJavaClass())
        || of(descriptor).stream()
            .anyMatch(
                listener -> !(listener instanceof RemoveListener) && handles(listener, events));
  }

  static boolean isHooked(ClassDescriptor descriptor) {
    return of(descriptor).stream().anyMatch(RemoveListener.class::isInstance);
  }

  private static List<DescriptorEventListener> of(ClassDescriptor descriptor) {
    List<DescriptorEventListener> listeners = new ArrayList<>();
    if (descriptor.getEventManager().hasDefaultEventListeners()) {
      listeners.addAll(descriptor.getEventManager().getDefaultEventListeners());
    }
    boolean inherits = true;
    for (ClassDescriptor each = descriptor;
        each != null;
        each =
            each.isChildDescriptor() ? each.getInheritancePolicy().getParentDescriptor() : null) {
      DescriptorEventManager manager = each.getEventManager();
      listeners.addAll(manager.getEventListeners());
      if (inherits) {
        listeners.addAll(manager.getEntityListenerEventListeners());
      }
      if (manager.hasEntityEventListener()) {
        listeners.add(manager.getEntityEventListener());
      }
      inherits &= !manager.excludeSuperclassListeners();
    }
    return listeners;
  }

  private static boolean handles(DescriptorEventListener listener, Set<String> events) {
    if (listener instanceof EntityListener<?> callbacks) {
      return callbacks.getAllEventMethods().keySet().stream().anyMatch(events::contains);
    }
    return Stream.of(listener.getClass().getMethods())
        .anyMatch(
            method ->
                events.contains(method.getName())
                    && method.getDeclaringClass() != DescriptorEventAdapter.class);
  }
}
