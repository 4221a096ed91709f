package org.testgraph.internal.eclipselink.mapping;

import java.util.List;
import java.util.function.Function;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.mappings.AggregateCollectionMapping;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.DirectCollectionMapping;
import org.eclipse.persistence.mappings.ForeignReferenceMapping;
import org.eclipse.persistence.mappings.ManyToManyMapping;
import org.eclipse.persistence.mappings.OneToManyMapping;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.eclipse.persistence.mappings.RelationTableMechanism;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.ListGetters;
import org.testgraph.internal.eclipselink.mapping.LinkFields.End;

/** Finds the table and columns behind each kind of mapping. */
record LinkFieldsReader(Function<ClassDescriptor, EntityMapping> entities) {

  /** The table of an association between entities; null if it is defined by a custom query. */
  @Nullable LinkFields of(EntityMapping owner, ForeignReferenceMapping mapping) {
    EntityMapping target = entities.apply(mapping.getReferenceDescriptor());
    RelationTableMechanism join = joinTable(mapping);
    if (join != null) {
      End from = end(owner, join, "getSourceRelationKeyFields", "getSourceKeyFields");
      End to = end(target, join, "getTargetRelationKeyFields", "getTargetKeyFields");
      return from.columns().isEmpty()
          ? null
          : new LinkFields(join.getRelationTable(), from, to, List.of());
    }
    if (mapping instanceof OneToManyMapping) {
      End holder = end(owner, mapping, "getTargetForeignKeyFields", "getSourceKeyFields");
      return holder.columns().isEmpty() ? null : foreignKey(target, holder).reversed();
    }
    OneToOneMapping one = (OneToOneMapping) mapping;
    if (one.getSourceToTargetKeyFields().isEmpty()) {
      return null;
    }
    return one.isForeignKeyRelationship()
        ? foreignKey(owner, End.of(target, one.getSourceToTargetKeyFields()))
        : foreignKey(target, End.of(owner, one.getTargetToSourceKeyFields())).reversed();
  }

  private static End end(EntityMapping entity, Object source, String columns, String referenced) {
    return End.of(
        entity, ListGetters.fields(source, columns), ListGetters.fields(source, referenced));
  }

  static @Nullable RelationTableMechanism joinTable(DatabaseMapping mapping) {
    if (mapping instanceof ManyToManyMapping many) {
      return many.getRelationTableMechanism();
    }
    return mapping instanceof OneToOneMapping one && one.hasRelationTable()
        ? one.getRelationTableMechanism()
        : null;
  }

  private static LinkFields foreignKey(EntityMapping referrer, End referenced) {
    // Columns shared with the id may lie in another table than the rest.
    DatabaseField own =
        referenced.columns().stream()
            .filter(column -> referrer.keyIndex(column) < 0)
            .findFirst()
            .orElse(referenced.columns().get(0));
    DatabaseTable table = referrer.tableOf(own);
    return new LinkFields(table, End.self(referrer, table), referenced, referenced.columns());
  }

  /** The table with a row for each entry of a collection or map, and its columns for the owner. */
  @Nullable LinkFields entries(EntityMapping owner, CollectionMapping mapping) {
    if (mapping instanceof DirectCollectionMapping basics) {
      End end = end(owner, basics, "getReferenceKeyFields", "getSourceKeyFields");
      return new LinkFields(basics.getReferenceTable(), end, end, List.of());
    }
    if (mapping instanceof AggregateCollectionMapping) {
      End end = end(owner, mapping, "getTargetForeignKeyFields", "getSourceKeyFields");
      return new LinkFields(
          mapping.getReferenceDescriptor().getDefaultTable(), end, end, List.of());
    }
    return of(owner, mapping);
  }

  /** The table of a reference that each entry has, in its key or in its element. */
  LinkFields inEntries(LinkFields entries, OneToOneMapping reference) {
    EntityMapping entity = entities.apply(reference.getReferenceDescriptor());
    End target = End.of(entity, reference.getSourceToTargetKeyFields());
    List<DatabaseField> nullable = entries.nullable().isEmpty() ? List.of() : target.columns();
    return new LinkFields(entries.table(), entries.owner(), target, nullable);
  }
}
