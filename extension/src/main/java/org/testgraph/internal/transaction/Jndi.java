package org.testgraph.internal.transaction;

import java.util.Optional;
import javax.naming.InitialContext;
import javax.naming.NamingException;

/** Looks up what a server binds for the current component. Java SE binds nothing. */
public final class Jndi {
  private Jndi() {}

  @SuppressWarnings("BanJNDI") // the names are the server's or the application's own
  public static Optional<Object> lookUp(String name) {
    try {
      return Optional.ofNullable(InitialContext.doLookup(name));
    } catch (NamingException | IllegalStateException notBoundHere) {
      return Optional.empty();
    }
  }
}
