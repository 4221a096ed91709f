package org.testgraph.demo.ejb;

import jakarta.ejb.ApplicationException;

/** An edited config lists an email id that is not one of its own, or lists one twice. */
@ApplicationException(rollback = true)
public class ForeignEmailException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int position;

  ForeignEmailException(int position) {
    super(
        "must be the id of one of this Config's Emails, listed once; leave it out to add a new"
            + " Email");
    this.position = position;
  }

  /** The email's place in the list, from 0. */
  public int position() {
    return position;
  }
}
