package org.testgraph.internal.model;

import org.jspecify.annotations.Nullable;

/** A link, with the owning association that stores it. */
public record StoredLink(Association association, Link link) {
  public Row referrer() {
    return association.referrer(link);
  }

  public Row referenced() {
    return association.referenced(link);
  }

  /** The stored form of a link that an association shows, or null if no association stores it. */
  public static @Nullable StoredLink of(Association association, Link link) {
    if (association.storage() != Association.Storage.INVERSE) {
      return new StoredLink(association, link);
    }
    Association owning = association.owningSide(link.target().type());
    return owning == null ? null : new StoredLink(owning, link.reversed());
  }
}
