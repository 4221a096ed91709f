package org.testgraph.internal.hibernate.attribute;

import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.hibernate.Hibernate;
import org.hibernate.engine.spi.SelfDirtinessTracker;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.Value;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.support.Journal;

/** A property, with the embeddables on the way to it from an entity or an element. */
public final class MappedProperty {
  private final Property property;
  private final Class<?> declaring;
  private final MemberAccess access;
  private final @Nullable MappedProperty parent;
  private final String name;

  private MappedProperty(
      Property property, Class<?> declaring, MemberAccess access, @Nullable MappedProperty parent) {
    this.property = property;
    this.declaring = declaring;
    this.access = access;
    this.parent = parent;
    this.name = parent == null ? property.getName() : parent.name + "." + property.getName();
  }

  /**
   * The given properties of a class, with each embeddable followed by its parts. Hibernate's
   * synthetic properties are left out.
   */
  public static List<MappedProperty> of(Class<?> type, List<Property> properties) {
    List<MappedProperty> all = new ArrayList<>();
    collect(type, properties, null, all);
    return all;
  }

  /** The properties of an element or a map's key; none unless the value is an embeddable. */
  public static List<MappedProperty> within(@Nullable Value value) {
    return value instanceof Component component && isOpen(component)
        ? of(component.getComponentClass(), component.getProperties())
        : List.of();
  }

  private static void collect(
      Class<?> type,
      List<Property> properties,
      @Nullable MappedProperty parent,
      List<MappedProperty> all) {
    for (Property each : properties) {
      MemberAccess access =
          each.isSynthetic() || each.isBackRef()
              ? null
              : MemberAccess.of(
                  type, each.getName(), !"property".equals(each.getPropertyAccessorName()));
      if (access != null) {
        MappedProperty mapped = new MappedProperty(each, type, access, parent);
        all.add(mapped);
        if (mapped.isEmbeddable()) {
          Component component = (Component) each.getValue();
          collect(component.getComponentClass(), component.getProperties(), mapped, all);
        }
      }
    }
  }

  /**
   * Whether an embeddable's parts are plain attributes with columns. Any other embeddable is taken
   * as one value.
   */
  public static boolean isOpen(Component component) {
    return !component.isDynamic()
        && !component.isPolymorphic()
        && component.getTypeName() == null
        && component.getAggregateColumn() == null
        && component.getCustomInstantiator() == null
        && (component.getComponentClass().isRecord()
            || Stream.of(component.getComponentClass().getDeclaredConstructors())
                .anyMatch(each -> each.getParameterCount() == 0));
  }

  public String name() {
    return name;
  }

  public Property property() {
    return property;
  }

  public Value value() {
    return property.getValue();
  }

  public Class<?> declaring() {
    return declaring;
  }

  public MemberAccess access() {
    return access;
  }

  public @Nullable MappedProperty parent() {
    return parent;
  }

  /** The entity's own property that is or holds this one. */
  public MappedProperty top() {
    return parent == null ? this : parent.top();
  }

  public boolean isEmbeddable() {
    return value() instanceof Component component && isOpen(component);
  }

  public boolean isInserted() {
    return property.isInsertable() && (parent == null || parent.isInserted());
  }

  public boolean isUpdated() {
    return property.isUpdateable() && (parent == null || parent.isUpdated());
  }

  public <A extends Annotation> @Nullable A annotation(Class<A> type) {
    return access.member().getAnnotation(type);
  }

  public Annotations annotations() {
    return Annotations.of(declaring, property.getName());
  }

  /** Whether the object has read the attribute, even if the attribute holds something lazy. */
  public boolean isFetched(Object root) {
    Object entity = HibernateProxies.ALL.resolve(root);
    return !HibernateProxies.canBeUnloaded(entity.getClass())
        || Hibernate.isPropertyInitialized(entity, top().property.getName());
  }

  /** The object that has the attribute, or null if an embeddable on the way is null. */
  public @Nullable Object site(Object root) {
    return parent == null ? HibernateProxies.ALL.resolve(root) : parent.get(root);
  }

  /** The value, for which the object is loaded if need be. */
  public @Nullable Object get(Object root) {
    Object site =
        parent != null
            ? parent.get(root)
            : HibernateProxies.isProxy(root) ? HibernateProxies.load(root) : root;
    return site == null ? null : access.read(site);
  }

  /** What this attribute is in a value of {@link #top}. */
  public @Nullable Object in(@Nullable Object top) {
    if (parent == null) {
      return top;
    }
    Object site = parent.in(top);
    return site == null ? null : access.peek(site);
  }

  /** Sets this attribute in a value of {@link #top}, and returns that value or its replacement. */
  public @Nullable Object setIn(@Nullable Object top, @Nullable Object value) {
    if (parent == null) {
      return value;
    }
    Object site = parent.in(top);
    if (declaring.isRecord()) {
      return parent.setIn(top, changedRecord(site, value));
    }
    Object made = site == null ? MemberAccess.construct(declaring) : site;
    access.write(made, value);
    return made == site ? top : parent.setIn(top, made);
  }

  Object changedRecord(@Nullable Object original, @Nullable Object value) {
    return RecordCopier.with(
        declaring, original, Collections.singletonMap(property.getName(), value));
  }

  /** Sets the attribute, making the embeddables on the way if need be. */
  public void set(Object given, @Nullable Object value, Journal journal) {
    Object root = HibernateProxies.load(given);
    Object site = parent == null ? root : parent.get(root);
    if (parent != null && declaring.isRecord()) {
      parent.set(root, changedRecord(site, value), journal);
      return;
    }
    Object target = site == null ? MemberAccess.construct(declaring) : site;
    if (parent != null && site == null) {
      parent.set(root, target, journal);
    }
    Object old = access.read(target);
    touch(root, journal);
    access.write(target, value);
    journal.onUndo(() -> access.write(target, old));
    if (parent != null) {
      trackChange(root);
    }
  }

  /** Sets the attribute so that an enhanced object does not count it as changed. */
  public void setUntracked(Object root, @Nullable Object value) {
    Runnable restore = trackedChanges(root);
    set(root, value, new Journal());
    restore.run();
  }

  /**
   * Notes a coming change. An undo also restores an enhanced object's dirty attributes, or else
   * Hibernate would still update the row.
   */
  void touch(Object root, Journal journal) {
    journal.touch(root, name);
    if (root instanceof SelfDirtinessTracker) {
      journal.onUndo(trackedChanges(root));
    }
  }

  private static Runnable trackedChanges(Object root) {
    if (!(root instanceof SelfDirtinessTracker tracker)) {
      return () -> {};
    }
    List<String> before = List.of(tracker.$$_hibernate_getDirtyAttributes());
    return () -> {
      tracker.$$_hibernate_clearDirtyAttributes();
      before.forEach(tracker::$$_hibernate_trackChange);
    };
  }

  /** Tells an enhanced entity that this attribute has changed. */
  public void trackChange(Object entity) {
    if (entity instanceof SelfDirtinessTracker tracker) {
      tracker.$$_hibernate_trackChange(top().name());
    }
  }

  /** Tells an enhanced entity that its row has all its changes. */
  public static void forgetChanges(Object entity) {
    if (entity instanceof SelfDirtinessTracker tracker) {
      tracker.$$_hibernate_clearDirtyAttributes();
    }
  }
}
