package org.testgraph.internal.model;

/** Recognizes a provider's unloaded entities: proxies, and instances that have just their ids. */
public interface Proxies {
  Proxies NONE = new Proxies() {};

  /** The entity behind a proxy, if that needs no query; else the object itself. */
  default Object resolve(Object entity) {
    return entity;
  }

  /** Whether the object names a row that it has not read. */
  default boolean isUnloaded(Object entity) {
    return false;
  }

  /** The entity class that a proxy's class extends; else the class itself. */
  default Class<?> entityClass(Class<?> javaType) {
    return javaType;
  }
}
