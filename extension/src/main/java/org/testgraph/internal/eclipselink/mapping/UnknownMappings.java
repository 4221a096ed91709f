package org.testgraph.internal.eclipselink.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.queries.MappedKeyMapContainerPolicy;
import org.eclipse.persistence.mappings.AggregateCollectionMapping;
import org.eclipse.persistence.mappings.AggregateMapping;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.DirectCollectionMapping;
import org.eclipse.persistence.mappings.ForeignReferenceMapping;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.eclipse.persistence.mappings.UnidirectionalOneToManyMapping;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.model.UnknownMapping;

/** Finds the mappings through which references could pass unseen. */
final class UnknownMappings {
  private UnknownMappings() {}

  static List<UnknownMapping> of(EntityMapping entity) {
    List<UnknownMapping> unknown = new ArrayList<>();
    collect(
        entity.descriptor().getJavaClass().getSimpleName() + ".",
        entity.attributes(),
        false,
        unknown);
    return unknown;
  }

  private static void collect(
      String prefix,
      List<MappedAttribute> attributes,
      boolean inEntry,
      List<UnknownMapping> unknown) {
    for (MappedAttribute attribute : attributes) {
      DatabaseMapping mapping = attribute.mapping();
      String name = prefix + attribute.name();
      String kind = mapping.getClass().getSimpleName();
      if (mapping instanceof ForeignReferenceMapping reference
          && !isUnderstood(reference, inEntry)) {
        Class<?> target = reference.getReferenceClass();
        unknown.add(
            new UnknownMapping(
                name, inEntry ? kind + " inside an element collection or map key" : kind, target));
      } else if (mapping instanceof UnidirectionalOneToManyMapping many
          && hasSeveralTables(many.getReferenceDescriptor())) {
        unknown.add(
            new UnknownMapping(
                name, "a join column in a TABLE_PER_CLASS hierarchy", many.getReferenceClass()));
      } else if (mapping instanceof AggregateMapping
          || mapping instanceof AggregateCollectionMapping) {
        ClassDescriptor embeddable = mapping.getReferenceDescriptor();
        if (mapping instanceof AggregateCollectionMapping) {
          collect(name + ".", MappedAttribute.of(embeddable), true, unknown);
        } else if (!(mapping instanceof AggregateObjectMapping)) {
          references(embeddable)
              .forEach(
                  target ->
                      unknown.add(
                          new UnknownMapping(name, kind + " with an association inside", target)));
        }
        if (embeddable.hasInheritance()) {
          embeddable.getInheritancePolicy().getAllChildDescriptors().stream()
              .flatMap(UnknownMappings::references)
              .forEach(
                  target ->
                      unknown.add(
                          new UnknownMapping(
                              name, "embeddable inheritance with an association inside", target)));
        }
      }
      if (mapping instanceof CollectionMapping collection
          && collection.getContainerPolicy() instanceof MappedKeyMapContainerPolicy map
          && map.getKeyMapping() instanceof AggregateObjectMapping key) {
        collect(name + ".key.", MappedAttribute.of(key.getReferenceDescriptor()), true, unknown);
      }
    }
  }

  private static boolean hasSeveralTables(ClassDescriptor target) {
    return target.hasTablePerClassPolicy() && target.getTablePerClassPolicy().hasChild();
  }

  private static boolean isUnderstood(ForeignReferenceMapping mapping, boolean inEntry) {
    if (inEntry) {
      return mapping instanceof OneToOneMapping one
          && one.isForeignKeyRelationship()
          && !one.hasRelationTable();
    }
    return MappedAttribute.isBetweenEntities(mapping)
        || mapping instanceof DirectCollectionMapping
        || mapping instanceof AggregateCollectionMapping;
  }

  private static Stream<Class<?>> references(ClassDescriptor embeddable) {
    return MappedAttribute.of(embeddable).stream()
        .filter(attribute -> attribute.mapping() instanceof ForeignReferenceMapping)
        .map(attribute -> ((ForeignReferenceMapping) attribute.mapping()).getReferenceClass());
  }
}
