package org.testgraph.internal.quarkus;

import jakarta.enterprise.inject.Default;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.Optional;
import org.testgraph.GraphException;
import org.testgraph.internal.Providers;
import org.testgraph.internal.hibernate.HibernateOrm;

/** Chooses among the EntityManager beans, of which Quarkus has one for each unit. */
final class UnitChoice {
  private final BeanLookup<EntityManager> beans;

  UnitChoice(BeanLookup<EntityManager> beans) {
    this.beans = beans;
  }

  static String unitOf(EntityManager em) {
    return HibernateOrm.unitNameOf(Providers.factoryOf(em));
  }

  /** The application's {@code @TestGraph} producer comes first, as in a server. */
  EntityManager choose(String unitName) {
    return beans
        .qualified(unitName)
        .or(() -> unitName.isEmpty() ? byDefault().or(this::ofTheOnlyUnit) : named(unitName))
        .orElseThrow(() -> refusal(unitName));
  }

  /**
   * Finds the EntityManager of a named unit. A producer that names no unit counts only if its
   * EntityManager belongs to that unit.
   */
  private Optional<EntityManager> named(String unitName) {
    return beans
        .qualified("")
        .filter(em -> unitOf(em).equals(unitName))
        .or(() -> ofUnit(unitName))
        .or(() -> byDefault().filter(em -> unitOf(em).equals(unitName)));
  }

  private Optional<EntityManager> byDefault() {
    return beans.find(qualifiers -> qualifiers.stream().anyMatch(Default.class::isInstance));
  }

  private Optional<EntityManager> ofTheOnlyUnit() {
    List<String> names = unitNames();
    return names.size() == 1 ? ofUnit(names.get(0)) : Optional.empty();
  }

  private Optional<EntityManager> ofUnit(String unitName) {
    return beans.find(
        qualifiers -> Qualifiers.quarkusUnit(qualifiers).equals(Optional.of(unitName)));
  }

  private List<String> unitNames() {
    return beans
        .all()
        .flatMap(bean -> Qualifiers.quarkusUnit(bean.getQualifiers()).stream())
        .distinct()
        .sorted()
        .toList();
  }

  private GraphException refusal(String unitName) {
    List<String> names = unitNames();
    if (beans.all().findAny().isEmpty()) {
      return new GraphException(
          "The application has no persistence unit. Add quarkus-hibernate-orm, a data source and an"
              + " entity.");
    }
    return new GraphException(
        unitName.isEmpty()
            ? "The application has no default persistence unit. Name one of %s in @TestGraph(unitName = ...)."
                .formatted(names)
            : "The application has no persistence unit \"%s\". Name one of %s in @TestGraph(unitName = ...), or leave the name out for the default unit."
                .formatted(unitName, names));
  }
}
