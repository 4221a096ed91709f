package org.testgraph.container.apps;

/** The business interface of the {@link Ejbs}. */
public interface Desk {
  void save(String text);
}
