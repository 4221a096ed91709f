package org.testgraph.internal.eclipselink.mapping;

import static org.testgraph.internal.eclipselink.attribute.MappedAttribute.isBetweenEntities;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.queries.MappedKeyMapContainerPolicy;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.AggregateCollectionMapping;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.ForeignReferenceMapping;
import org.eclipse.persistence.mappings.ManyToManyMapping;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.eclipse.persistence.mappings.UnidirectionalOneToManyMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.CollectionAttribute;
import org.testgraph.internal.eclipselink.attribute.EntrySlot;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.attribute.ToManySlot;
import org.testgraph.internal.eclipselink.attribute.ToOneSlot;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Constraints;
import org.testgraph.internal.model.JoinColumns;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.Slot;

/** Reads the associations that one mapping makes, and finds the other sides of their links. */
final class AssociationReader {
  private final AbstractSession session;
  private final Function<ClassDescriptor, EntityMapping> entities;
  private final LinkFieldsReader tables;
  private final OptionalInXml optionality;
  private final TableReader names;
  private final Map<Association, UnitMapping.AssociationMapping> mappings = new HashMap<>();

  AssociationReader(
      AbstractSession session,
      Function<ClassDescriptor, EntityMapping> entities,
      OptionalInXml optionality,
      TableReader names) {
    this.names = names;
    this.optionality = optionality;
    this.session = session;
    this.entities = entities;
    this.tables = new LinkFieldsReader(entities);
  }

  Map<Association, UnitMapping.AssociationMapping> mappings() {
    return mappings;
  }

  List<Association> read(EntityMapping owner, MappedAttribute attribute) {
    List<Association> associations = new ArrayList<>();
    if (isBetweenEntities(attribute.mapping())) {
      associations.add(betweenEntities(owner, attribute));
    }
    LinkFields entries =
        attribute.mapping() instanceof CollectionMapping collection
            ? tables.entries(owner, collection)
            : null;
    if (entries == null) {
      return associations;
    }
    CollectionAttribute container = new CollectionAttribute(attribute);
    if (attribute.mapping() instanceof AggregateCollectionMapping elements) {
      inEmbeddable(
          owner, container, entries, elements.getReferenceDescriptor(), false, associations);
    }
    if (container.mapping().getContainerPolicy() instanceof MappedKeyMapContainerPolicy map) {
      if (map.getKeyMapping() instanceof OneToOneMapping key) {
        associations.add(
            inEntries(
                owner,
                new EntrySlot(container, true, null),
                attribute.name() + ".key",
                entries,
                key,
                isBetweenEntities(attribute.mapping())
                    ? Constraints.none()
                    : attribute.constraints()));
      } else if (map.getKeyMapping() instanceof AggregateObjectMapping key) {
        inEmbeddable(owner, container, entries, key.getReferenceDescriptor(), true, associations);
      }
    }
    return associations;
  }

  private void inEmbeddable(
      EntityMapping owner,
      CollectionAttribute container,
      LinkFields entries,
      ClassDescriptor embeddable,
      boolean inKey,
      List<Association> associations) {
    for (MappedAttribute inner : MappedAttribute.of(embeddable)) {
      if (inner.mapping() instanceof OneToOneMapping reference
          && reference.isForeignKeyRelationship()) {
        String name = container.attribute().name() + (inKey ? ".key." : ".") + inner.name();
        associations.add(
            inEntries(
                owner,
                new EntrySlot(container, inKey, new ToOneSlot(inner)),
                name,
                entries,
                reference,
                inner.constraints()));
      }
    }
  }

  private Association inEntries(
      EntityMapping owner,
      EntrySlot slot,
      String name,
      LinkFields entries,
      OneToOneMapping reference,
      Constraints constraints) {
    LinkFields table = tables.inEntries(entries, reference);
    Set<Flag> flags = cascades(reference);
    if (slot.inner() != null
        && (optionality.isRequired(slot.inner().attribute())
            || constraints.forbidNull()
            || table.target().columns().stream().anyMatch(column -> !column.isNullable()))) {
      flags.add(Flag.REQUIRED);
    }
    Association.Declaration declaration =
        new Association.Declaration(
            owner.descriptor().getJavaClass(), name, reference.getReferenceClass(), constraints);
    Association association =
        new Association(
            declaration,
            Storage.ENTRY,
            flags,
            new Association.Counterparts(null, null),
            slot,
            null,
            null,
            names.linkTable(table, reference));
    mappings.put(
        association, new UnitMapping.AssociationMapping(slot.container().attribute(), table));
    return association;
  }

  private Association betweenEntities(EntityMapping owner, MappedAttribute attribute) {
    ForeignReferenceMapping mapping = (ForeignReferenceMapping) attribute.mapping();
    EntityMapping target = entities.apply(mapping.getReferenceDescriptor());
    LinkFields table = tables.of(owner, mapping);
    Constraints constraints = attribute.constraints();
    Set<Flag> flags = cascades(mapping);
    Slot slot = new ToOneSlot(attribute);
    if (mapping instanceof CollectionMapping many) {
      slot = new ToManySlot(new CollectionAttribute(attribute), session);
      flags.add(Flag.MANY);
      if (many.getListOrderField() != null) {
        flags.add(Flag.ORDERED);
      }
    } else if (optionality.isRequired(attribute) || constraints.forbidNull()) {
      flags.add(Flag.REQUIRED);
    }
    if (mapping.isManyToOneMapping()
        || (mapping instanceof ManyToManyMapping many && !many.isDefinedAsOneToManyMapping())) {
      flags.add(Flag.SHARED_TARGETS);
    }
    String mappedBy = table == null ? null : owningSide(owner, attribute, target, table);
    String sameAs =
        table == null || mappedBy != null || !attribute.isReadOnly() || flags.contains(Flag.MANY)
            ? null
            : writerOf(owner, table, attribute);
    Storage storage =
        table == null || mappedBy != null || sameAs != null ? Storage.INVERSE : storage(attribute);
    KeyAttributes basics = null;
    JoinColumns joinColumns = null;
    if (table != null && (storage == Storage.COLUMN || storage == Storage.TARGET_COLUMN)) {
      JoinColumnRules key =
          storage == Storage.COLUMN
              ? JoinColumnRules.of(owner, table.target(), attribute, session)
              : JoinColumnRules.of(target, table.owner(), attribute, session);
      if (!flags.contains(Flag.REQUIRED)
          && !constraints.hasNotNullColumn()
          && !key.flags().contains(Flag.PART_OF_ID)) {
        flags.add(Flag.DECLARED_OPTIONAL);
      }
      flags.addAll(key.flags());
      if (!flags.contains(Flag.SHARES_ID)) {
        joinColumns =
            EndColumns.of(
                table.table(), storage == Storage.COLUMN ? table.target() : table.owner());
      }
      if (storage == Storage.TARGET_COLUMN) {
        flags.remove(Flag.PART_OF_ID); // of the target's id, not the owner's
      }
      table = table.withNullable(key.nullable());
      basics = key.basics();
    } else if (sameAs != null) {
      flags.remove(Flag.REQUIRED);
    }
    Association.Declaration declaration =
        new Association.Declaration(
            owner.descriptor().getJavaClass(),
            attribute.name(),
            mapping.getReferenceClass(),
            constraints);
    Association association =
        new Association(
            declaration,
            storage,
            flags,
            new Association.Counterparts(mappedBy, sameAs),
            slot,
            basics,
            joinColumns,
            table == null ? null : names.linkTable(table, mapping));
    mappings.put(association, new UnitMapping.AssociationMapping(attribute, table));
    return association;
  }

  private static Storage storage(MappedAttribute attribute) {
    DatabaseMapping mapping = attribute.mapping();
    if (LinkFieldsReader.joinTable(mapping) != null) {
      return attribute.isReadOnly() ? Storage.INVERSE : Storage.JOIN_TABLE;
    }
    if (mapping instanceof OneToOneMapping one) {
      return one.isForeignKeyRelationship() ? Storage.COLUMN : Storage.INVERSE;
    }
    return mapping instanceof UnidirectionalOneToManyMapping
        ? Storage.TARGET_COLUMN
        : Storage.INVERSE;
  }

  /**
   * The target's association that writes the links that this one shows. It is found by columns,
   * because EclipseLink keeps no {@code mappedBy} for most kinds.
   */
  private @Nullable String owningSide(
      EntityMapping owner, MappedAttribute attribute, EntityMapping target, LinkFields table) {
    Storage storage = storage(attribute);
    if (storage == Storage.COLUMN) {
      return attribute.isReadOnly() && isKeyOnly(owner, table)
          ? derivesIdFrom(owner, target)
          : null;
    }
    String writer = writerOf(target, table.reversed(), attribute);
    if (storage != Storage.JOIN_TABLE || writer == null) {
      return writer;
    }
    // EclipseLink has both sides of a one-to-one write its join table. In XML, either will do as
    // owner.
    MappedAttribute other = target.attribute(writer);
    boolean inverse =
        attribute.constraints().hasMappedBy()
            || (!other.constraints().hasMappedBy()
                && (attribute.declaring() + attribute.name())
                        .compareTo(other.declaring() + other.name())
                    > 0);
    return attribute.mapping() instanceof OneToOneMapping && inverse ? writer : null;
  }

  private @Nullable String writerOf(
      EntityMapping entity, LinkFields table, MappedAttribute except) {
    return entity.attributes().stream()
        .filter(other -> isBetweenEntities(other.mapping()) && other.mapping() != except.mapping())
        .filter(other -> storage(other) == Storage.COLUMN || storage(other) == Storage.JOIN_TABLE)
        .filter(other -> storage(except) != Storage.COLUMN || !other.isReadOnly())
        .filter(
            other -> {
              LinkFields theirs = tables.of(entity, (ForeignReferenceMapping) other.mapping());
              return theirs != null && theirs.storesSameLinksAs(table);
            })
        .min(Comparator.comparing(MappedAttribute::isReadOnly))
        .map(MappedAttribute::name)
        .orElse(null);
  }

  private static boolean isKeyOnly(EntityMapping owner, LinkFields table) {
    return table.target().columns().stream().allMatch(column -> owner.keyIndex(column) >= 0);
  }

  /** A one-to-one on the primary key is the inverse side, if the target takes its id from here. */
  private static @Nullable String derivesIdFrom(EntityMapping owner, EntityMapping target) {
    return target.attributes().stream()
        .filter(
            attribute ->
                attribute.mapping() instanceof OneToOneMapping one
                    && one.derivesId()
                    && !one.isManyToOneMapping()
                    && one.getReferenceClass().isAssignableFrom(owner.descriptor().getJavaClass()))
        .map(MappedAttribute::name)
        .findFirst()
        .orElse(null);
  }

  private static Set<Flag> cascades(ForeignReferenceMapping mapping) {
    Set<Flag> flags = EnumSet.noneOf(Flag.class);
    Map.of(
            Flag.CASCADE_PERSIST, mapping.isCascadePersist(),
            Flag.CASCADE_MERGE, mapping.isCascadeMerge(),
            Flag.CASCADE_REMOVE, mapping.isCascadeRemove() || mapping.isPrivateOwned(),
            Flag.ORPHAN_REMOVAL, mapping.isPrivateOwned())
        .forEach(
            (flag, set) -> {
              if (set) {
                flags.add(flag);
              }
            });
    return flags;
  }
}
