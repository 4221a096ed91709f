package org.testgraph.internal.create;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.store.Store;

/**
 * The unique values that the open transactions of this JVM have taken. The database shows them to
 * no other transaction, and would make a second insert wait.
 */
final class HeldValues {
  private record Key(String database, String table, String column, Object value) {}

  /** The reference is weak, so that a context that is dropped without an end holds nothing. */
  private static final ConcurrentHashMap<Key, WeakReference<Object>> HELD =
      new ConcurrentHashMap<>();

  private final Store store;
  private final WeakReference<Object> owner;
  private final List<Key> own = new ArrayList<>();
  private @Nullable String address;

  HeldValues(Store store) {
    this.store = store;
    this.owner = new WeakReference<>(store.owner());
  }

  /**
   * Holds the value until this transaction ends, unless another transaction holds it. This call
   * must come before the query whether a row has the value.
   */
  boolean hold(Column column, Object value) {
    if (address == null) {
      address = store.columns().address();
      Runnable release = releaser(own, owner);
      store.afterCompletion(release, release);
      store.journal().onUndo(release);
    }
    Key key = new Key(address, column.table().name(), column.name(), value);
    WeakReference<Object> holder =
        HELD.merge(key, owner, (earlier, mine) -> earlier.get() == null ? mine : earlier);
    if (holder == owner) {
      own.add(key);
    }
    return holder.get() == store.owner();
  }

  /** Static, so that the transaction does not keep the call's objects alive. */
  private static Runnable releaser(List<Key> keys, WeakReference<Object> owner) {
    return () -> {
      keys.forEach(key -> HELD.remove(key, owner));
      keys.clear();
    };
  }
}
