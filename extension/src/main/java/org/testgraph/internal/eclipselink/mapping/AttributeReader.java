package org.testgraph.internal.eclipselink.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.AggregateCollectionMapping;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.DirectCollectionMapping;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.eclipse.persistence.tools.schemaframework.IndexDefinition;
import org.testgraph.internal.eclipselink.attribute.BasicAccessor;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.attribute.WrittenColumns;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.Column;

/**
 * Reads the attributes of one entity that are no associations.
 *
 * @param basics the basic mappings that an association fills
 */
record AttributeReader(
    EntityMapping entity, Set<Object> basics, TableReader tables, AbstractSession session) {
  private static final Pattern SIZE =
      Pattern.compile("^\\s*[A-Za-z][A-Za-z2 ]*\\(\\s*(\\d+)\\s*(?:,\\s*(\\d+)\\s*)?\\)");
  private static final Attribute.Limits NO_LIMITS =
      new Attribute.Limits(false, 0, 0, 0, Uniqueness.NONE);

  List<Attribute> read() {
    return read(entity.attributes());
  }

  private List<Attribute> read(List<MappedAttribute> attributes) {
    List<Attribute> result = new ArrayList<>();
    for (MappedAttribute attribute : attributes) {
      DatabaseMapping mapping = attribute.mapping();
      if (mapping instanceof AbstractDirectMapping basic) {
        result.add(
            attribute(
                attribute,
                role(attribute, basic.getField()),
                basic.getAttributeClassification(),
                limits(
                    basic.getField(),
                    isRequired(basic) || attribute.constraints().hasNotNullColumn()),
                List.of()));
      } else if (mapping instanceof AggregateObjectMapping embedded) {
        boolean required =
            !embedded.isNullAllowed()
                || attributes.stream()
                    .anyMatch(inner -> inner.path().contains(embedded) && isNeededByTable(inner));
        result.add(
            attribute(
                attribute,
                Role.EMBEDDED,
                embedded.getReferenceClass(),
                new Attribute.Limits(required, 0, 0, 0, Uniqueness.NONE),
                List.of()));
      } else if (mapping instanceof AggregateCollectionMapping elements) {
        result.add(
            attribute(
                attribute,
                Role.ELEMENTS,
                elements.getReferenceClass(),
                NO_LIMITS,
                read(MappedAttribute.of(elements.getReferenceDescriptor()))));
      } else if (mapping instanceof DirectCollectionMapping elements) {
        Class<?> type =
            Objects.requireNonNullElse(elements.getAttributeClassification(), Object.class);
        result.add(
            attribute(
                attribute,
                Role.ELEMENTS,
                type,
                limits(elements.getDirectField(), false),
                List.of()));
      }
    }
    return result;
  }

  private Attribute attribute(
      MappedAttribute attribute,
      Role role,
      Class<?> javaType,
      Attribute.Limits limits,
      List<Attribute> parts) {
    DatabaseField field =
        attribute.mapping() instanceof AbstractDirectMapping basic ? basic.getField() : null;
    Column column =
        field == null
            ? null
            : tables.column(field.hasTableName() ? field.getTable() : entity.tableOf(field), field);
    return new Attribute(
        attribute.name(),
        role,
        javaType,
        limits,
        column,
        attribute.constraints(),
        new BasicAccessor(attribute),
        parts);
  }

  private boolean isNeededByTable(MappedAttribute attribute) {
    return attribute.mapping() instanceof AbstractDirectMapping basic
        && (!basic.getField().isNullable() || entity.keyIndex(basic.getField()) >= 0);
  }

  private static boolean isRequired(AbstractDirectMapping basic) {
    return !basic.isOptional()
        || !basic.getField().isNullable()
        || definition(basic.getField()).contains("NOT NULL");
  }

  private static String definition(DatabaseField field) {
    return Objects.requireNonNullElse(field.getColumnDefinition(), "").toUpperCase(Locale.ROOT);
  }

  private Role role(MappedAttribute attribute, DatabaseField field) {
    ClassDescriptor descriptor = entity.descriptor();
    boolean generated =
        descriptor.usesSequenceNumbers()
            && EntityMapping.same(descriptor.getSequenceNumberField(), field);
    boolean derived = basics.contains(attribute.mapping());
    if (generated || entity.keyIndex(field) >= 0) {
      boolean readOnlyCopy =
          attribute.isReadOnly()
              && entity.basicsOf(field).stream().anyMatch(other -> !other.isReadOnly());
      return generated || derived
          ? Role.PROVIDED_ID
          : readOnlyCopy ? Role.DERIVED : Role.ASSIGNED_ID;
    }
    DatabaseField version =
        descriptor.usesOptimisticLocking()
            ? descriptor.getOptimisticLockingPolicy().getWriteLockField()
            : null;
    if (version != null && EntityMapping.same(version, field)) {
      return Role.VERSION;
    }
    return derived || WrittenColumns.onInsert(attribute, session).isEmpty()
        ? Role.DERIVED
        : Role.BASIC;
  }

  private Attribute.Limits limits(DatabaseField field, boolean required) {
    Matcher size = SIZE.matcher(definition(field));
    if (!size.find()) {
      return new Attribute.Limits(
          required, field.getLength(), field.getPrecision(), field.getScale(), uniqueness(field));
    }
    int first = Integer.parseInt(size.group(1));
    return new Attribute.Limits(
        required,
        first,
        first,
        size.group(2) == null ? 0 : Integer.parseInt(size.group(2)),
        uniqueness(field));
  }

  private Uniqueness uniqueness(DatabaseField field) {
    List<List<String>> constraints = new ArrayList<>();
    DatabaseTable table = entity.tableOf(field);
    table.getUniqueConstraints().values().forEach(constraints::addAll);
    table.getIndexes().stream()
        .filter(IndexDefinition::isUnique)
        .forEach(index -> constraints.add(index.getFields()));
    if (entity.keyIndex(field) >= 0) {
      constraints.add(entity.keyFieldsIn(table).stream().map(DatabaseField::getName).toList());
    }
    constraints.removeIf(
        names ->
            names.stream()
                .noneMatch(
                    name -> name.strip().split("\\s+", 2)[0].equalsIgnoreCase(field.getName())));
    if (field.isUnique()
        || definition(field).contains("UNIQUE")
        || constraints.stream().anyMatch(names -> names.size() == 1)) {
      return Uniqueness.ALONE;
    }
    return constraints.isEmpty() ? Uniqueness.NONE : Uniqueness.WITH_OTHERS;
  }
}
