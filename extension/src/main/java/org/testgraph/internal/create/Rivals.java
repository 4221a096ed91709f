package org.testgraph.internal.create;

import java.util.List;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Ignored;

/** Chooses among read-only links that map one column, of which a row can have just one. */
record Rivals(Draft draft, Ignored ignored) {
  /** Whether another of the link's rivals has the target, or is to get it. */
  boolean leaveOut(Association link) {
    List<Association> rivals = draft.type.rivalsOf(link);
    if (rivals.isEmpty()) {
      return false;
    }
    if (rivals.stream().anyMatch(each -> each.slot().target(draft.entity) != null)) {
      return true;
    }
    return !isNamed(link)
        && rivals.stream().anyMatch(each -> isNamed(each) && !ignored.covers(draft.type, each));
  }

  /**
   * Whether an enum or a text of the row has the name of the link or of its target, as a column for
   * the kind would.
   */
  private boolean isNamed(Association link) {
    return draft.type.attributes().stream()
        .filter(each -> each.role() == Role.BASIC)
        .map(draft::get)
        .filter(value -> value instanceof Enum || value instanceof String)
        .map(value -> value.toString().replace("_", ""))
        .anyMatch(
            kind ->
                kind.equalsIgnoreCase(link.name())
                    || kind.equalsIgnoreCase(link.target().getSimpleName()));
  }
}
