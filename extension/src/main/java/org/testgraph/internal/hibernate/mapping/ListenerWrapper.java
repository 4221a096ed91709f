package org.testgraph.internal.hibernate.mapping;

import java.util.List;

/** A listener of TestGraph's own that stands in the place of others, and calls them. */
public interface ListenerWrapper {
  List<?> wrapped();
}
