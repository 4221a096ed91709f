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
      return ListGetters.fields(join, "getSourceRelationKeyFields").isEmpty()
          ? null
          : new LinkFields(
              join.getRelationTable(),
              End.of(
                  owner,
                  ListGetters.fields(join, "getSourceRelationKeyFields"),
                  ListGetters.fields(join, "getSourceKeyFields")),
              End.of(
                  target,
                  ListGetters.fields(join, "getTargetRelationKeyFields"),
                  ListGetters.fields(join, "getTargetKeyFields")),
              List.of());
    }
    if (mapping instanceof OneToManyMapping many) {
      return ListGetters.fields(many, "getTargetForeignKeyFields").isEmpty()
          ? null
          : foreignKey(
                  target,
                  End.of(
                      owner,
                      ListGetters.fields(many, "getTargetForeignKeyFields"),
                      ListGetters.fields(many, "getSourceKeyFields")))
              .reversed();
    }
    OneToOneMapping one = (OneToOneMapping) mapping;
    if (one.getSourceToTargetKeyFields().isEmpty()) {
      return null;
    }
    return one.isForeignKeyRelationship()
        ? foreignKey(owner, End.of(target, one.getSourceToTargetKeyFields()))
        : foreignKey(target, End.of(owner, one.getTargetToSourceKeyFields())).reversed();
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
    End end;
    DatabaseTable table;
    if (mapping instanceof DirectCollectionMapping basics) {
      end =
          End.of(
              owner,
              ListGetters.fields(basics, "getReferenceKeyFields"),
              ListGetters.fields(basics, "getSourceKeyFields"));
      table = basics.getReferenceTable();
    } else if (mapping instanceof AggregateCollectionMapping embeddables) {
      end =
          End.of(
              owner,
              ListGetters.fields(embeddables, "getTargetForeignKeyFields"),
              ListGetters.fields(embeddables, "getSourceKeyFields"));
      table = embeddables.getReferenceDescriptor().getDefaultTable();
    } else {
      return of(owner, mapping);
    }
    return new LinkFields(table, end, end, List.of());
  }

  /** The table of a reference that each entry has, in its key or in its element. */
  LinkFields inEntries(LinkFields entries, OneToOneMapping reference) {
    End target =
        End.of(
            entities.apply(reference.getReferenceDescriptor()),
            reference.getSourceToTargetKeyFields());
    return new LinkFields(
        entries.table(),
        entries.owner(),
        target,
        entries.nullable().isEmpty() ? List.of() : target.columns());
  }
}
