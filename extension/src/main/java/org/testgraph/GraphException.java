package org.testgraph;

import jakarta.persistence.PersistenceException;

/**
 * Refuses a call before any write. The caller's objects are as they were and its transaction is
 * still usable. The message names the cause and the way out.
 */
public class GraphException extends PersistenceException {
  private static final long serialVersionUID = 1L;

  /** Makes a refusal with the given message. */
  public GraphException(String message) {
    super(message);
  }
}
