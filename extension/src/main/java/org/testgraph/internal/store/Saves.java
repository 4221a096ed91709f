package org.testgraph.internal.store;

import java.util.List;
import java.util.Set;

/**
 * The inserts and updates of a call, in the order of their phases.
 *
 * @param addedLinks the links that the inserts leave out, to cut cycles
 * @param copiedKeys the links whose basic attributes get the ids that the inserts have given
 * @param rootVersions the roots of a merge, whose versions go up with the update
 */
public record Saves(
    List<Step.NewRow> inserts,
    List<ObjectLink> addedLinks,
    List<Step.SetKey> setKeys,
    List<ObjectLink> copiedKeys,
    Step.Update update,
    List<Step.RaiseRootVersion> rootVersions) {
  public static final Saves NONE =
      new Saves(
          List.of(),
          List.of(),
          List.of(),
          List.of(),
          new Step.Update(Set.of(), /* deep= */ false, List.of()),
          List.of());

  public Saves raising(Step.RaiseRootVersion root) {
    return new Saves(inserts, addedLinks, setKeys, copiedKeys, update, List.of(root));
  }
}
