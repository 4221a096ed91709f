package org.testgraph.internal.remove;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.LinkReader;
import org.testgraph.internal.store.Reader;
import org.testgraph.internal.store.Shortcuts;
import org.testgraph.internal.store.Store;

/**
 * Reads links by id, and throws {@link Reader.TooMany} where more than {@code most} rows refer to
 * the given ones, and a condition might stand for them.
 */
record FewLinks(Store store, int most) implements LinkReader {
  @Override
  public List<Row> all(EntityType type) {
    return read(type.javaType(), reader -> reader.all(type));
  }

  @Override
  public Found linksTo(Association association, Collection<Row> targets) {
    return association.storage() == Storage.COLUMN
        ? read(association.owner(), reader -> reader.linksTo(association, targets))
        : store.reader().linksTo(association, targets);
  }

  @Override
  public Found linksFrom(Association association, Collection<Row> owners) {
    return association.storage() == Storage.TARGET_COLUMN
        ? read(association.target(), reader -> reader.linksFrom(association, owners))
        : store.reader().linksFrom(association, owners);
  }

  private <T> T read(Class<?> referrer, Function<LinkReader, T> read) {
    try {
      return read.apply(store.reader().upTo(most));
    } catch (Reader.TooMany many) {
      Shortcuts shortcuts = store.shortcuts();
      if (store.model().concreteTypes(referrer).stream()
          .allMatch(
              type ->
                  type.isRemovable()
                      && (shortcuts.canDeleteByCondition(type) || shortcuts.canUpdateById(type)))) {
        throw many;
      }
      return read.apply(store.reader());
    }
  }
}
