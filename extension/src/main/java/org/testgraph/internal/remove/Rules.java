package org.testgraph.internal.remove;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.RemoveAction;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.store.Schema;

/** The rules from {@code onRemove}, immutable. A later rule wins over an earlier one. */
public record Rules(List<Rule> rules) implements Serializable {
  public static final Rules NONE = new Rules(List.of());

  /** One rule; it holds for subclasses of the referrer too. */
  public record Rule(Class<?> referrer, String attribute, RemoveAction action)
      implements Serializable {}

  public static Rules of(Class<?> referrer, Association association, RemoveAction action) {
    check(association, action);
    return new Rules(List.of(new Rule(referrer, association.name(), action)));
  }

  public Rules and(Rules later) {
    return new Rules(Stream.concat(rules.stream(), later.rules.stream()).toList());
  }

  /** The names of the attributes that have the rule CASCADE. */
  public Set<String> cascading() {
    return rules.stream()
        .filter(rule -> rule.action == RemoveAction.CASCADE)
        .map(Rule::attribute)
        .collect(Collectors.toSet());
  }

  /** The rule for an association of a referrer, from {@code onRemove} or else the annotation. */
  public @Nullable RemoveAction find(EntityType referrer, Association association) {
    for (int i = rules.size() - 1; i >= 0; i--) {
      Rule rule = rules.get(i);
      if (rule.attribute.equals(association.name())
          && rule.referrer.isAssignableFrom(referrer.javaType())) {
        return rule.action;
      }
    }
    check(association, association.rule());
    return association.rule();
  }

  /** Refuses a rule that the mapping makes impossible. */
  private static void check(Association association, @Nullable RemoveAction action) {
    if (action == RemoveAction.SET_NULL
        && !association.is(Flag.MANY)
        && (association.is(Flag.REQUIRED) || association.is(Flag.NOT_UPDATABLE))) {
      throw cannotSetNull(association);
    }
  }

  /** Refuses a rule that the real columns make impossible. */
  static void check(Schema schema, Association association, @Nullable RemoveAction action) {
    if (action == RemoveAction.SET_NULL && !schema.canLoseTarget(association)) {
      throw cannotSetNull(association);
    }
  }

  private static GraphException cannotSetNull(Association association) {
    return new GraphException(
        association
            + " is required or not updatable, so SET_NULL cannot apply to it. Use CASCADE or"
            + " RESTRICT, or make it optional.");
  }
}
