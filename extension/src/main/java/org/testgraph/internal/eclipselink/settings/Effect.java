package org.testgraph.internal.eclipselink.settings;

import java.util.EnumSet;
import java.util.Set;

/** What a setting leaves to the provider, because SQL of ours would not do the same. */
public enum Effect {
  /** Each insert needs a statement of its own, outside any batch. */
  INSERTS,
  UPDATES,
  DELETES,
  /** Only the provider can check the version of a row that it deletes. */
  VERSION_CHECKS,
  /**
   * Not even a column that the provider is about to write may be nulled before the provider's
   * update.
   */
  ALL_UPDATES(UPDATES),
  /** What a deleted object held can be seen later, so its changes are written first. */
  LAST_UPDATE(DELETES),
  /** The delete may leave the row in its table. */
  SOFT_DELETE(DELETES, LAST_UPDATE),
  /** Other code decides on the whole delete, including the delete of the row's elements. */
  REDIRECTED_DELETE(DELETES, LAST_UPDATE, SOFT_DELETE),

  /** A link that an insert left out cannot be written by id, so the provider cuts the cycle. */
  CYCLES,
  /** Only the provider's query can tell which of the table's rows the application may see. */
  HIDDEN_ROWS(UPDATES, DELETES),
  /** Only the provider's {@code find} can tell whether a row exists, one id at a time. */
  OWN_FINDER(HIDDEN_ROWS, UPDATES, DELETES),
  /** The association may show other rows than those that its keys lead to. */
  HIDDEN_LINKS,
  /** Only the provider may take out the association's join rows, elements or keys. */
  LINK_WRITES(DELETES),
  /** The rows may be in another database than the one that SQL of ours would reach. */
  OUT_OF_REACH(INSERTS, UPDATES, DELETES, ALL_UPDATES, CYCLES, HIDDEN_ROWS, OWN_FINDER);

  @SuppressWarnings("ImmutableEnumChecker") // the set is unmodifiable
  private final Set<Effect> implied;

  Effect(Effect... implied) {
    this.implied = Set.of(implied);
  }

  Set<Effect> implied() {
    return implied;
  }

  /** The effects of a setting, subclass or policy that was never decided. */
  static Set<Effect> ofUnknown() {
    return EnumSet.complementOf(EnumSet.of(SOFT_DELETE, REDIRECTED_DELETE, OUT_OF_REACH));
  }
}
