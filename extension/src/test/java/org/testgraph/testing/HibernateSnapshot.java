package org.testgraph.testing;

import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.CacheMode;
import org.hibernate.Hibernate;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.proxy.HibernateProxy;
import org.hibernate.type.CollectionType;
import org.hibernate.type.CompositeType;
import org.hibernate.type.ListType;
import org.hibernate.type.Type;

/** Reads the attributes through Hibernate's persisters. */
final class HibernateSnapshot implements Snapshot {
  private final SessionImplementor session;

  HibernateSnapshot(EntityManager em) {
    session = em.unwrap(SessionImplementor.class);
  }

  /** A query passes the cache by, so this asks for the ids, and finds each in a cleared session. */
  @Override
  public List<Object> loadAll() {
    List<Runnable> finds = new ArrayList<>();
    List<Object> entities = new ArrayList<>();
    session.setCacheMode(CacheMode.IGNORE);
    session
        .getFactory()
        .getMappingMetamodel()
        .forEachEntityDescriptor(
            type -> {
              if (type.getMappedSuperclass() == null && type.getMappedClass() != Map.class) {
                for (Object entity :
                    session
                        .createSelectionQuery("from " + type.getEntityName(), Object.class)
                        .getResultList()) {
                  Object id = key(entity);
                  finds.add(
                      () ->
                          Stream.ofNullable(session.find(type.getMappedClass(), id))
                              .map(Hibernate::unproxy)
                              .forEach(entities::add));
                }
              }
            });
    session.clear();
    session.setCacheMode(CacheMode.NORMAL);
    finds.forEach(Runnable::run);
    return entities;
  }

  @Override
  public List<Object> managed() {
    return Stream.of(session.getPersistenceContextInternal().reentrantSafeEntityEntries())
        .map(Map.Entry::getKey)
        .filter(entity -> Hibernate.isInitialized(entity) && !(entity instanceof Map<?, ?>))
        .toList();
  }

  @Override
  public Map<String, String> of(List<Object> entities) {
    Map<String, String> states = new TreeMap<>();
    for (Object entity : entities) {
      EntityPersister type = persister(entity);
      Map<String, String> values = new TreeMap<>();
      for (int i = 0; i < type.getPropertyNames().length; i++) {
        String name = type.getPropertyNames()[i];
        if (!name.startsWith("_")) {
          Object value =
              Hibernate.isPropertyInitialized(entity, name)
                  ? type.getValue(entity, i)
                  : Attributes.get(entity, name);
          put(values, name, text(value, type.getPropertyTypes()[i]));
        }
      }
      states.put(name(entity), values.toString());
    }
    return states;
  }

  private static void put(Map<String, String> values, String name, String text) {
    if (!text.isEmpty()) {
      values.put(name, text);
    }
  }

  private EntityPersister persister(Object entity) {
    Class<?> type =
        entity instanceof HibernateProxy proxy
            ? proxy.getHibernateLazyInitializer().getPersistentClass()
            : entity.getClass();
    return session.getFactory().getMappingMetamodel().getEntityDescriptor(type);
  }

  @Override
  public Object key(Object entity) {
    return entity instanceof HibernateProxy proxy
        ? proxy.getHibernateLazyInitializer().getIdentifier()
        : persister(entity).getIdentifier(entity, session);
  }

  /** By the root's name, which a proxy knows too. */
  @Override
  public String name(Object entity) {
    EntityPersister type = persister(entity);
    return type.getRootEntityName().replaceFirst(".*[.$]", "")
        + "#"
        + text(key(entity), type.getIdentifierType());
  }

  @SuppressWarnings("removal") // nothing else gives the type of a map's keys in both versions
  private String text(Object value, Type type) {
    if (value == null) {
      return "";
    }
    if (type instanceof CollectionType many) {
      CollectionPersister collection =
          session.getFactory().getMappingMetamodel().getCollectionDescriptor(many.getRole());
      Type element = many.getElementType(session.getFactory());
      Stream<String> members =
          value instanceof Map<?, ?> map
              ? map.entrySet().stream()
                  .map(
                      entry ->
                          text(entry.getKey(), collection.getIndexType())
                              + ":"
                              + text(entry.getValue(), element))
              : (value instanceof Object[] array
                      ? Arrays.stream(array)
                      : ((Collection<?>) value).stream())
                  .map(member -> member == null ? "NULL" : text(member, element));
      return (many instanceof ListType ? members : members.sorted())
          .collect(Collectors.joining(", "));
    }
    if (type.isEntityType() || type.isAnyType()) {
      return name(value);
    }
    if (type instanceof CompositeType embeddable) {
      Map<String, String> parts = new TreeMap<>();
      Object[] values = embeddable.getPropertyValues(value, session);
      for (int i = 0; i < embeddable.getPropertyNames().length; i++) {
        put(parts, embeddable.getPropertyNames()[i], text(values[i], embeddable.getSubtypes()[i]));
      }
      return parts.isEmpty() ? "" : parts.toString();
    }
    return Snapshot.basic(value);
  }
}
