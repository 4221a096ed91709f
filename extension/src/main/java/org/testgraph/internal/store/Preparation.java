package org.testgraph.internal.store;

import java.util.List;
import java.util.Set;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.support.Identity;

/**
 * What a provider sees to before any other write.
 *
 * @param restored removed objects that become managed again
 * @param kept objects that have left an association with orphan removal, and must not be removed
 *     for that
 * @param freedKeys foreign keys that are nulled early, in case a new row takes their unique values
 */
public record Preparation(
    Set<Object> restored,
    Set<Object> kept,
    List<Step.CheckLink> checks,
    List<Step.SetKey> freedKeys) {
  public static final Preparation NONE = keeping(Set.of());

  public static Preparation keeping(Set<Object> kept) {
    return new Preparation(Set.of(), kept, List.of(), List.of());
  }

  public Preparation and(Preparation more) {
    return equals(NONE)
        ? more
        : new Preparation(
            Identity.setOf(Groups.concat(restored, more.restored)),
            Identity.setOf(Groups.concat(kept, more.kept)),
            Groups.concat(checks, more.checks),
            Groups.concat(freedKeys, more.freedKeys));
  }
}
