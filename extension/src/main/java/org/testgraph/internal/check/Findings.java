package org.testgraph.internal.check;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.testgraph.Finding;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.table.EntityTables.Inheritance;
import org.testgraph.internal.model.table.Table;

/**
 * Gathers findings. What several subclasses inherit is found once, under the class that declares
 * it.
 */
final class Findings {
  private final Model model;
  private final Map<List<Object>, Finding> found = new HashMap<>();

  Findings(Model model) {
    this.model = model;
  }

  /**
   * An empty name stands for the entity as a whole. A subject keeps its first finding of each kind.
   */
  void add(Finding.Kind kind, EntityType type, String name, String message) {
    String subject = name.isEmpty() ? type.toString() : declaring(type, name) + "." + name;
    found.putIfAbsent(List.of(kind, subject), new Finding(kind, subject, message));
  }

  /**
   * Notes a fault of a table, which all the entities in that table share. A table can have several.
   */
  void addOfTable(Finding.Kind kind, EntityType type, Table table, String message) {
    String subject = highest(type, above -> hasTable(above, table)).toString();
    found.putIfAbsent(List.of(kind, subject, message), new Finding(kind, subject, message));
  }

  private EntityType declaring(EntityType type, String name) {
    return highest(type, above -> maps(above, name));
  }

  /** Whether the type has an association or another attribute of that name. */
  static boolean maps(EntityType type, String name) {
    return type.association(name) != null
        || type.attributes().stream().anyMatch(each -> each.name().equals(name));
  }

  static boolean hasTable(EntityType type, Table table) {
    return type.tables().ids().stream()
        .anyMatch(id -> id.table().name().equalsIgnoreCase(table.name()));
  }

  /** Where each class has a table of its own, each has its own faults. */
  private EntityType highest(EntityType type, Predicate<EntityType> test) {
    return type.tables().inheritance() == Inheritance.TABLE_PER_CLASS
        ? type
        : model.highest(type, test);
  }

  List<Finding> sorted() {
    return found.values().stream()
        .sorted(
            Comparator.comparing(Finding::subject)
                .thenComparing(Finding::kind)
                .thenComparing(Finding::message))
        .toList();
  }
}
