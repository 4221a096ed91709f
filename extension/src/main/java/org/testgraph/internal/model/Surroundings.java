package org.testgraph.internal.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Table;

/**
 * The associations, unknown mappings and collection tables of a whole unit. They are gathered once,
 * and each entity type then looks up the ones that concern it.
 */
final class Surroundings {
  private final List<Association> associations;
  private final List<UnknownMapping> unknownMappings = new ArrayList<>();
  private final List<Table> partTables = new ArrayList<>();

  Surroundings(Collection<EntityType> types) {
    Set<Association> distinct = new LinkedHashSet<>();
    for (EntityType type : types) {
      if (!type.isAbstract()) {
        distinct.addAll(type.associations());
      }
      unknownMappings.addAll(type.unknownMappings());
      for (ForeignKey part : type.tables().parts().values()) {
        partTables.add(part.columns().table());
      }
    }
    associations = List.copyOf(distinct);
  }

  List<Association> referrersOf(Class<?> entity) {
    return associations.stream().filter(each -> each.target().isAssignableFrom(entity)).toList();
  }

  List<UnknownMapping> unknownReferrersOf(Class<?> entity) {
    return unknownMappings.stream().filter(mapping -> mapping.mayReferTo(entity)).toList();
  }

  /** Whether the table has the join rows or the elements of a collection. */
  boolean holdsParts(Table table) {
    return partTables.stream().anyMatch(table::is);
  }
}
