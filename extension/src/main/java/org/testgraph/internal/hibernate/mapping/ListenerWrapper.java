package org.testgraph.internal.hibernate.mapping;

import java.util.List;

/** A listener of TestGraph's own that replaces other listeners, and calls them. */
public interface ListenerWrapper {
  List<?> wrapped();
}
