package org.testgraph.internal.eclipselink.settings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.DescriptorEvent;
import org.eclipse.persistence.descriptors.DescriptorEventAdapter;
import org.eclipse.persistence.descriptors.DescriptorEventListener;
import org.eclipse.persistence.descriptors.DescriptorEventManager;
import org.eclipse.persistence.internal.jpa.metadata.listeners.EntityListener;
import org.testgraph.internal.eclipselink.RemoveListener;

/** Tells whether anything listens for an entity's lifecycle events. */
public final class Listeners {
  private static final Set<String> INSERT = Set.of("postInsert", "postWrite");
  private static final Set<String> UPDATE =
      Set.of(
          "preUpdate",
          "preUpdateWithChanges",
          "aboutToUpdate",
          "postUpdate",
          "preWrite",
          "postWrite");
  private static final Set<String> DELETE =
      Set.of("preRemove", "preDelete", "aboutToDelete", "postDelete");

  private Listeners() {}

  public static boolean hearPersist(Audit audit, ClassDescriptor descriptor) {
    return events(audit, descriptor).contains("prePersist");
  }

  public static boolean hearRemove(Audit audit, ClassDescriptor descriptor) {
    return events(audit, descriptor).contains("preRemove");
  }

  public static boolean hearUpdate(Audit audit, ClassDescriptor descriptor) {
    return events(audit, descriptor).stream()
        .anyMatch(event -> UPDATE.contains(event) && !event.startsWith("post"));
  }

  static Set<Effect> effects(Audit audit, ClassDescriptor descriptor) {
    Set<String> events = events(audit, descriptor);
    Set<Effect> effects = EnumSet.noneOf(Effect.class);
    if (!Collections.disjoint(events, INSERT)) {
      effects.add(Effect.INSERTS);
    }
    if (!Collections.disjoint(events, UPDATE)) {
      effects.add(Effect.UPDATES);
    }
    if (!Collections.disjoint(events, DELETE)) {
      effects.add(Effect.DELETES);
    }
    return effects;
  }

  /** The events that the application listens for, named as the listener methods are. */
  private static Set<String> events(Audit audit, ClassDescriptor descriptor) {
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
    Set<String> events = new HashSet<>();
    if (selectors || DescriptorEventListener.class.isAssignableFrom(descriptor.getJavaClass())) {
      Stream.of(Set.of("prePersist"), INSERT, UPDATE, DELETE).forEach(events::addAll);
    }
    for (DescriptorEventListener listener : of(descriptor)) {
      if (listener instanceof EntityListener<?> callbacks) {
        events.addAll(callbacks.getAllEventMethods().keySet());
      } else if (!(listener instanceof RemoveListener)) {
        events.addAll(
            audit.eventsOf(listener, DescriptorEvent.class, DescriptorEventAdapter.class));
      }
    }
    return events;
  }

  public static boolean isHooked(ClassDescriptor descriptor) {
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
}
