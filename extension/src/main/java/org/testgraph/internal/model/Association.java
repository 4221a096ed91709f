package org.testgraph.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.OnRemove;
import org.testgraph.RemoveAction;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.LinkTable;

/**
 * One way in which an entity refers to others. A reference inside an embeddable, an element
 * collection or a map key is an association of the entity, with a dotted name. There is one
 * instance for each mapping, shared by the subclasses that inherit it.
 *
 * @param mappedBy for an inverse side, the target's association that owns the link
 * @param sameAs for a read-only copy, the owner's association that writes the link
 * @param table where the links are stored; null if only a query of the application's can find them
 * @param plainKey the foreign key behind the association, if the association comes from the schema
 *     and not from the mapping
 */
public record Association(
    Declaration declaration,
    Storage storage,
    Set<Flag> flags,
    @Nullable String mappedBy,
    @Nullable String sameAs,
    Slot slot,
    @Nullable KeyAttributes keyAttributes,
    @Nullable LinkTable table,
    @Nullable PlainKey plainKey) {

  /** Where the database keeps the link. */
  public enum Storage {
    /** A foreign key in the owner's row. */
    COLUMN,
    /** A foreign key in the target's row, for which the target has no association. */
    TARGET_COLUMN,
    JOIN_TABLE,
    /** A column of an element collection row, or a map's key column. */
    ENTRY,
    /** Nowhere: the association shows links that another mapping writes. */
    INVERSE
  }

  /** A yes-or-no fact of the mapping. The schema may refuse null where these flags allow it. */
  public enum Flag {
    MANY,
    /** Many owners can share a target: the association is a many-to-one or a many-to-many. */
    SHARED_TARGETS,
    /** Not optional, in a NOT NULL column, part of the id, or NotNull. */
    REQUIRED,
    /** The link's column refuses null, even for a moment. */
    NOT_NULL_COLUMN,
    /**
     * The association is declared as optional, and is required only by another mapping of its
     * column.
     */
    DECLARED_OPTIONAL,
    NOT_UPDATABLE,
    /**
     * The provider cannot be relied on to write the foreign key, so TestGraph writes the key after
     * the insert.
     */
    LEFT_OUT_OF_INSERT,
    /**
     * An insert leaves the columns out while the association is null, so that the columns get their
     * defaults.
     */
    OMITS_NULL,
    /** The association does not write its columns itself; basic attributes may. */
    READ_ONLY,
    PART_OF_ID,
    /** The join column is the owner's own id, which is set whether or not there is a target. */
    SHARES_ID,
    /** The position of each member is stored. */
    ORDERED,
    CASCADE_PERSIST,
    CASCADE_MERGE,
    CASCADE_REMOVE,
    ORPHAN_REMOVAL;

    /** The flags for a mapping's cascades, in a set that the caller may add to. */
    public static Set<Flag> ofCascades(
        boolean persist, boolean merge, boolean remove, boolean orphanRemoval) {
      Set<Flag> flags = EnumSet.noneOf(Flag.class);
      if (persist) {
        flags.add(CASCADE_PERSIST);
      }
      if (merge) {
        flags.add(CASCADE_MERGE);
      }
      if (remove || orphanRemoval) {
        flags.add(CASCADE_REMOVE);
      }
      if (orphanRemoval) {
        flags.add(ORPHAN_REMOVAL);
      }
      return flags;
    }
  }

  /** The attribute that an association maps. */
  public record Declaration(
      Class<?> owner, String name, Class<?> target, Annotations annotations) {}

  /** A reference in each entry of a collection. It has no other side and no key attributes. */
  public static Association inEntries(
      Declaration declaration, Set<Flag> flags, Slot slot, LinkTable table) {
    return new Association(
        declaration,
        Storage.ENTRY,
        flags,
        /* mappedBy= */ null,
        /* sameAs= */ null,
        slot,
        /* keyAttributes= */ null,
        table,
        /* plainKey= */ null);
  }

  public Class<?> owner() {
    return declaration.owner();
  }

  public String name() {
    return declaration.name();
  }

  public Class<?> target() {
    return declaration.target();
  }

  public Annotations annotations() {
    return declaration.annotations();
  }

  public boolean is(Flag flag) {
    return flags.contains(flag);
  }

  /**
   * The association's table, with the row that has the foreign key, join row or entry as the owner.
   */
  public LinkTable tableFromReferrer() {
    return storage == Storage.TARGET_COLUMN
        ? requireNonNull(table).reversed()
        : requireNonNull(table);
  }

  /** The foreign key's columns as {@code TABLE.COLUMN}; none if they are the owner's own id. */
  public List<String> columnNames() {
    return !isForeignKey() || is(Flag.SHARES_ID)
        ? List.of()
        : tableFromReferrer().target().columns().columns().stream().map(Column::fullName).toList();
  }

  /** The rule from {@link OnRemove}. */
  public @Nullable RemoveAction rule() {
    return annotations().onRemove();
  }

  /** Whether the association is a foreign key in columns that no attribute holds. */
  public boolean isUnknownToObjects() {
    return plainKey != null && keyAttributes == null;
  }

  /** Whether the link is a foreign key in an entity's own row. */
  public boolean isForeignKey() {
    return storage == Storage.COLUMN || storage == Storage.TARGET_COLUMN;
  }

  /** The row that has the link's foreign key, join row or entry. */
  public Row referrer(LinkEnds link) {
    return storage == Storage.TARGET_COLUMN ? link.target() : link.owner();
  }

  /** Whether rows of the type can have the link's foreign key, join row or entry. */
  public boolean isHeldBy(EntityType referrer) {
    return storage == Storage.TARGET_COLUMN
        ? target().isAssignableFrom(referrer.javaType())
        : referrer.declaresOrInherits(this);
  }

  /** The row that the link's foreign key, join row or entry names. */
  public Row referenced(LinkEnds link) {
    return storage == Storage.TARGET_COLUMN ? link.owner() : link.target();
  }

  /** The association of a member that owns the links that this inverse side shows. */
  public @Nullable Association owningSide(EntityType member) {
    return mappedBy == null ? null : member.association(mappedBy);
  }

  @Override
  public String toString() {
    return owner().getSimpleName() + "." + name();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(this);
  }
}
