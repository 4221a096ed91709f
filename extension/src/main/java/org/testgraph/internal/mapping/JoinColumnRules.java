package org.testgraph.internal.mapping;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;

/**
 * What the mappings of a foreign key's columns allow. There is a factory for each thing that can
 * write the columns: the id, the association, or basic attributes that map them again.
 *
 * @param <C> the provider's form of a column
 * @param nullable the columns that are nulled to drop the link
 */
public record JoinColumnRules<C>(Set<Flag> flags, List<C> nullable) {
  /**
   * The rules for columns of the primary key.
   *
   * @param sharesId whether the association is a one-to-one that only reads the owner's id
   */
  public static <C> JoinColumnRules<C> writtenById(boolean sharesId) {
    Set<Flag> flags = EnumSet.of(Flag.NOT_NULL_COLUMN, Flag.NOT_UPDATABLE);
    flags.addAll(sharesId ? Set.of(Flag.SHARES_ID) : Set.of(Flag.PART_OF_ID, Flag.REQUIRED));
    return new JoinColumnRules<>(flags, List.of());
  }

  /** An association nulls all the columns that it writes, so one NOT NULL column requires it. */
  public static <C> JoinColumnRules<C> writtenByAssociation(
      List<C> columns, Predicate<C> allowsNull, boolean inserted, boolean updated) {
    Set<Flag> flags = EnumSet.noneOf(Flag.class);
    List<C> nullable = columns.stream().filter(allowsNull).toList();
    if (nullable.size() < columns.size()) {
      flags.addAll(Set.of(Flag.REQUIRED, Flag.NOT_NULL_COLUMN));
    }
    if (!inserted) {
      flags.add(Flag.LEFT_OUT_OF_INSERT);
    } else if (!updated) {
      flags.add(Flag.NOT_UPDATABLE);
    }
    return new JoinColumnRules<>(flags, nullable);
  }

  /** Basic attributes can be nulled one by one, so one nullable column can drop the link. */
  public static <C> JoinColumnRules<C> writtenByBasics(
      List<C> columns,
      Predicate<C> allowsNull,
      Predicate<C> hasRequiredBasic,
      Predicate<C> hasUpdatedBasic) {
    Set<Flag> flags = EnumSet.of(Flag.READ_ONLY);
    List<C> nullable = columns.stream().filter(allowsNull).toList();
    if (nullable.isEmpty()) {
      flags.addAll(Set.of(Flag.REQUIRED, Flag.NOT_NULL_COLUMN));
    } else if (nullable.stream().anyMatch(hasRequiredBasic)) {
      flags.add(Flag.REQUIRED);
    }
    if (columns.stream().noneMatch(hasUpdatedBasic)) {
      flags.add(Flag.NOT_UPDATABLE);
    }
    return new JoinColumnRules<>(flags, nullable);
  }

  /** Adds the columns' flags to the flags that the association has by its own declaration. */
  public void addTo(Set<Flag> declared, Storage storage, Annotations annotations) {
    if (!declared.contains(Flag.REQUIRED)
        && !annotations.hasNotNullColumn()
        && !flags.contains(Flag.PART_OF_ID)) {
      declared.add(Flag.DECLARED_OPTIONAL);
    }
    declared.addAll(flags);
    if (storage == Storage.TARGET_COLUMN) {
      declared.remove(Flag.PART_OF_ID); // The columns are in the target's id, not the owner's.
    }
  }
}
