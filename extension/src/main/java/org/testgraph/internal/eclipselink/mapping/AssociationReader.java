package org.testgraph.internal.eclipselink.mapping;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.helper.DatabaseField;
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
import org.testgraph.internal.attribute.EntrySlot;
import org.testgraph.internal.attribute.ToManySlot;
import org.testgraph.internal.eclipselink.attribute.CollectionAttribute;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.attribute.ToOneSlot;
import org.testgraph.internal.eclipselink.mapping.UnitMapping.AssociationMapping;
import org.testgraph.internal.mapping.JoinColumnRules;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Declaration;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.table.LinkTable;

/** Reads the associations that one mapping makes, and finds the other sides of their links. */
final class AssociationReader {
  private final AbstractSession session;
  private final Function<ClassDescriptor, EntityMapping> entities;
  final LinkFieldsReader tables;
  private final OptionalInXml optionality;
  private final TableReader names;
  final Map<Association, AssociationMapping> mappings = new HashMap<>();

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

  List<Association> read(EntityMapping owner, MappedAttribute attribute) {
    List<Association> associations = new ArrayList<>();
    if (attribute.isAssociation()) {
      associations.add(betweenEntities(owner, attribute));
    }
    if (attribute.mapping() instanceof CollectionMapping collection) {
      LinkFields entries = tables.entries(owner, collection);
      for (EntrySlot slot : entries == null ? List.<EntrySlot>of() : entrySlots(attribute)) {
        associations.add(inEntries(owner, attribute, slot, requireNonNull(entries)));
      }
    }
    return associations;
  }

  private Association inEntries(
      EntityMapping owner, MappedAttribute collection, EntrySlot slot, LinkFields entries) {
    MappedAttribute inner = slot.inner() instanceof ToOneSlot one ? one.attribute() : null;
    OneToOneMapping reference =
        (OneToOneMapping) (inner == null ? requireNonNull(collection.mapKey()) : inner.mapping());
    LinkFields fields = tables.inEntries(entries, reference);
    Set<Flag> flags = cascades(reference);
    String name = collection.name() + (slot.inKey() ? ".key" : "");
    Annotations annotations =
        collection.isAssociation() ? Annotations.none() : collection.annotations();
    if (inner != null) {
      name += "." + inner.name();
      annotations = inner.annotations();
      boolean notNull = !fields.target().columns().stream().allMatch(DatabaseField::isNullable);
      if (optionality.isRequired(inner) || annotations.forbidNull() || notNull) {
        flags.add(Flag.REQUIRED);
      }
    }
    Declaration declared =
        new Declaration(owner.javaType(), name, reference.getReferenceClass(), annotations);
    LinkTable table = names.linkTable(fields, reference);
    Association association = Association.inEntries(declared, flags, slot, table);
    mappings.put(association, new AssociationMapping(collection, fields));
    return association;
  }

  private Association betweenEntities(EntityMapping owner, MappedAttribute attribute) {
    ForeignReferenceMapping mapping = (ForeignReferenceMapping) attribute.mapping();
    EntityMapping target = entities.apply(mapping.getReferenceDescriptor());
    LinkFields table = tables.of(owner, mapping);
    Annotations annotations = attribute.annotations();
    Set<Flag> flags = cascades(mapping);
    Slot slot = new ToOneSlot(attribute);
    if (mapping instanceof CollectionMapping many) {
      slot = new ToManySlot(new CollectionAttribute(attribute, session));
      flags.add(Flag.MANY);
      if (many.getListOrderField() != null) {
        flags.add(Flag.ORDERED);
      }
    } else if (optionality.isRequired(attribute) || annotations.forbidNull()) {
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

    if (table != null && (storage == Storage.COLUMN || storage == Storage.TARGET_COLUMN)) {
      boolean own = storage == Storage.COLUMN;
      LinkFields.End end = own ? table.target() : table.owner();
      JoinColumns columns = new JoinColumns(own ? owner : target, end, attribute, session);
      JoinColumnRules<DatabaseField> rules = columns.rules();
      rules.addTo(flags, storage, annotations);
      table = new LinkFields(table.table(), table.owner(), table.target(), rules.nullable());
      basics = columns.basics();
    } else if (sameAs != null) {
      flags.remove(Flag.REQUIRED);
    }
    Declaration declared =
        new Declaration(
            owner.javaType(), attribute.name(), mapping.getReferenceClass(), annotations);
    LinkTable stored = table == null ? null : names.linkTable(table, mapping);
    Association association =
        new Association(
            declared, storage, flags, mappedBy, sameAs, slot, basics, stored, /* plainKey= */ null);
    mappings.put(association, new AssociationMapping(attribute, table));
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
   * The target's association that writes the links that {@code attribute} shows. It is found by
   * columns, because EclipseLink keeps no {@code mappedBy} for most kinds.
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
    // EclipseLink has both sides of a one-to-one write its join table. In XML, either side may be
    // the owner.
    MappedAttribute other = target.attribute(writer);
    int order = (attribute.declaring() + attribute.name()).compareTo(other.declaring() + writer);
    boolean inverse =
        attribute.annotations().hasMappedBy() || (!other.annotations().hasMappedBy() && order > 0);
    return attribute.mapping() instanceof OneToOneMapping && inverse ? writer : null;
  }

  private @Nullable String writerOf(
      EntityMapping entity, LinkFields table, MappedAttribute except) {
    return entity.attributes().stream()
        .filter(other -> other.isAssociation() && other.mapping() != except.mapping())
        .filter(other -> storage(other) == Storage.COLUMN || storage(other) == Storage.JOIN_TABLE)
        .filter(other -> storage(except) != Storage.COLUMN || !other.isReadOnly())
        .filter(
            other -> table.isSameAs(tables.of(entity, (ForeignReferenceMapping) other.mapping())))
        .min(Comparator.comparing(MappedAttribute::isReadOnly))
        .map(MappedAttribute::name)
        .orElse(null);
  }

  private static boolean isKeyOnly(EntityMapping owner, LinkFields table) {
    return table.target().columns().stream().allMatch(column -> owner.keyIndex(column) >= 0);
  }

  /**
   * A one-to-one on the primary key is the inverse side, if the target takes its id from the owner.
   */
  private static @Nullable String derivesIdFrom(EntityMapping owner, EntityMapping target) {
    for (MappedAttribute attribute : target.attributes()) {
      if (attribute.mapping() instanceof OneToOneMapping one
          && one.derivesId()
          && !one.isManyToOneMapping()
          && one.getReferenceClass().isAssignableFrom(owner.javaType())) {
        return attribute.name();
      }
    }
    return null;
  }

  private static Set<Flag> cascades(ForeignReferenceMapping mapping) {
    return Flag.ofCascades(
        mapping.isCascadePersist(),
        mapping.isCascadeMerge(),
        mapping.isCascadeRemove(),
        mapping.isPrivateOwned());
  }

  /** The references in the elements and in the keys of a collection or map. */
  private List<EntrySlot> entrySlots(MappedAttribute attribute) {
    CollectionAttribute container = new CollectionAttribute(attribute, session);
    List<EntrySlot> slots = new ArrayList<>();
    for (boolean inKey : List.of(false, true)) {
      DatabaseMapping part = inKey ? attribute.mapKey() : attribute.mapping();
      if (inKey && part instanceof OneToOneMapping) {
        slots.add(EntrySlot.ofMapKey(container));
      } else if (part instanceof AggregateCollectionMapping
          || part instanceof AggregateObjectMapping) {
        for (MappedAttribute inner : MappedAttribute.of(part.getReferenceDescriptor())) {
          if (inner.mapping() instanceof OneToOneMapping one && one.isForeignKeyRelationship()) {
            slots.add(new EntrySlot(container, inKey, new ToOneSlot(inner)));
          }
        }
      }
    }
    return slots;
  }
}
