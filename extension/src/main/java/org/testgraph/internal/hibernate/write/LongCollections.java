package org.testgraph.internal.hibernate.write;

import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.hibernate.Hibernate;
import org.hibernate.LockMode;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.PersistenceContext;
import org.hibernate.engine.spi.Status;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.Access;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Reference;

/**
 * A member of a one-way collection with a NOT NULL join column is inserted with its holder's id and
 * its position. Hibernate searches the collection for both, which takes quadratic time. So where
 * that is long, it is shown a stand-in for the holder that has just this member, and is told the
 * position. No object of the application's changes, and none of its accessors sees the stand-in.
 */
final class LongCollections {
  private static final int LONG = 100;

  private record Side(Row.Unsaved holder, Association association) {}

  /** {@code positions} is empty unless the collection is a list. */
  private record StandIn(Object holder, Access field, IdentityHashMap<Object, Integer> positions) {}

  /** The position of a member, and its place among the values of that member's insert. */
  private record Position(Object member, int slot, int value) {}

  private final SessionStore store;
  private final Map<Side, Optional<StandIn>> standIns = new HashMap<>();
  private @Nullable Position due;

  LongCollections(SessionStore store) {
    this.store = store;
  }

  /** Runs the save of the link's member; false if that is left to the caller. */
  boolean save(Reference link, Runnable save) {
    EntityEntry holder = store.context().entry(link.owner());
    StandIn standIn =
        holder == null
            ? null
            : standIns
                .computeIfAbsent(
                    new Side(new Row.Unsaved(link.owner()), link.association()),
                    side -> standIn(link))
                .orElse(null);
    if (holder == null || standIn == null) {
      return false;
    }
    Object member = link.target();
    MappedProperty property = store.mapping().property(link.association());
    int slot =
        store
            .mapping()
            .entityOf(member)
            .positionSlot((org.hibernate.mapping.Collection) property.value());
    if (slot >= 0) {
      Integer position = standIn.positions.get(member);
      // A listener may have edited the list since.
      if (position == null
          || !(property.get(link.owner()) instanceof List<?> list)
          || position >= list.size()
          || list.get(position) != member) {
        return false;
      }
      due = new Position(member, slot, position);
    }
    standIn.field.write(standIn.holder, justOne(standIn.field, member));
    PersistenceContext context = store.session().getPersistenceContextInternal();
    // A flush passes over an object in this state.
    context.addEntry(
        standIn.holder,
        Status.GONE,
        null,
        null,
        holder.getId(),
        null,
        LockMode.NONE,
        false,
        holder.getPersister(),
        false);
    context.addChildParent(member, standIn.holder);
    try {
      save.run();
    } finally {
      context.removeChildParent(member);
      context.removeEntry(standIn.holder);
    }
    if (due != null) {
      throw new IllegalStateException(
          "This version of Hibernate has inserted a member of %s without asking for its position. Use a later TestGraph."
              .formatted(link.association()));
    }
    return true;
  }

  /** Corrects the values that Hibernate has gathered for an insert. */
  void setPosition(Object entity, Object[] values) {
    if (due != null && due.member == entity) {
      values[due.slot] = due.value;
      due = null;
    }
  }

  private Optional<StandIn> standIn(Reference link) {
    MappedProperty property = store.mapping().property(link.association());
    Field field = property.access().field();
    if (field == null || property.parent() != null || !property.isFetched(link.owner())) {
      return Optional.empty();
    }
    // Without the methods of an enhanced class, which would track the change.
    Access plain = new Access(field, null, null, null);
    Object held = property.get(link.owner());
    if (!Hibernate.isInitialized(held)
        || size(held) < LONG
        || justOne(plain, link.target()) == null) {
      return Optional.empty();
    }
    IdentityHashMap<Object, Integer> positions = new IdentityHashMap<>();
    int position = 0;
    for (Object member : held instanceof List<?> list ? list : List.of()) {
      positions.putIfAbsent(member, position++);
    }
    try {
      return Optional.of(
          new StandIn(store.instantiate(store.model().typeOf(link.owner())), plain, positions));
    } catch (RuntimeException noUsableConstructor) {
      return Optional.empty();
    }
  }

  private static int size(@Nullable Object held) {
    return held instanceof Map<?, ?> map
        ? map.size()
        : held instanceof Collection<?> members ? members.size() : 0;
  }

  /** None of these asks for the member's hash code. Null if the field takes none of them. */
  private static @Nullable Object justOne(Access field, Object member) {
    return Stream.of(
            List.of(member), Collections.singleton(member), Collections.singletonMap("", member))
        .filter(field.type()::isInstance)
        .findFirst()
        .orElse(null);
  }
}
