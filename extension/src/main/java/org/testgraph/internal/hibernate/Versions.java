package org.testgraph.internal.hibernate;

import org.hibernate.Version;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.internals.PrivateField;

/** Makes sure of Hibernate's version before any class that depends on it is loaded. */
public final class Versions {
  private static final String OWN = "org/testgraph/internal/hibernate/";
  private static volatile @Nullable String problem;

  private Versions() {}

  /** A repackaged Hibernate may not know its version; the check of each call then has the say. */
  static boolean isKnown() {
    return !Version.getVersionString().matches("([0-5]|6\\.[0-5]|[89]|[1-9]\\d+)\\..*");
  }

  /**
   * Refuses a version that lacks anything that TestGraph calls, overrides or reads by reflection,
   * so that no write ends halfway.
   */
  public static void check() {
    if (problem == null) {
      problem =
          !isKnown()
              ? Version.getVersionString()
              : Linkage.firstMissing(
                      Versions.class.getClassLoader(), OWN + "HibernateOrm", OWN, "org/hibernate/")
                  .or(PrivateField::firstMissing)
                  .map(member -> Version.getVersionString() + ", which lacks " + member)
                  .orElse("");
    }
    if (!problem.isEmpty()) {
      throw new GraphException(
          "TestGraph works with Hibernate ORM 6.6 and 7, and this is %s. Use one of those, or a later TestGraph."
              .formatted(problem));
    }
  }
}
