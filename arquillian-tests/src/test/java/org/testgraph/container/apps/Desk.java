package org.testgraph.container.apps;

/** The business interface of the beans in an EAR's EJB jars. */
public interface Desk {
  void save(String text);
}
