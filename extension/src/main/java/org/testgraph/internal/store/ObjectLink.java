package org.testgraph.internal.store;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.support.Journal;

/** A link between two objects. */
public record ObjectLink(Object owner, Association association, Object target) {

  /** The object whose row has the foreign key. */
  public Object referrer() {
    return association.storage() == Storage.TARGET_COLUMN ? target : owner;
  }

  public Object referenced() {
    return association.storage() == Storage.TARGET_COLUMN ? owner : target;
  }

  /** Fills the basic attributes that map these keys again, and tells whether that changed any. */
  public static boolean copyKeys(List<ObjectLink> references, Journal journal) {
    boolean changed = false;
    for (ObjectLink each : references) {
      KeyAttributes basics = requireNonNull(each.association.keyAttributes());
      changed |= basics.fill(each.referrer(), each.referenced(), journal);
    }
    return changed;
  }
}
