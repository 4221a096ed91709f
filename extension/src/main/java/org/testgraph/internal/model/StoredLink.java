package org.testgraph.internal.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

  /** Groups links by their association, in the order in which they come. */
  public static Map<Association, List<Link>> byAssociation(Collection<StoredLink> links) {
    Map<Association, List<Link>> groups = new LinkedHashMap<>();
    links.forEach(
        each -> groups.computeIfAbsent(each.association, a -> new ArrayList<>()).add(each.link));
    return groups;
  }
}
