package org.testgraph.internal.eclipselink.attribute;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Calendar;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.AggregateCollectionMapping;
import org.eclipse.persistence.mappings.AggregateMapping;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Container;
import org.testgraph.internal.attribute.Elements;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.attribute.ValueTypes;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Journal;

/** Copies and compares what attributes hold: basic values, embeddables and elements. */
public record AttributeValues(UnitOfWorkImpl uow, Slot.Replacement references)
    implements ValueTypes<DatabaseMapping> {
  /**
   * Whether a basic value might be changed without its attribute being set, while EclipseLink
   * shares it between copies.
   */
  public static boolean canBeEditedInPlace(@Nullable Object value, DatabaseMapping mapping) {
    return mapping instanceof AbstractDirectMapping basic
        && !basic.isMutable()
        && !isImmutable(value);
  }

  private static boolean isImmutable(@Nullable Object value) {
    return value == null
        || value instanceof Enum<?>
        || value instanceof String
        || value instanceof UUID
        || value instanceof BigDecimal
        || value instanceof BigInteger
        || value instanceof Boolean
        || value instanceof Character
        || (value instanceof Number && value.getClass().getPackageName().equals("java.lang"))
        || value.getClass().getName().startsWith("java.time.");
  }

  @Override
  @SuppressWarnings("JavaUtilDate") // entities have such attributes
  public @Nullable Object copyOf(@Nullable Object value, @Nullable DatabaseMapping mapping) {
    if (value == null) {
      return null;
    }
    ClassDescriptor embeddable = embeddable(value, mapping);
    if (embeddable != null) {
      return value.getClass().isRecord()
          ? copyOfRecord(value, /* present= */ null, requireNonNull(mapping))
          : copyOfEmbeddable(value, embeddable);
    }
    if (mapping instanceof OneToOneMapping) {
      return references.of(value);
    }
    if (value instanceof Date date) {
      return date.clone();
    }
    if (value instanceof Calendar calendar) {
      return calendar.clone();
    }
    if (value instanceof byte[] bytes) {
      return bytes.clone();
    }
    if (value instanceof char[] chars) {
      return chars.clone();
    }
    return mapping instanceof AbstractDirectMapping basic
            && basic.hasConverter()
            && !isImmutable(value)
        ? basic.getObjectValue(basic.getFieldValue(value, uow), uow)
        : value;
  }

  private Object copyOfEmbeddable(Object value, ClassDescriptor embeddable) {
    Object copy = FieldAccess.construct(embeddable);
    for (DatabaseMapping part : ListGetters.mappings(embeddable)) {
      if (!(part instanceof CollectionMapping)) {
        FieldAccess.write(
            copy, copy, part, copyOf(FieldAccess.value(part, value), part), new Journal());
      }
    }
    return copy;
  }

  /**
   * A record with the values of {@code value} and the collections of {@code present}, whose members
   * are copied separately. The result is {@code present} itself if nothing differs.
   */
  public Object copyOfRecord(Object value, @Nullable Object present, DatabaseMapping mapping) {
    Map<String, @Nullable Object> components = new HashMap<>();
    boolean differs = present == null;
    for (DatabaseMapping part : ListGetters.mappings(mapping.getReferenceDescriptor())) {
      Object stated = FieldAccess.value(part, value);
      Object held = present == null ? null : FieldAccess.value(part, present);
      Object component;
      if (part instanceof CollectionMapping many) {
        component = held != null ? held : many.getContainerPolicy().containerInstance();
      } else if (stated instanceof Record && part instanceof AggregateObjectMapping) {
        component = copyOfRecord(stated, held, part);
      } else {
        Object copy = copyOf(stated, part);
        component = areEqual(copy, held, part) ? held : copy;
      }
      differs |=
          !(component == held
              || (!(part instanceof CollectionMapping) && areEqual(component, held, part)));
      components.put(part.getAttributeName(), component);
    }
    return differs || present == null
        ? RecordCopier.with(value.getClass(), value, components)
        : present;
  }

  public Elements<DatabaseMapping> elementsOf(MappedAttribute collection) {
    Container container = new CollectionAttribute(collection, uow);
    return new Elements<>(container, collection.mapKey(), collection.mapping(), this);
  }

  /** Each mapping has its own descriptor of an embeddable; the session's is not initialized. */
  private static @Nullable ClassDescriptor embeddable(
      Object value, @Nullable DatabaseMapping mapping) {
    if (!(mapping instanceof AggregateMapping || mapping instanceof AggregateCollectionMapping)) {
      return null;
    }
    ClassDescriptor declared = mapping.getReferenceDescriptor();
    return declared.getJavaClass() == value.getClass() || !declared.hasInheritance()
        ? declared
        : declared.getInheritancePolicy().getDescriptor(value.getClass());
  }

  @Override
  public boolean areEqual(
      @Nullable Object one, @Nullable Object other, @Nullable DatabaseMapping mapping) {
    if (one == null || other == null || mapping instanceof OneToOneMapping) {
      return one == other;
    }
    ClassDescriptor embeddable = embeddable(one, mapping);
    if (embeddable == null) {
      return Objects.deepEquals(one, other);
    }
    return one.getClass() == other.getClass()
        && ListGetters.mappings(embeddable).stream()
            .allMatch(
                part ->
                    areEqual(FieldAccess.value(part, one), FieldAccess.value(part, other), part));
  }
}
