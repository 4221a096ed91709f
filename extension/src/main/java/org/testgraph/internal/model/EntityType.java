package org.testgraph.internal.model;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.EntityTables;

/** An entity class with all that it maps, inherited and embedded attributes included. */
public final class EntityType {

  /** A fact about the type that changes how its rows are handled. */
  public enum Trait {
    GENERATED_ID,
    /** The id generator may keep an id that the application has set. */
    TAKES_GIVEN_ID,
    /** The database gives the id, so the id is unknown until the row is inserted. */
    ID_AFTER_INSERT,
    PERSIST_CALLBACKS,
    /** Bean Validation checks the entity before an insert. */
    VALIDATED_INSERTS,
    /** Bean Validation checks the entity before a delete. */
    VALIDATED_DELETES,
    /** Bean Validation has a constraint on the entity that the loss of a link could break. */
    VALIDATED_UPDATES,
    /** A new row has version 0, so a version of 0 does not mean "not stated". */
    VERSIONS_FROM_ZERO,
    READ_ONLY;

    /**
     * The {@code VALIDATED_} traits of an entity that its provider validates.
     *
     * @param hasGroups whether the unit names validation groups for an event, such as "pre-update"
     * @param bindsLinks whether the loss of a link could break a constraint of the default group
     */
    public static Set<Trait> ofValidation(Predicate<String> hasGroups, boolean bindsLinks) {
      Set<Trait> traits = EnumSet.of(VALIDATED_INSERTS);
      if (hasGroups.test("pre-remove")) {
        traits.add(VALIDATED_DELETES);
      }
      if (bindsLinks || hasGroups.test("pre-update")) {
        traits.add(VALIDATED_UPDATES);
      }
      return traits;
    }
  }

  private final Class<?> javaType;
  private final Class<?> root;
  private final Set<Trait> traits;
  private final EntityTables tables;
  private final List<Attribute> attributes;
  private final List<Association> associations;
  private final List<Association> doubleMappedLinks;
  private final List<UnknownMapping> unknownMappings;
  private final List<Association> referrers = new ArrayList<>();
  private final List<UnknownMapping> unknownReferrers = new ArrayList<>();
  private final Map<String, Association> byName = new HashMap<>();
  private final Map<String, List<Association>> inverses = new HashMap<>();
  private boolean sharesJoinColumns;
  private boolean sharesTableWithParts;

  public EntityType(
      Class<?> javaType,
      Class<?> root,
      Set<Trait> traits,
      EntityTables tables,
      List<Attribute> attributes,
      List<Association> associations,
      List<UnknownMapping> unknownMappings) {
    this.javaType = javaType;
    this.root = root;
    this.traits = traits;
    this.tables = tables;
    this.attributes = List.copyOf(attributes);
    this.associations = List.copyOf(associations);
    this.doubleMappedLinks =
        associations.stream()
            .filter(each -> each.keyAttributes() != null && each.storage() == Storage.COLUMN)
            .toList();
    this.unknownMappings = List.copyOf(unknownMappings);
    for (Association association : associations) {
      byName.put(association.name(), association);
      if (association.mappedBy() != null) {
        Groups.add(inverses, association.mappedBy(), association);
      }
    }
  }

  void connect(Surroundings surroundings) {
    referrers.addAll(surroundings.referrersOf(javaType));
    unknownReferrers.addAll(surroundings.unknownReferrersOf(javaType));
    List<String> columns = new ArrayList<>();
    for (Association own : associations) {
      if (own.storage() == Storage.COLUMN) {
        columns.addAll(own.columnNames());
      }
    }
    for (Association holder : referrers) {
      if (holder.storage() == Storage.TARGET_COLUMN) {
        columns.addAll(holder.columnNames());
      }
    }
    sharesJoinColumns = Set.copyOf(columns).size() < columns.size();
    sharesTableWithParts = surroundings.holdsParts(tables.id().table());
  }

  /** The associations whose columns in this type's row are mapped by basic attributes too. */
  public List<Association> doubleMappedLinks() {
    return doubleMappedLinks;
  }

  List<UnknownMapping> unknownMappings() {
    return unknownMappings;
  }

  /** Whether this type's rows are also the join rows or the elements of a collection. */
  public boolean sharesTableWithParts() {
    return sharesTableWithParts;
  }

  /** Whether two foreign keys in this type's row have a column in common. */
  public boolean sharesJoinColumns() {
    return sharesJoinColumns;
  }

  /**
   * The other read-only associations that map exactly the columns of {@code link}, and lead to
   * other entities. Another column then tells which association a row means, in a way that the
   * mapping does not state.
   */
  public List<Association> rivalsOf(Association link) {
    return !sharesJoinColumns || !isReadOnlyKey(link)
        ? List.of()
        : associations.stream()
            .filter(other -> isReadOnlyKey(other) && other.columnNames().equals(link.columnNames()))
            .filter(
                other ->
                    !other.target().isAssignableFrom(link.target())
                        && !link.target().isAssignableFrom(other.target()))
            .toList();
  }

  private static boolean isReadOnlyKey(Association link) {
    return link.storage() == Storage.COLUMN
        && link.is(Association.Flag.READ_ONLY)
        && link.plainKey() == null
        && !link.columnNames().isEmpty();
  }

  /** This type's associations whose columns all belong to {@code holder}, a one-way one-to-many. */
  public List<Association> linksWithin(Association holder) {
    return !sharesJoinColumns || holder.storage() != Storage.TARGET_COLUMN
        ? List.of()
        : associations.stream()
            .filter(own -> own.storage() == Storage.COLUMN && !own.columnNames().isEmpty())
            .filter(own -> holder.columnNames().containsAll(own.columnNames()))
            .toList();
  }

  /**
   * Whether this type's associations map all columns of a one-way one-to-many, so that a row needs
   * no holder to fill them.
   */
  public boolean fillsColumnsOf(Association holder) {
    List<String> filled =
        linksWithin(holder).stream().flatMap(own -> own.columnNames().stream()).toList();
    return !filled.isEmpty() && filled.containsAll(holder.columnNames());
  }

  public Class<?> javaType() {
    return javaType;
  }

  /** The top of the entity hierarchy, within which ids are unique. */
  public Class<?> root() {
    return root;
  }

  public boolean isAbstract() {
    return Modifier.isAbstract(javaType.getModifiers());
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  public EntityTables tables() {
    return tables;
  }

  public List<Attribute> attributes() {
    return attributes;
  }

  public @Nullable Attribute version() {
    return attributes.stream().filter(a -> a.role() == Role.VERSION).findAny().orElse(null);
  }

  public List<Association> associations() {
    return associations;
  }

  public @Nullable Association association(String name) {
    return byName.get(name);
  }

  public boolean declaresOrInherits(Association association) {
    PlainKey key = association.plainKey();
    return key != null
        ? key.owners().contains(javaType)
        : association.equals(byName.get(association.name()));
  }

  /** The mapped associations, of any entity, that can refer to a row of this type. */
  public List<Association> referrers() {
    return referrers;
  }

  /** This type's associations that show {@code owning}, an association of a member, in reverse. */
  public List<Association> inversesOf(Association owning, EntityType member) {
    List<Association> named = new ArrayList<>(inverses.getOrDefault(owning.name(), List.of()));
    named.removeIf(inverse -> !inverse.target().isAssignableFrom(member.javaType));
    return named;
  }

  /** Refuses to go on if the type has a mapping whose references cannot be followed. */
  public void checkUnderstood() {
    if (!unknownMappings.isEmpty()) {
      throw unknownMappings.get(0).refusal();
    }
  }

  /** Refuses to go on unless every reference to and from a row of this type can be found. */
  public void checkReferencesKnown() {
    checkUnderstood();
    if (!unknownReferrers.isEmpty()) {
      throw unknownReferrers.get(0).refusal();
    }
  }

  public void checkWritable() {
    if (has(Trait.READ_ONLY)) {
      throw readOnlyRefusal();
    }
  }

  /** Whether all references to and from this type are known, and its rows can be written. */
  public boolean isRemovable() {
    return unknownMappings.isEmpty() && unknownReferrers.isEmpty() && !has(Trait.READ_ONLY);
  }

  public GraphException readOnlyRefusal() {
    return new GraphException(
        this
            + " is mapped as read-only, so its rows cannot be written. Refer to an existing row,"
            + " or change it with SQL.");
  }

  @Override
  public String toString() {
    return javaType.getSimpleName();
  }
}
