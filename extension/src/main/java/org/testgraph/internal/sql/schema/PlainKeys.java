package org.testgraph.internal.sql.schema;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Lookup;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.sql.Database;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.Fact;
import org.testgraph.internal.store.Shortcuts;

/** Sorts out the foreign keys that no association maps, and finds the plain keys among them. */
record PlainKeys(MappedKeys mapped, Shortcuts shortcuts, Database database) {
  private static final Fact<List<Object>, List<Association>> ASSOCIATIONS = new Fact<>();
  private static final Fact<EntityType, List<KeyConstraint>> OUTSIDE = new Fact<>();

  private Catalog catalog() {
    return mapped.catalog();
  }

  private Stream<KeyConstraint> keysFrom(EntityType type) {
    return type.tables().ids().stream().flatMap(id -> catalog().keysFrom(id.table()).stream());
  }

  private Stream<KeyConstraint> keysTo(EntityType type) {
    return type.tables().ids().stream()
        .flatMap(id -> catalog().keysTo(id.table()).stream())
        .filter(key -> !mapped.joinsOwnTables(key) && !mapped.isOfParts(key, type));
  }

  List<Association> referringTo(EntityType type) {
    return keysTo(type).flatMap(constraint -> associations(constraint, type).stream()).toList();
  }

  /** The keys to a type from tables in which no row can be handled as an entity. */
  List<KeyConstraint> fromOutside(EntityType type) {
    Predicate<KeyConstraint> isOutside =
        key ->
            holders(key, type).isEmpty()
                && mapped.typesIn(key.table()).stream()
                    .noneMatch(holder -> isAssociation(key, holder, type));
    return catalog().remember(OUTSIDE, type, () -> keysTo(type).filter(isOutside).toList());
  }

  List<Association> heldBy(EntityType type) {
    List<Association> held = new ArrayList<>();
    for (KeyConstraint constraint : keysFrom(type).toList()) {
      target(constraint).filter(target -> !mapped.joinsOwnTables(constraint)).stream()
          .flatMap(target -> associations(constraint, target).stream())
          .filter(key -> type.declaresOrInherits(key) && !key.isUnknownToObjects())
          .forEach(held::add);
    }
    // A key of one column comes before the longer ones that share it.
    held.sort(Comparator.comparing(key -> key.columnNames().size()));
    return held;
  }

  List<Lookup> lookups(EntityType type, List<Attribute> attributes) {
    List<Lookup> lookups = new ArrayList<>();
    for (KeyConstraint constraint : keysFrom(type).toList()) {
      List<Attribute> own = mapped.attributes(type, attributes, constraint.columns());
      if (own.size() == constraint.columns().columns().size()
          && own.stream()
              .map(Attribute::role)
              .allMatch(Set.of(Role.BASIC, Role.ASSIGNED_ID)::contains)
          && own.stream().allMatch(PlainKeys::isNeverNull)
          && (target(constraint).isEmpty()
              || own.stream().anyMatch(each -> each.javaType().isEnum()))
          && catalog().canSelect(constraint.referenced().table())) {
        lookups.add(new Lookup(constraint, own));
      }
    }
    return lookups;
  }

  static boolean isNeverNull(Attribute attribute) {
    return attribute.isId()
        || attribute.limits().required()
        || attribute.annotations().forbidNull()
        || attribute.javaType().isPrimitive();
  }

  /** The entity to make rows of for the key: of several in one table, the one that maps most. */
  private Optional<EntityType> target(KeyConstraint constraint) {
    return mapped.typesIn(constraint.referenced().table()).stream()
        .filter(type -> !type.has(Trait.READ_ONLY))
        .max(Comparator.comparing(type -> type.attributes().size() + type.associations().size()));
  }

  private boolean isAssociation(KeyConstraint constraint, EntityType holder, EntityType target) {
    return mapped.isAssociation(constraint, holder, root -> root == target.root());
  }

  /**
   * The types whose rows have the key. If several hierarchies map its table, one stands for them
   * all, or each row would be written twice.
   */
  private List<EntityType> holders(KeyConstraint constraint, EntityType target) {
    Comparator<EntityType> knowsMost =
        Comparator.<EntityType, Boolean>comparing(type -> isAssociation(constraint, type, target))
            .thenComparing(
                type -> mapped.attributes(type, type.attributes(), constraint.columns()).size())
            .thenComparing(type -> !shortcuts.hidesRows(type));
    List<EntityType> types = mapped.typesIn(constraint.table());
    Class<?> root =
        types.stream()
            .filter(type -> canBeHandled(type) || isAssociation(constraint, type, target))
            .max(knowsMost)
            .map(EntityType::root)
            .orElse(null);
    return types.stream()
        .filter(type -> type.root() == root && !type.isAbstract())
        .filter(type -> canBeHandled(type) && !shortcuts.isOutOfReach(target))
        .toList();
  }

  private boolean canBeHandled(EntityType type) {
    return type.isRemovable() && !shortcuts.isOutOfReach(type);
  }

  /** One association for each group of subclasses that hold the key in the same attributes. */
  private List<Association> associations(KeyConstraint constraint, EntityType referenced) {
    EntityType target =
        mapped
            .model()
            .highest(
                referenced,
                above -> mapped.idIn(above, constraint.referenced().table()).isPresent());
    return catalog()
        .remember(
            ASSOCIATIONS,
            List.of(constraint, target),
            () -> {
              Function<EntityType, List<String>> names =
                  type -> attributes(constraint, type).stream().map(Attribute::name).toList();
              Function<EntityType, EntityType> owner =
                  type ->
                      mapped
                          .model()
                          .highest(
                              type,
                              above ->
                                  mapped.idIn(above, constraint.table()).isPresent()
                                      && names.apply(above).equals(names.apply(type)));
              List<EntityType> holders =
                  holders(constraint, target).stream()
                      .filter(type -> !isAssociation(constraint, type, target))
                      .toList();
              return Groups.by(holders, owner).entrySet().stream()
                  .map(
                      group ->
                          new PlainKeyReader(mapped, database, constraint, group.getKey(), target)
                              .read(group.getValue(), attributes(constraint, group.getKey())))
                  .toList();
            });
  }

  /** An association to another entity in the same table has its own say over the attributes. */
  private List<Attribute> attributes(KeyConstraint constraint, EntityType holder) {
    boolean taken =
        mapped.typesIn(constraint.referenced().table()).stream()
            .anyMatch(twin -> isAssociation(constraint, holder, twin));
    return taken ? List.of() : mapped.attributes(holder, holder.attributes(), constraint.columns());
  }
}
