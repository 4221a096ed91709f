package org.testgraph.internal.mapping;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType.Trait;

/**
 * Tells which writes of an entity Bean Validation checks, once the provider validates it at all.
 */
public final class ValidationTraits {
  private ValidationTraits() {}

  /**
   * Returns the entity's {@code VALIDATED_} traits.
   *
   * @param hasGroups whether the unit names validation groups for an event, such as "pre-update"
   * @param declaring the classes that declare the entity's attributes, embeddables included
   */
  public static Set<Trait> of(
      Predicate<String> hasGroups,
      Class<?> entity,
      Stream<Class<?>> declaring,
      List<Attribute> attributes) {
    Set<Trait> traits = EnumSet.of(Trait.VALIDATED_INSERTS);
    if (hasGroups.test("pre-remove")) {
      traits.add(Trait.VALIDATED_DELETES);
    }
    // Only the default group's constraints are read, so another group may constrain anything.
    if (hasGroups.test("pre-update") || Annotations.mayBindLinks(entity, declaring, attributes)) {
      traits.add(Trait.VALIDATED_UPDATES);
    }
    return traits;
  }
}
