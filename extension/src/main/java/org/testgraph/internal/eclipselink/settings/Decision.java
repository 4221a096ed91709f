package org.testgraph.internal.eclipselink.settings;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What one field of EclipseLink's means for work by id. */
sealed interface Decision {
  /** Work by id is the same, whatever the field holds. */
  record Same() implements Decision {}

  /** The field holds objects with settings of their own. */
  record Follow() implements Decision {}

  /** The field has these effects if it is set. */
  record WhenSet(Set<Effect> effects) implements Decision {}

  /** Work by id is the same if the field holds one of EclipseLink's classes with these names. */
  record OneOf(Set<String> simpleNames) implements Decision {}

  /** The effects depend on the field's value. */
  record Judged(Judge judge) implements Decision {}

  /** Reads the words before the colon of a line in {@code decisions.txt}. */
  static Decision parse(List<String> words) {
    return switch (words.get(0)) {
      case "same" -> new Same();
      case "follow" -> new Follow();
      case "one-of" -> new OneOf(Set.copyOf(words.subList(1, words.size())));
      case "judge" -> new Judged(Judge.valueOf(words.get(1)));
      default -> new WhenSet(words.stream().map(Effect::valueOf).collect(Collectors.toSet()));
    };
  }
}
