package org.testgraph.schema;

import java.io.Serializable;
import java.util.Objects;

/** A key of two columns. */
public final class ShelfId implements Serializable {
  private static final long serialVersionUID = 1L;
  Integer aisle;
  Integer place;

  @Override
  public boolean equals(Object other) {
    return other instanceof ShelfId id
        && Objects.equals(aisle, id.aisle)
        && Objects.equals(place, id.place);
  }

  @Override
  public int hashCode() {
    return Objects.hash(aisle, place);
  }
}
