package org.testgraph.internal.hibernate.write;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Holds neither its keys nor its values, and takes no lock to look one up. */
final class WeakIdentityMap<K, V> {
  private final Map<Key, WeakReference<V>> entries = new ConcurrentHashMap<>();
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  private static final class Key extends WeakReference<Object> {
    private final int hash;

    Key(Object key, @Nullable ReferenceQueue<Object> queue) {
      super(key, queue);
      hash = System.identityHashCode(key);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      Object key = get();
      return other == this || (key != null && other instanceof Key that && that.refersTo(key));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  @Nullable V get(K key) {
    WeakReference<V> value = entries.get(new Key(key, null));
    return value == null ? null : value.get();
  }

  void put(K key, V value) {
    for (Object gone = collected.poll(); gone != null; gone = collected.poll()) {
      entries.remove((Key) gone);
    }
    entries.put(new Key(key, collected), new WeakReference<>(value));
  }
}
