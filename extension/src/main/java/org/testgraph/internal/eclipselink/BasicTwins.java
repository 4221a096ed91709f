package org.testgraph.internal.eclipselink;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.model.Twins;

/**
 * The basic attributes that map the columns of a foreign key.
 *
 * @param complete whether each column has one, so that together they can name a row
 */
record BasicTwins(
    List<Twin> twins,
    LinkTable.End referenced,
    boolean complete,
    boolean areWritten,
    AbstractSession session)
    implements Twins {

  /** One attribute, and the position of its column in the foreign key. */
  record Twin(Leaf leaf, int column, boolean inId, boolean nullable) {}

  static @Nullable BasicTwins of(
      EntityMapping holder,
      LinkTable.End referenced,
      List<DatabaseField> nullable,
      boolean written,
      AbstractSession session) {
    List<Twin> twins = new ArrayList<>();
    boolean complete = true;
    for (int i = 0; i < referenced.columns().size(); i++) {
      DatabaseField column = referenced.columns().get(i);
      List<Leaf> basics = holder.basicsOf(column);
      complete &= !basics.isEmpty();
      for (Leaf leaf : basics) {
        twins.add(new Twin(leaf, i, holder.keyIndex(column) >= 0, nullable.contains(column)));
      }
    }
    boolean writers = written && twins.stream().anyMatch(twin -> !twin.leaf.isReadOnly());
    return twins.isEmpty() ? null : new BasicTwins(twins, referenced, complete, writers, session);
  }

  static boolean isPrimitive(Leaf leaf) {
    return leaf.mapping().getAttributeClassification().isPrimitive();
  }

  private @Nullable Object attribute(Object holder, Twin twin) {
    Object value = twin.inId ? twin.leaf.raw(holder) : new LeafAccessor(twin.leaf).get(holder);
    return isPrimitive(twin.leaf) && value instanceof Number number && number.longValue() == 0
        ? null
        : value;
  }

  private @Nullable Object column(Object holder, int column) {
    for (Twin twin : twins) {
      Object value = twin.column == column ? attribute(holder, twin) : null;
      if (value != null) {
        return ((AbstractDirectMapping) twin.leaf.mapping()).getFieldValue(value, session);
      }
    }
    return null;
  }

  private @Nullable Object wanted(Twin twin, Object target) {
    Object value = referenced.entity().value(target, referenced.referenced().get(twin.column));
    return value == null
        ? null
        : ((AbstractDirectMapping) twin.leaf.mapping()).getObjectValue(value, session);
  }

  @Override
  public boolean areSet(Object holder) {
    return complete && twins.stream().allMatch(twin -> column(holder, twin.column) != null);
  }

  @Override
  public @Nullable Object key(Object holder) {
    return complete && referenced.byKey()
        ? referenced.entity().key(column -> column(holder, column))
        : null;
  }

  @Override
  public boolean name(Object holder, Object target) {
    return twins.stream()
        .allMatch(twin -> Objects.equals(attribute(holder, twin), wanted(twin, target)));
  }

  @Override
  public boolean fill(Object holder, Object target, Journal journal) {
    boolean changed = false;
    for (Twin twin : twins) {
      Object wanted = wanted(twin, target);
      Object present = attribute(holder, twin);
      if (wanted != null && !wanted.equals(present) && !(twin.inId && present != null)) {
        new LeafAccessor(twin.leaf).set(holder, wanted, journal);
        changed = true;
      }
    }
    return changed;
  }

  @Override
  public void clear(Object holder, Journal journal) {
    for (Twin twin : twins) {
      if (twin.nullable && attribute(holder, twin) != null) {
        Object nothing =
            isPrimitive(twin.leaf)
                ? java.lang.reflect.Array.get(
                    java.lang.reflect.Array.newInstance(
                        twin.leaf.mapping().getAttributeClassification(), 1),
                    0)
                : null;
        new LeafAccessor(twin.leaf).set(holder, nothing, journal);
      }
    }
  }
}
