package org.testgraph.internal.model;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.KeyConstraint;

/**
 * A foreign key that the database has in an entity's table, and that no association maps.
 *
 * @param owners the classes whose rows have the key
 * @param attributes the basic attributes that hold the key's columns; perhaps none
 */
public record PlainKey(KeyConstraint constraint, Set<Class<?>> owners, List<Attribute> attributes) {

  /**
   * The slot of a plain key. It is always empty, because no object has a reference for such a link.
   */
  public static final Slot NO_SLOT =
      new Slot() {
        @Override
        public boolean isLoaded(Object owner) {
          return true;
        }

        @Override
        public List<Object> targets(Object owner) {
          return List.of();
        }

        @Override
        public List<Object> loadedTargets(Object owner) {
          return List.of();
        }

        @Override
        public boolean isNull(Object owner) {
          return false;
        }

        @Override
        public void set(Object owner, @Nullable Object target, Journal journal) {}

        @Override
        public void replace(Object owner, Replacement replacement, Journal journal) {}
      };
}
