package org.testgraph.internal.create;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.support.RecipeLine;

/** Collects all that {@code create} cannot make up, so that one refusal can name it all. */
final class Obstacles {

  /** What a recipe has to give. */
  private record Need(Class<?> type, String attribute) {}

  /**
   * With no {@code need}, no recipe would help, and the reason has the way out. With no {@code
   * holds}, no callback can end the obstacle.
   */
  private record Obstacle(
      Draft draft,
      String name,
      String reason,
      @Nullable Need need,
      @Nullable BooleanSupplier holds) {}

  private final Map<List<Object>, Obstacle> found = new LinkedHashMap<>();

  /** The types of the ancestors of which no more can exist. */
  final Set<EntityType> usedUp = new HashSet<>();

  void noteUsedUp(Draft draft) {
    if (draft.madeFor != null && draft.maker != Draft.Maker.CALLER) {
      usedUp.add(draft.type);
    }
  }

  /** Notes a basic attribute, or a collection of basics, for which there is no value. */
  void addValue(
      Draft draft, String name, Attribute attribute, String reason, BooleanSupplier holds) {
    Class<?> type = attribute.javaType();
    if ((type.isEnum() || type == Boolean.class)
        && attribute.limits().unique() == Uniqueness.ALONE) {
      String advice = ". Use a row that is there, as with reusing";
      add(new Obstacle(draft, name, reason + advice, null, holds));
      return;
    }
    boolean ownType =
        !type.isEnum()
            && !type.isArray()
            && !type.isPrimitive()
            && !type.getName().startsWith("java.");
    add(
        new Obstacle(
            draft, name, reason, ownType ? new Need(type, "") : needOf(draft, name), holds));
  }

  /** Notes an attribute that a recipe has to set; with no name, the object as a whole. */
  void add(Draft draft, String name, String reason) {
    add(new Obstacle(draft, name, reason, needOf(draft, name), null));
  }

  void addWithoutRecipe(Draft draft, String name, String reason) {
    add(new Obstacle(draft, name, reason, null, null));
  }

  private void add(Obstacle obstacle) {
    if (!(obstacle.draft.isSample && obstacle.draft.asked.contains(obstacle.name))) {
      found.putIfAbsent(List.of(obstacle.draft.type, obstacle.name), obstacle);
    }
  }

  /** An embeddable that the call has made is not there yet in a recipe for its entity. */
  private static Need needOf(Draft draft, String name) {
    for (int dot = name.lastIndexOf('.'); dot > 0; dot = name.lastIndexOf('.', dot - 1)) {
      Class<?> embeddable = draft.embeddables.get(name.substring(0, dot));
      if (embeddable != null) {
        return new Need(embeddable, name.substring(dot + 1));
      }
    }
    return new Need(draft.type.javaType(), name);
  }

  /** Refuses, unless each obstacle is one that a callback may yet see to. */
  void checkBeforeCallbacks() {
    if (found.values().stream().anyMatch(each -> !each.draft.type.has(Trait.PERSIST_CALLBACKS))) {
      check();
    }
  }

  void check() {
    check(draft -> false);
  }

  /**
   * Refuses, unless each obstacle is a value that the callbacks of a {@code late} draft may set.
   */
  void check(Predicate<Draft> late) {
    found.values().removeIf(each -> each.holds != null && !each.holds.getAsBoolean());
    if (found.values().stream().anyMatch(each -> each.holds == null || !late.test(each.draft))) {
      throw new GraphException(describe());
    }
  }

  String describe() {
    Map<Class<?>, List<String>> needs = new LinkedHashMap<>();
    StringJoiner message = new StringJoiner(" ");
    for (Obstacle each : found.values()) {
      message.add(sentence(each));
      if (each.need != null) {
        Groups.add(needs, each.need.type, each.need.attribute);
      }
    }
    if (!needs.isEmpty()) {
      boolean atRoot = found.values().stream().allMatch(each -> each.draft.from == null);
      message.add(
          atRoot
              ? "Set %s in the values that you pass to create, or once for all calls:"
                  .formatted(found.size() == 1 ? "it" : "them")
              : "Give a recipe:");
      message.add(RecipeLine.of(needs));
    }
    return message.toString();
  }

  private static String sentence(Obstacle obstacle) {
    Draft draft = obstacle.draft;
    String attribute = obstacle.name.isEmpty() ? "" : "." + obstacle.name;
    String what = attribute.isEmpty() ? "valid" : "value for";
    String place = draft.from == null ? "" : ", at " + draft.path() + attribute;
    return "Cannot make a %s %s%s%s: %s."
        .formatted(what, draft.type, attribute, place, obstacle.reason);
  }
}
