package org.testgraph.internal.eclipselink.mapping;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.mappings.AggregateCollectionMapping;
import org.eclipse.persistence.mappings.AggregateMapping;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.DirectCollectionMapping;
import org.eclipse.persistence.mappings.ForeignReferenceMapping;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.eclipse.persistence.mappings.UnidirectionalOneToManyMapping;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.model.UnknownMapping;

/** Finds the mappings through which references could pass unseen. */
final class UnknownMappings {
  private final List<UnknownMapping> found = new ArrayList<>();

  private UnknownMappings() {}

  static List<UnknownMapping> of(EntityMapping entity) {
    UnknownMappings unknown = new UnknownMappings();
    unknown.collect(entity.javaType().getSimpleName(), entity.descriptor(), /* inEntry= */ false);
    return unknown.found;
  }

  private void collect(String prefix, ClassDescriptor descriptor, boolean inEntry) {
    for (MappedAttribute attribute : MappedAttribute.of(descriptor)) {
      DatabaseMapping mapping = attribute.mapping();
      String name = prefix + "." + attribute.name();
      String kind = mapping.getClass().getSimpleName();
      ClassDescriptor target = mapping.getReferenceDescriptor();
      if (mapping instanceof ForeignReferenceMapping link && !isUnderstood(attribute, inEntry)) {
        add(name, inEntry ? kind + " inside an element collection or map key" : kind, link);
      } else if (mapping instanceof UnidirectionalOneToManyMapping many
          && target.hasTablePerClassPolicy()
          && target.getTablePerClassPolicy().hasChild()) {
        add(name, "a join column in a TABLE_PER_CLASS hierarchy", many);
      } else if (mapping instanceof AggregateMapping
          || mapping instanceof AggregateCollectionMapping) {
        if (mapping instanceof AggregateCollectionMapping) {
          collect(name, target, /* inEntry= */ true);
        } else if (!(mapping instanceof AggregateObjectMapping)) {
          addAllOf(name, kind, target);
        }
        if (target.hasInheritance()) {
          for (ClassDescriptor subclass : target.getInheritancePolicy().getAllChildDescriptors()) {
            addAllOf(name, "embeddable inheritance", subclass);
          }
        }
      }
      if (attribute.mapKey() instanceof AggregateObjectMapping key) {
        collect(name + ".key", key.getReferenceDescriptor(), /* inEntry= */ true);
      }
    }
  }

  private void add(String name, String kind, ForeignReferenceMapping link) {
    found.add(new UnknownMapping(name, kind, link.getReferenceClass()));
  }

  private void addAllOf(String name, String kind, ClassDescriptor embeddable) {
    for (MappedAttribute attribute : MappedAttribute.of(embeddable)) {
      if (attribute.mapping() instanceof ForeignReferenceMapping link) {
        add(name, kind + " with an association inside", link);
      }
    }
  }

  private static boolean isUnderstood(MappedAttribute attribute, boolean inEntry) {
    DatabaseMapping mapping = attribute.mapping();
    if (inEntry) {
      return mapping instanceof OneToOneMapping one
          && one.isForeignKeyRelationship()
          && !one.hasRelationTable();
    }
    return attribute.isAssociation()
        || mapping instanceof DirectCollectionMapping
        || mapping instanceof AggregateCollectionMapping;
  }
}
