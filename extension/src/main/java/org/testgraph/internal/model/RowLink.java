package org.testgraph.internal.model;

import org.jspecify.annotations.Nullable;

/** A link, with the owning association that stores it. */
public record RowLink(Association association, LinkEnds link) {
  public Row referrer() {
    return association.referrer(link);
  }

  public Row referenced() {
    return association.referenced(link);
  }

  /** The stored form of a link that an association shows, or null if no association stores it. */
  public static @Nullable RowLink of(Association association, LinkEnds link) {
    if (association.storage() != Association.Storage.INVERSE) {
      return new RowLink(association, link);
    }
    Association owning = association.owningSide(link.target().type());
    return owning == null ? null : new RowLink(owning, link.reversed());
  }
}
