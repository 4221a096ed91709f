package org.testgraph.internal.model;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.OnRemove;
import org.testgraph.RemoveAction;

/**
 * One way in which an entity refers to others. A reference inside an embeddable, an element
 * collection or a map key is an association of the entity, with a dotted name. There is one
 * instance for each mapping, shared by the subclasses that inherit it.
 */
public final class Association {

  /** Where the database keeps the link. */
  public enum Storage {
    /** A foreign key in the owner's row. */
    COLUMN,
    /** A foreign key in the target's row, for which the target has no association. */
    TARGET_COLUMN,
    JOIN_TABLE,
    /** A column of an element collection row, or a map's key column. */
    ENTRY,
    /** Nowhere: it shows links that another mapping writes. */
    INVERSE
  }

  /** A yes-or-no fact of the mapping. */
  public enum Flag {
    MANY,
    /** Many owners can share a target: it is a many-to-one or a many-to-many. */
    SHARED_TARGETS,
    /** Not optional, in a NOT NULL column, part of the id, or NotNull. */
    REQUIRED,
    /** The link's column refuses null, even for a moment. */
    NOT_NULL_COLUMN,
    /** It is declared as optional, and is required only by another mapping of its column. */
    DECLARED_OPTIONAL,
    NOT_UPDATABLE,
    /** The provider cannot be relied on to write the foreign key, so it is written apart. */
    LEFT_OUT_OF_INSERT,
    PART_OF_ID,
    /** The join column is the owner's own id, which is set whether or not there is a target. */
    SHARES_ID,
    /** The position of each member is stored. */
    ORDERED,
    CASCADE_PERSIST,
    CASCADE_MERGE,
    CASCADE_REMOVE,
    ORPHAN_REMOVAL
  }

  /** The attribute that an association maps. */
  public record Declaration(
      Class<?> owner, String name, Class<?> target, Constraints constraints) {}

  /**
   * The other mappings of the same link, by name.
   *
   * @param mappedBy for an inverse side, the target's association that owns the link
   * @param sameAs for a read-only copy, the owner's association that writes the link
   */
  public record Counterparts(@Nullable String mappedBy, @Nullable String sameAs) {}

  private final Declaration declaration;
  private final Storage storage;
  private final Set<Flag> flags;
  private final Counterparts counterparts;
  private final Slot slot;
  private final @Nullable KeyAttributes keyAttributes;
  private final @Nullable JoinColumns joinColumns;
  private final @Nullable LinkTable table;

  public Association(
      Declaration declaration,
      Storage storage,
      Set<Flag> flags,
      Counterparts counterparts,
      Slot slot,
      @Nullable KeyAttributes keyAttributes,
      @Nullable JoinColumns joinColumns,
      @Nullable LinkTable table) {
    this.table = table;
    this.joinColumns = joinColumns;
    this.declaration = declaration;
    this.storage = storage;
    this.flags = flags;
    this.counterparts = counterparts;
    this.slot = slot;
    this.keyAttributes = keyAttributes;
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

  public Constraints constraints() {
    return declaration.constraints();
  }

  public Storage storage() {
    return storage;
  }

  public boolean is(Flag flag) {
    return flags.contains(flag);
  }

  public @Nullable String mappedBy() {
    return counterparts.mappedBy();
  }

  public @Nullable String sameAs() {
    return counterparts.sameAs();
  }

  public Slot slot() {
    return slot;
  }

  public @Nullable KeyAttributes keyAttributes() {
    return keyAttributes;
  }

  /** The columns of its foreign key, if an entity's row has that. */
  public @Nullable JoinColumns joinColumns() {
    return joinColumns;
  }

  /** Where its links are stored; null if only a query of the application's can tell them. */
  public @Nullable LinkTable table() {
    return table;
  }

  /** The same, with the row that has the foreign key, join row or entry as the owner. */
  public LinkTable tableFromReferrer() {
    return storage == Storage.TARGET_COLUMN
        ? requireNonNull(table).reversed()
        : requireNonNull(table);
  }

  /** The names of {@link #joinColumns}, if there are any. */
  public List<String> columnNames() {
    return joinColumns == null ? List.of() : joinColumns.names();
  }

  /** The rule from {@link OnRemove}. */
  public @Nullable RemoveAction rule() {
    return constraints().onRemove();
  }

  /** Whether the row that holds the link can stay when the link goes. */
  public boolean canBeUnlinked() {
    return !is(Flag.REQUIRED) && !is(Flag.NOT_UPDATABLE);
  }

  /** Whether the owner can lose a target. In a target's column, the link goes with that target. */
  public boolean canLoseTarget() {
    return is(Flag.MANY) || canBeUnlinked();
  }

  /** Whether the link is a foreign key in an entity's own row. */
  public boolean isForeignKey() {
    return storage == Storage.COLUMN || storage == Storage.TARGET_COLUMN;
  }

  /** The row that has the link's foreign key, join row or entry. */
  public Row referrer(Link link) {
    return storage == Storage.TARGET_COLUMN ? link.target() : link.owner();
  }

  /** The row that the link's foreign key, join row or entry names. */
  public Row referenced(Link link) {
    return storage == Storage.TARGET_COLUMN ? link.owner() : link.target();
  }

  /** The association of a member that owns the links that this inverse side shows. */
  public @Nullable Association owningSide(EntityType member) {
    String name = mappedBy();
    return name == null ? null : member.association(name);
  }

  @Override
  public String toString() {
    return owner().getSimpleName() + "." + name();
  }
}
