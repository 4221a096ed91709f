package org.testgraph.internal.attribute;

import jakarta.persistence.PersistenceException;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Changes embeddables that are records, by making new ones. */
public final class RecordCopier {
  private RecordCopier() {}

  /**
   * Makes a record with the given changes. Its other components come from {@code original}, or are
   * unset if there is no original.
   */
  public static Object with(
      Class<?> type, @Nullable Object original, Map<String, @Nullable Object> changes) {
    RecordComponent[] components = type.getRecordComponents();
    try {
      @Nullable Object[] values = new Object[components.length];
      for (int i = 0; i < values.length; i++) {
        Method accessor = components[i].getAccessor();
        accessor.setAccessible(true);
        Object held = original == null ? unset(components[i].getType()) : accessor.invoke(original);
        values[i] = changes.getOrDefault(components[i].getName(), held);
      }
      return canonical(type).newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new PersistenceException("Cannot make a " + type.getName(), e);
    }
  }

  public static Constructor<?> canonical(Class<?> record) {
    Object[] types =
        Stream.of(record.getRecordComponents()).map(RecordComponent::getType).toArray();
    Constructor<?> constructor =
        Stream.of(record.getDeclaredConstructors())
            .filter(each -> Arrays.equals(each.getParameterTypes(), types))
            .findAny()
            .orElseThrow();
    constructor.trySetAccessible();
    return constructor;
  }

  /** What an attribute of this type holds until it is set. */
  public static @Nullable Object unset(Class<?> type) {
    return Array.get(Array.newInstance(type, 1), 0);
  }
}
