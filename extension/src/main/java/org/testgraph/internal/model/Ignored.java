package org.testgraph.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association.Storage;

/** The associations that a save neither follows nor changes. It is immutable. */
public record Ignored(List<Name> names) implements Serializable {
  public static final Ignored NONE = new Ignored(List.of());

  /** One association; it is ignored in subclasses too. */
  public record Name(Class<?> owner, String attribute) implements Serializable {}

  public static Ignored of(Class<?> owner, Association association) {
    if (association.storage() == Storage.ENTRY) {
      throw new IllegalArgumentException(
          "%s is a part of each element or key of a collection, and is saved with those. Ignore an association of the entity itself."
              .formatted(association));
    }
    return new Ignored(List.of(new Name(owner, association.name())));
  }

  public Ignored and(Ignored more) {
    return new Ignored(Stream.concat(names.stream(), more.names.stream()).toList());
  }

  public boolean isEmpty() {
    return names.isEmpty();
  }

  public boolean covers(EntityType type, Association association) {
    for (Name name : names) {
      if (name.attribute.equals(association.name())
          && name.owner.isAssignableFrom(type.javaType())) {
        return true;
      }
    }
    return false;
  }

  /** Whether the association is ignored, or is the inverse side of an ignored association. */
  public boolean freezes(EntityType type, Association association) {
    for (Name name : names) {
      if (name.attribute.equals(association.mappedBy())
          && (name.owner.isAssignableFrom(association.target())
              || association.target().isAssignableFrom(name.owner))) {
        return true;
      }
    }
    return covers(type, association);
  }
}
