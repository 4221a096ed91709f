package org.testgraph.internal.hibernate.write;

import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.PersistenceContext;
import org.hibernate.mapping.Collection;
import org.hibernate.type.CustomCollectionType;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.Blanks;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.attribute.MemberAccess;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.ObjectLink;

/**
 * A member of a one-way collection with a NOT NULL join column is inserted with its holder's id and
 * its position. Hibernate searches the collection for both, which takes quadratic time. So for a
 * long list, it is shown a dummy for the holder that has just this member, and is told the
 * position. Only a list can prove at once that it still has a member, which a listener may have
 * moved.
 */
final class LongLists {
  private static final int LONG = 100;

  private record Side(Row.Unsaved holder, Association association) {}

  private record Dummy(
      Object holder, MemberAccess field, IdentityHashMap<Object, Integer> positions) {}

  /** The position of a member, and its place among the values of that member's insert. */
  private record Position(Object member, int slot, int value) {}

  private final SessionStore store;
  private final Map<Side, Optional<Dummy>> dummies = new HashMap<>();
  private @Nullable Position due;

  LongLists(SessionStore store) {
    this.store = store;
  }

  /** Runs the save of the link's member; false if that is left to the caller. */
  boolean save(ObjectLink link, Runnable save) {
    EntityEntry holder = store.context().entry(link.owner());
    if (holder == null) {
      return false;
    }
    Side side = new Side(new Row.Unsaved(link.owner()), link.association());
    Dummy dummy = dummies.computeIfAbsent(side, each -> dummy(link)).orElse(null);
    if (dummy == null) {
      return false;
    }
    Object member = link.target();
    MappedProperty property = store.mapping().property(link.association());
    Integer position = dummy.positions.get(member);
    if (position == null
        || !(property.get(link.owner()) instanceof List<?> list)
        || position >= list.size()
        || list.get(position) != member) {
      return false;
    }
    int slot = store.mapping().entityOf(member).positionSlot((Collection) property.value());
    due = slot < 0 ? null : new Position(member, slot, position);
    dummy.field.write(dummy.holder, List.of(member));
    PersistenceContext context = store.session().getPersistenceContextInternal();
    store.entries().addAsGone(dummy.holder, holder);
    context.addChildParent(member, dummy.holder);
    try {
      save.run();
    } finally {
      context.removeChildParent(member);
      store.entries().remove(dummy.holder);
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

  private Optional<Dummy> dummy(ObjectLink link) {
    MappedProperty property = store.mapping().property(link.association());
    // None of the application's code, such as an accessor or a collection type, may see the
    // dummy.
    Field field = property.access().field();
    if (field == null
        || !"field".equals(property.property().getPropertyAccessorName())
        || !field.getType().isAssignableFrom(List.class)
        || property.parent() != null
        || property.value().getType() instanceof CustomCollectionType
        || !link.association().slot().isLoaded(link.owner())
        || !(property.get(link.owner()) instanceof List<?> list)
        || list.size() < LONG) {
      return Optional.empty();
    }
    IdentityHashMap<Object, Integer> positions = new IdentityHashMap<>(list.size());
    int position = 0;
    for (Object member : list) {
      positions.putIfAbsent(member, position++);
    }
    // Without the methods of an enhanced class, which would track the change.
    MemberAccess plain = new MemberAccess(field, null, null, null);
    return Blanks.of(store.model().typeOf(link.owner()).javaType())
        .map(holder -> new Dummy(holder, plain, positions));
  }
}
