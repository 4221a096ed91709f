package org.testgraph.internal.create;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.store.Store;

/** Makes one row by which {@code checkMapping} tries an entity's mapping out. */
public final class Sample {
  private final Creation<Object> creation;

  /**
   * Prepares the row.
   *
   * @param wanted the optional attributes and associations that the row is to have, as far as they
   *     can be made up
   */
  public Sample(Creation.Hints hints, EntityType type, Set<String> wanted) {
    creation =
        Creation.anew(
            hints,
            planner -> {
              Draft draft = planner.begin(type.javaType(), 1, /* values= */ null).get(0);
              draft.isSample = !wanted.isEmpty();
              draft.ask(wanted);
              planner.targets.add(draft);
              for (Association link : draft.type.associations()) {
                if (!wanted.contains(link.name()) || hints.ignored().covers(draft.type, link)) {
                  continue;
                }
                if (link.is(Flag.MANY)) {
                  planner.addMember(draft, link, planner.targets.make(draft, link));
                } else if (link.target().isInstance(draft.entity)
                    && link.slot().isNull(draft.entity)) {
                  // The row would name itself otherwise, which few applications expect.
                  Object other = planner.targets.make(draft, link);
                  link.slot().set(draft.entity, other, planner.store.journal());
                  planner.drafts.noteOtherSide(draft, link, other);
                }
              }
              return List.of(draft);
            });
  }

  /** Saves the row with {@code write}, and returns its object. */
  public Object save(Store store, Consumer<Save> write) {
    creation.save(store, save -> {}, write);
    return creation.made().get(0);
  }

  /** The types of the further rows that the row needs, as far as those were drafted. */
  public Set<EntityType> ancestors() {
    return creation.drafts().stream().skip(1).map(draft -> draft.type).collect(Collectors.toSet());
  }
}
