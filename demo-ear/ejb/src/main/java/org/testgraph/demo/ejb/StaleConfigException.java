package org.testgraph.demo.ejb;

import jakarta.ejb.ApplicationException;

/** Somebody else saved the config after it was read. */
@ApplicationException(rollback = true)
public class StaleConfigException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  StaleConfigException() {
    super(
        "This Config has changed since you read it, so nothing was saved. Read it again, and repeat"
            + " your change on its current version.");
  }
}
