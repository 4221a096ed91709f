package org.testgraph.testing;

import jakarta.persistence.EntityManager;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.queries.FetchGroupTracker;

/** Reads the attributes through EclipseLink's descriptors. */
final class EclipseLinkSnapshot implements Snapshot {
  private final EntityManager em;
  private final UnitOfWorkImpl uow;

  EclipseLinkSnapshot(EntityManager em) {
    this.em = em;
    this.uow = em.unwrap(UnitOfWorkImpl.class);
  }

  @Override
  public List<Object> loadAll() {
    List<Object> entities = new ArrayList<>();
    for (ClassDescriptor descriptor : uow.getDescriptors().values()) {
      // With a class extractor, a query for a subclass would make every row an instance of it.
      boolean readByRoot =
          descriptor.isChildDescriptor()
              && descriptor.getInheritancePolicy().getClassIndicatorField() == null;
      if (!descriptor.isDescriptorTypeAggregate()
          && !readByRoot
          && !Modifier.isAbstract(descriptor.getJavaClass().getModifiers())) {
        entities.addAll(
            em.createQuery("SELECT e FROM " + descriptor.getAlias() + " e", Object.class)
                .getResultList());
      }
    }
    return entities;
  }

  @Override
  public List<Object> managed() {
    Map<?, ?> clones = uow.getCloneMapping();
    return new ArrayList<>(clones.keySet());
  }

  @Override
  public Map<String, String> of(List<Object> entities) {
    Map<String, String> states = new TreeMap<>();
    entities.forEach(
        entity ->
            states.put(name(entity), attributes(entity, uow.getDescriptor(entity)).toString()));
    return states;
  }

  @Override
  public Object key(Object entity) {
    Object key =
        uow.getDescriptor(entity).getObjectBuilder().extractPrimaryKeyFromObject(entity, uow);
    // EclipseLink's find takes the values of a key's columns in either of these forms.
    return key instanceof org.eclipse.persistence.internal.identitymaps.CacheId
        ? key
        : List.of(key);
  }

  @Override
  public String name(Object entity) {
    return entity.getClass().getSimpleName()
        + "#"
        + key(entity).toString().replaceAll(": -?\\d+]$", "]");
  }

  private Map<String, String> attributes(Object object, ClassDescriptor descriptor) {
    Map<String, String> values = new TreeMap<>();
    for (DatabaseMapping mapping : mappings(descriptor)) {
      if (object instanceof FetchGroupTracker tracker
          && !tracker._persistence_isAttributeFetched(mapping.getAttributeName())) {
        tracker
            ._persistence_getFetchGroup()
            .onUnfetchedAttribute(tracker, mapping.getAttributeName());
      }
      String text =
          mapping.isWriteOnly()
              ? ""
              : text(mapping.getRealAttributeValueFromObject(object, uow), mapping);
      if (!text.isEmpty()) {
        values.put(mapping.getAttributeName(), text);
      }
    }
    return values;
  }

  /** By name, because its return type differs between EclipseLink 4 and 5. */
  private static List<DatabaseMapping> mappings(ClassDescriptor descriptor) {
    try {
      return ((List<?>) ClassDescriptor.class.getMethod("getMappings").invoke(descriptor))
          .stream().map(DatabaseMapping.class::cast).toList();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("getMappings", e);
    }
  }

  private String text(Object value, DatabaseMapping mapping) {
    if (mapping instanceof CollectionMapping many && value != null) {
      Stream<String> members =
          value instanceof Map<?, ?> map
              ? map.entrySet().stream()
                  .map(
                      entry ->
                          one(entry.getKey(), many.getContainerPolicy().getDescriptorForMapKey())
                              + ":"
                              + one(entry.getValue(), many.getReferenceDescriptor()))
              : ((Collection<?>) value)
                  .stream()
                      .map(
                          member ->
                              member == null ? "NULL" : one(member, many.getReferenceDescriptor()));
      return (many.getListOrderField() != null ? members : members.sorted())
          .collect(Collectors.joining(", "));
    }
    return one(value, mapping.getReferenceDescriptor());
  }

  private String one(Object value, ClassDescriptor descriptor) {
    if (value == null || descriptor == null) {
      return Snapshot.basic(value);
    }
    if (!descriptor.isDescriptorTypeAggregate()) {
      return name(value);
    }
    Map<String, String> parts = attributes(value, descriptor);
    return parts.isEmpty() ? "" : parts.toString();
  }
}
