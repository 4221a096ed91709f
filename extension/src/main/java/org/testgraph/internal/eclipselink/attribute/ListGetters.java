package org.testgraph.internal.eclipselink.attribute;

import java.util.List;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.mappings.DatabaseMapping;

/**
 * Calls the getters that return a Vector in EclipseLink 4 and a List in 5. A direct call would link
 * against only the version that it was compiled with.
 */
public final class ListGetters {
  private ListGetters() {}

  public static List<DatabaseMapping> mappings(ClassDescriptor descriptor) {
    return get(descriptor, "getMappings", DatabaseMapping.class);
  }

  public static List<DatabaseTable> tables(ClassDescriptor descriptor) {
    return get(descriptor, "getTables", DatabaseTable.class);
  }

  public static List<DatabaseField> fields(Object source, String getter) {
    return get(source, getter, DatabaseField.class);
  }

  private static <T> List<T> get(Object source, String getter, Class<T> element) {
    try {
      return ((List<?>) source.getClass().getMethod(getter).invoke(source))
          .stream().map(element::cast).toList();
    } catch (ReflectiveOperationException e) {
      throw PrivateFields.unsupported(e);
    }
  }
}
