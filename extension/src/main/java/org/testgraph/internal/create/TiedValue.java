package org.testgraph.internal.create;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.support.Journal;

/**
 * One value that a key ties several new rows to. It changes in all of them at once, and only if the
 * call has made it up.
 */
final class TiedValue {
  private record Holder(Draft draft, Attribute attribute) {}

  private final List<Holder> holders = new ArrayList<>();
  private boolean isChosen;

  /** The value that an attribute has so far. Until it is tied, the attribute is its only holder. */
  static TiedValue of(Draft draft, Attribute attribute) {
    return draft.tied.computeIfAbsent(
        attribute.name(),
        name -> {
          TiedValue own = new TiedValue();
          Object value = attribute.valueIn(draft.entity);
          own.holders.add(new Holder(draft, attribute));
          own.isChosen = value != null && !value.equals(draft.madeUp.get(name));
          return own;
        });
  }

  /** Whether the value is the caller's, a constructor's or a stored row's. */
  boolean isChosen() {
    return isChosen;
  }

  /** Gives all holders a value that the call may not change. */
  void choose(Object value, Journal journal) {
    set(value, journal);
    isChosen = true;
  }

  void set(@Nullable Object value, Journal journal) {
    holders.forEach(each -> each.attribute.accessor().set(each.draft.entity, value, journal));
  }

  /** Takes over the holders of another value. */
  void absorb(TiedValue other) {
    for (Holder each : other == this ? List.<Holder>of() : other.holders) {
      holders.add(each);
      each.draft.tied.put(each.attribute.name(), this);
    }
  }
}
