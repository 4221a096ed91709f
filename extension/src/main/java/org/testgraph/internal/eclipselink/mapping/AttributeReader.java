package org.testgraph.internal.eclipselink.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.mappings.AggregateCollectionMapping;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.DirectCollectionMapping;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.testgraph.internal.eclipselink.attribute.BasicAccessor;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.attribute.WrittenColumns;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Limits;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.SqlType;

/**
 * Reads the attributes of one entity that are no associations.
 *
 * @param basics the basic mappings that an association fills
 */
record AttributeReader(
    EntityMapping entity, Set<Object> basics, TableReader tables, AbstractSession session) {
  private static final Limits NO_LIMITS = Limits.none(false);

  List<Attribute> read() {
    return read(entity.attributes());
  }

  private List<Attribute> read(List<MappedAttribute> attributes) {
    List<Attribute> result = new ArrayList<>();
    for (MappedAttribute each : attributes) {
      DatabaseMapping mapping = each.mapping();
      if (mapping instanceof AbstractDirectMapping basic) {
        Role role = role(each, basic.getField());
        boolean required = isRequired(basic) || each.annotations().hasNotNullColumn();
        Limits limits =
            limits(basic.getField(), required)
                .typed(SqlType.definedAs(basic.getField().getColumnDefinition()));
        result.add(attribute(each, role, basic.getAttributeClassification(), limits, List.of()));
      } else if (mapping instanceof AggregateObjectMapping embedded) {
        boolean required =
            !embedded.isNullAllowed()
                || attributes.stream()
                    .anyMatch(in -> in.path().contains(embedded) && isNeededByTable(in));
        Limits limits = Limits.none(required);
        result.add(attribute(each, Role.EMBEDDED, embedded.getReferenceClass(), limits, List.of()));
      } else if (mapping instanceof AggregateCollectionMapping elements) {
        List<Attribute> parts = read(MappedAttribute.of(elements.getReferenceDescriptor()));
        result.add(attribute(each, Role.ELEMENTS, elements.getReferenceClass(), NO_LIMITS, parts));
      } else if (mapping instanceof DirectCollectionMapping elements) {
        Class<?> type =
            Objects.requireNonNullElse(elements.getAttributeClassification(), Object.class);
        Limits limits = limits(elements.getDirectField(), /* required= */ false);
        result.add(attribute(each, Role.ELEMENTS, type, limits, List.of()));
      }
    }
    return result;
  }

  private Attribute attribute(
      MappedAttribute of, Role role, Class<?> type, Limits limits, List<Attribute> parts) {
    Column column = null;
    boolean updatable = false;
    if (of.mapping() instanceof AbstractDirectMapping basic) {
      DatabaseField field = basic.getField();
      column =
          tables.column(field.hasTableName() ? field.getTable() : entity.tableOf(field), field);
      updatable = WrittenColumns.isUpdated(of, field, session);
    } else if (of.mapping() instanceof DirectCollectionMapping elements) {
      column = tables.column(elements.getReferenceTable(), elements.getDirectField());
    }
    Attribute.Accessor accessor = new BasicAccessor(of);
    return new Attribute(
        of.name(), role, type, limits, column, updatable, of.annotations(), accessor, parts);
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
    if (entity.isVersion(field)) {
      return Role.VERSION;
    }
    return derived || WrittenColumns.onInsert(attribute, session).isEmpty()
        ? Role.DERIVED
        : Role.BASIC;
  }

  private Limits limits(DatabaseField field, boolean required) {
    return Limits.of(required, uniqueness(field))
        .withSize(field.getLength(), field.getPrecision(), field.getScale())
        .withSizeIn(definition(field));
  }

  private Uniqueness uniqueness(DatabaseField field) {
    DatabaseTable table = entity.tableOf(field);
    List<List<String>> constraints = new ArrayList<>(TableReader.uniqueColumns(table));
    if (entity.keyIndex(field) >= 0) {
      constraints.add(entity.keyFieldsIn(table).stream().map(DatabaseField::getName).toList());
    }

    List<Integer> sizes =
        constraints.stream()
            .filter(names -> names.stream().anyMatch(field.getName()::equalsIgnoreCase))
            .map(List::size)
            .toList();
    return Uniqueness.of(field.isUnique(), definition(field), sizes);
  }
}
