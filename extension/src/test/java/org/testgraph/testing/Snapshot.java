package org.testgraph.testing;

import java.util.List;
import java.util.Map;

/** Renders entities as text, every attribute included, with no help from the code under test. */
interface Snapshot {

  /** Loads every entity of the unit. */
  List<Object> loadAll();

  List<Object> managed();

  /** The state of each entity, by its name. */
  Map<String, String> of(List<Object> entities);

  /** The id, in a form that {@code find} takes. */
  Object key(Object entity);

  String name(Object entity);
}
